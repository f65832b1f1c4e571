// Integer hashing gives every GPU the same numbers, so the screens of a wall draw the same things.
const float TAU = 6.2831853;

uint stir(uint x) {
    x = (x ^ (x >> 15)) * 0x9e3779b1u;
    x = (x ^ (x >> 13)) * 0x85ebca77u;
    return x ^ (x >> 16);
}

// Four numbers from 0 to 1 for a point of the lattice.
vec4 random4(ivec2 cell, int seed) {
    uint a = stir(uint(cell.x) + stir(uint(cell.y) + stir(uint(seed) + 1u)));
    uint b = stir(a + 1u);
    return vec4(a & 0xffffu, a >> 16, b & 0xffffu, b >> 16) / 65536.0;
}
