// The physics of the `water` model: gravity and capillary waves on water of some depth, slowed as the
// settings say. Wavenumbers are in radians a metre, and frequencies in radians a second.
#pragma once

#include "protocol/commands/command.h"

double real_water_frequency(const struct settings *settings, double wavenumber);
double real_water_wavenumber(const struct settings *settings, double frequency);
// In metres a second: how fast a train of such waves spreads.
double real_water_group_speed(const struct settings *settings, double wavenumber);
