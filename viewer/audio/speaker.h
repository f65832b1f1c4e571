// Plays sounds on the default device, by SDL. A thread of its own opens that, and opens it again whenever it
// is lost, so nothing here holds up the picture. The samples are made as the device asks for them, so a slow
// frame makes no gap.
#pragma once

#include "viewer/sound/synth.h"

struct speaker *speaker_create(int rate);
// From one thread only. With no device, or no room, they are not played.
void speaker_play(struct speaker *speaker, const struct sound *sounds, int count, float volume);
void speaker_destroy(struct speaker *speaker);
