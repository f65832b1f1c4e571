#include "water/facets.glsl"

void main() {
    put_daylight(facet_light());
}
