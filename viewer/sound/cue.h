// A dent, as a view tells it to those who make sound.
#pragma once

enum {
    MAX_CUES = 256 // between two takings: further ones are not heard
};

enum cue_fish {
    CUE_NO_FISH,
    CUE_AT_MOUTH, // that is open
    CUE_AT_TAIL,  // that is near the surface
};

// The page copies these from one WebAssembly module to another, as bytes.
struct cue {
    double tick;                 // after which the dent was made
    float x, y;                  // metres, as are the next three
    float radius, depth, length; // with a length, it is a furrow
    float across;                // the picture, from 0 at its left to 1
    float nearness;              // 1 within the picture, and less beyond it
    int fish;                    // enum cue_fish
};
