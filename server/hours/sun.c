#include "server/hours/sun.h"

#include "common/maths.h"

// Of `ambient`.
#define HORIZON 0.15
#define NOON 0.95
#define TWILIGHT_HOURS 0.7
// Degrees. The sun crosses the top of the picture from the left, and the moon comes back, so that neither
// jumps.
#define RISING_ANGLE 200.0
#define SETTING_ANGLE 340.0

struct sun sun_at(double hour, double sunrise, double sunset) {
    double day = sunset - sunrise;
    double since_sunrise = 24 * fraction((hour - sunrise) / 24);
    if (since_sunrise <= day) {
        double share = since_sunrise / day;
        return (struct sun){HORIZON + (NOON - HORIZON) * sin(PI * share),
                            RISING_ANGLE + share * (SETTING_ANGLE - RISING_ANGLE)};
    }
    double share = (since_sunrise - day) / (24 - day);
    double from_daylight = fmin(since_sunrise - day, 24 - since_sunrise);
    return (struct sun){HORIZON * fmax(1 - from_daylight / TWILIGHT_HOURS, 0),
                        SETTING_ANGLE + share * (RISING_ANGLE - SETTING_ANGLE)};
}
