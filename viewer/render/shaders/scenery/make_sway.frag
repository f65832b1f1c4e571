// How each part of the plants' picture gives to the wind. Red and green are a vector, as half of 1 more,
// times alpha. Its length is how far the part swings, and its angle is how late.
in vec2 away;
flat in vec2 swing;
flat in float rooted;
out vec4 texel;

void main() {
    float r = length(away);
    vec2 give = swing * mix(1.0, smoothstep(0.0, 0.8, r), rooted);
    texel = vec4(0.5 + 0.5 * give, 0.0, 1.0) * 0.85 * (1.0 - smoothstep(0.6, 1.25, r));
}
