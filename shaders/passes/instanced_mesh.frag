// Colours an instanced mesh. With PER_VERTEX, the vertex shader has already lit it, which is quicker for small animals.
#include "include/lighting.glsl"
#include "include/mesh_texture.glsl"
#include "passes/instanced_mesh_varyings.glsl"

out vec4 frag_colour;  // premultiplied by alpha

#if defined(SHADOW_PASS)
void main() {
#ifdef ALPHA_TEST
    sample_mesh_texture(uv, false);
#endif
    frag_colour = vec4(1.0, depth, 0.0, 1.0);
}

#elif defined(PER_VERTEX)
void main() { frag_colour = vec4(colour, 1.0 - transparency); }

#else
void main() {
    vec3 normal = normalize(smooth_normal);
    if (!gl_FrontFacing && two_sided > 0.5) normal = -normal;
    vec4 albedo = vec4(colour, 1.0 - transparency);
#ifdef TEXTURED
    albedo *= sample_mesh_texture(uv, transparency > 0.0);
    albedo.rgb = mix(albedo.rgb, tint.rgb * (0.42 + 0.7 * sqrt(max(albedo.g, 0.0))), tint.a);
#elif defined(HAS_ABDOMEN)
    // An insect's fur is fine streaks along its body. `uv` is the point on the mesh at rest.
    float streaks = texture(noise, vec2(0.55 * atan(abs(uv.x), uv.y), 0.7 * uv.z)).b;
    albedo.rgb *= max(1.0 + 2.6 * material.fuzz * material.fuzz * (streaks - 0.5), 0.2);
#endif
    vec3 light = shade(point, normal, albedo.rgb, material, saturate(sun_open), saturate(sky_open));
    frag_colour = vec4(tonemap(light), 1.0) * albedo.a;
}
#endif
