// What each thing that happens in the water sounds like: mostly air bubbles that ring. The bubbles follow
// Minnaert (1933) and van den Doel, "Physically based models for liquid sounds" (2005).
#pragma once

#include "viewer/sound/cue.h"
#include "viewer/sound/synth.h"

// What the sounds of one happening share, and where they are put.
struct score {
    struct sound *sounds;
    int count, room;
    uint64_t random;
    float delay, across, gain;
};

// Of that radius, in metres.
struct sound recipe_bubble(double radius);

void recipe_drop(struct score *score, const struct cue *cue);
// One drop among very many, which is only its part of the hiss.
void recipe_patter(struct score *score, const struct cue *cue);
void recipe_trickle(struct score *score, const struct cue *cue);
void recipe_slosh(struct score *score, const struct cue *cue);
void recipe_gulp(struct score *score, const struct cue *cue);
void recipe_swirl(struct score *score);
// A wavelet that meets the bank.
void recipe_lap(struct score *score);
