// Every instanced mesh: animals and plants.
#include "include/frame.glsl"
#include "include/light.glsl"
#include "include/motion.glsl"

in vec3 in_position;
in vec3 in_normal;
in vec4 in_colour;
in vec3 in_uv;
in vec4 in_rig;       // pivot, amount
in vec4 in_material;  // gloss, fuzz, silver, motion

in vec4 at_size;
in vec4 forward_phase;
in vec4 up_effort;
in vec4 tint;         // colour, and how far it replaces the natural one
in vec2 sway_shade;

#if defined(HAS_ABDOMEN) && defined(INDOORS)
const vec2 MARKINGS = vec2(0.3, 1.5);
#elif defined(HAS_ABDOMEN)
const vec2 MARKINGS = vec2(-0.04, 1.5);  // an insect's bands stay dark, to show against the sky
#else
const vec2 MARKINGS = vec2(0.42, 0.7);
#endif
const int SLIDE = 8, HAIR = 10, GROW = 11;

// `centroid` keeps multisampling from reading past the edge of a thin triangle, which sparkles.
// The colour's fourth part is 1 - alpha, because only 0 is interpolated exactly there.
#if defined(SHADOW_PASS)
out float depth;
#elif defined(PER_VERTEX)
centroid out vec4 colour;
#else
centroid out vec4 colour;
out vec4 point_open;
centroid out vec4 normal_sides;
out vec4 material;
#endif
#ifdef TEXTURED
centroid out vec3 uv;
flat out vec4 texture_tint;
#endif

void main() {
    vec3 local = in_position, normal = in_normal;
    float alpha = in_colour.a;
    int motion = int(in_material.w);
    animate(local, normal, alpha, motion, in_rig.xyz, in_rig.w, Pose(forward_phase.w, up_effort.w, sway_shade.x));
    mat3 frame = mat3(cross(forward_phase.xyz, up_effort.xyz), up_effort.xyz, -forward_phase.xyz);
    vec3 world = at_size.xyz + frame * local * at_size.w;
#ifdef HAS_GROW
    // Plants shrink away with distance, part for the camera, and lean in the wind.
    float height = world.y - at_size.y;
    float away = length(world - eye);
    height *= saturate(2.2 - 2.2 * length(world.xz) / grass_reach) * saturate(3.0 * away / focus - 0.9);
    vec2 gust = (world.xz + origin.xz) / unit * 0.07;
    world += vec3(0.012 * height * height / unit * sin(1.7 * time + gust.x + gust.y), at_size.y + height - world.y, 0.0);
#endif
#ifdef TEXTURED
    uv = in_uv;
#endif

#ifdef SHADOW_PASS
    gl_Position = to_shadow * vec4(world, 1.0);
    depth = gl_Position.z;
#else
    gl_Position = view_projection * vec4(world, 1.0);
    normal = normalize(frame * normal);
    vec3 albedo = in_colour.rgb * sway_shade.y;
#ifdef TEXTURED
    texture_tint = tint;
#else
    // Markings still show through a colour that carries meaning.
    albedo = mix(albedo, tint.rgb * max(MARKINGS.x + MARKINGS.y * sqrt(max(albedo.g, 0.0)), 0.05), motion == SLIDE ? 0.0 : tint.a);
#endif
    vec4 finish = vec4(in_material.xyz * (1.0 - vec3(0.5, 0.5, 0.8) * tint.a), tint.a);
    float nearness = saturate(at_size.w / (0.03 * length(ray_up) * length(at_size.xyz - eye)) - 0.6);
    float shaded = mix(speck_shade, 1.0, max(nearness, tint.a));
    albedo *= shaded;
    finish.xy *= shaded;
#ifdef HAS_SWIM
    vec2 web = (world.xz + origin.xz) / (22.0 * unit + 8.0 * at_size.w) + 0.02 * time;
    albedo *= 1.0 + caustics * saturate(normal.y + 0.3) * (1.6 * textureLod(noise, web, 2.0).g - 0.3);
#endif
    float two_sided = motion == HAIR || motion == GROW ? 0.0 : 1.0;
#ifdef PER_VERTEX
#ifdef HAS_GROW
    // Matched to the ground's own lighting, so that the two blend.
    vec3 sight = normalize(world - eye);
    vec3 light = (sky_light + 0.62 * sun_light * sunlit(world)) * skylit(world);
    colour = vec4(display(fogged(albedo * light * 0.62, sight, away)), 0.0);
#else
    // Smooth normals on a coarse mesh point a little away at its outline; only a true back is turned over.
    if (two_sided * dot(normal, normalize(world - eye)) > 0.55) normal = -normal;
    vec3 light = shade(world, normal, albedo, finish, sunlit_body(world), skylit_body(world, normal));
    colour = vec4(display(light) * alpha, 1.0 - alpha);
#endif
#else
    colour = vec4(albedo, 1.0 - alpha);
    point_open = vec4(world, skylit_body(world, normal));
    normal_sides = vec4(normal, two_sided);
    material = finish;
#endif
#endif
}
