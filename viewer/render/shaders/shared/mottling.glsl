// Reads the texture of viewer/render/mottling.h.
uniform sampler2D mottling;

// From 0 to 1, in blotches that are about 1 wide.
float mottling_at(vec2 p) {
    return texture(mottling, p / MOTTLING_BLOTCHES).r;
}
