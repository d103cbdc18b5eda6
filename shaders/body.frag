#include "include/frame.glsl"
#include "include/light.glsl"
#include "include/skin.glsl"

out vec4 result;  // premultiplied by alpha

#if defined(SHADOW_PASS)
in float depth;
void main() {
#ifdef CUT_OUT
    skin_colour(false);
#endif
    result = vec4(1.0, depth, 0.0, 1.0);
}

#elif defined(PER_VERTEX)
centroid in vec4 colour;
void main() { result = vec4(colour.rgb, 1.0 - colour.a); }

#else
centroid in vec4 colour;
in vec4 point_open;
centroid in vec4 normal_sides;
in vec4 material;
#ifdef TEXTURED
flat in vec4 texture_tint;
#endif

void main() {
    vec3 point = point_open.xyz, normal = normalize(normal_sides.xyz);
    if (!gl_FrontFacing && normal_sides.w > 0.5) normal = -normal;
    vec4 albedo = vec4(colour.rgb, 1.0 - colour.a);
#ifdef TEXTURED
    albedo *= skin_colour(colour.a > 0.0);
    albedo.rgb = mix(albedo.rgb, texture_tint.rgb * (0.42 + 0.7 * sqrt(max(albedo.g, 0.0))), texture_tint.a);
#endif
    vec3 light = shade(point, normal, albedo.rgb, material, sunlit_body(point), saturate(point_open.w));
    result = vec4(display(light), 1.0) * albedo.a;
}
#endif
