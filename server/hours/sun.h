// The look's light at a time of day.
#pragma once

struct sun {
    double ambient, angle; // as the look's `ambient` and `sun_angle`
};

// All three are in hours after midnight, and the sun rises before it sets.
struct sun sun_at(double hour, double sunrise, double sunset);
