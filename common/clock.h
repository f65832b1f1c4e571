#pragma once

// Seconds on a clock that only runs forward, whatever happens to the time of day.
double clock_now(void);
