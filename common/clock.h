#pragma once

#include <time.h>

// Seconds on a clock that only runs forward, whatever happens to the time of day.
double clock_now(void);
// Whole seconds since 1970, by the time of day.
time_t clock_calendar(void);
