#define FRAGMENT
#include "include/frame.glsl"
#include "include/light.glsl"
#include "include/skin.glsl"
#include "include/surface.glsl"
#include "places/patterns.glsl"

out vec4 result;  // premultiplied by alpha

#if defined(SHADOW_PASS)
in float depth;
void main() {
#ifdef CUT_OUT
    skin_colour(false);
#endif
    result = vec4(depth, depth * depth, 0.0, 1.0);
}

#elif defined(PER_VERTEX)
uniform float opacity;
centroid in vec3 colour;
void main() { result = vec4(colour, 1.0) * opacity; }

#else
uniform vec4 tint;
uniform float opacity;
in Surface surface;
#if defined(HAS_PATTERNED) || defined(OF_STONE)
in vec3 pattern;
#endif

void main() {
    vec3 markings = vec3(1.0);
#if defined(HAS_PATTERNED) || defined(OF_STONE)
    markings = patterned(pattern);
#endif
#ifdef TEXTURED
    markings *= mix(skin_colour(false).rgb, vec3(1.0), tint.a);
#endif
    result = vec4(colour_of(surface, markings), 1.0) * opacity;
}
#endif
