// See position.glsl.
in float forward;
out uvec4 bits;

void main() {
    bits = uvec4(floatBitsToUint(forward));
}
