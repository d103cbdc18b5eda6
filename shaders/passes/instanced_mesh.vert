// Every instanced mesh: animals and plants.
#include "include/lighting.glsl"
#include "include/mesh_vertex.glsl"
#include "include/motion.glsl"
#include "passes/instanced_mesh_varyings.glsl"

// The fields of INSTANCE, in render/passes/instances.py. Positions, and so `world`, are from the camera's target.
in vec3 instance_position, instance_forward, instance_up;
in float instance_length, instance_phase, instance_effort, instance_sway, instance_jaw, instance_brightness;
in vec4 instance_tint;  // a colour, and how far it replaces the natural one

// How bright a tint is on black, and how much brighter on white, so that markings still show through it.
#if defined(HAS_ABDOMEN) && defined(INDOORS)
const vec2 MARKINGS = vec2(0.33, 1.9);
#elif defined(HAS_ABDOMEN)
const vec2 MARKINGS = vec2(-0.04, 2.5);  // an insect's bands stay dark, to show against the sky
#else
const vec2 MARKINGS = vec2(0.42, 0.7);
#endif

void main() {
    vec3 local = in_position, normal = in_normal;
    float alpha = in_colour.a;
    Pose pose = Pose(instance_phase, instance_effort, instance_sway, saturate(instance_jaw));
    animate(local, normal, alpha, in_motion, in_pivot, in_amount, pose);
    mat3 orientation = mat3(cross(instance_forward, instance_up), instance_up, -instance_forward);
    vec3 world = instance_position + orientation * local * instance_length;
#ifdef HAS_GROW
    // Plants shrink away with distance, part for the camera, and lean in the wind.
    float height = world.y - instance_position.y;
    float range = length(world - eye);
    height *= saturate(2.2 - 2.2 * length(world.xz) / grass_distance) * saturate(3.0 * range / camera_distance - 0.9);
    vec2 gust = (world.xz + origin.xz) / body_length * 0.07;
    float lean = 0.012 * height * height / body_length * sin(1.7 * time + gust.x + gust.y);
    world += vec3(lean, instance_position.y + height - world.y, 0.0);
#endif
#ifdef TEXTURED
    uv = in_uv;
    tint = instance_tint;
#elif defined(HAS_ABDOMEN)
    uv = in_position;
#endif

#ifdef SHADOW_PASS
    gl_Position = animal_shadow_matrix * vec4(world, 1.0);
    depth = gl_Position.z;
#else
    gl_Position = view_projection * vec4(world, 1.0);
    normal = normalize(orientation * normal);
    vec3 albedo = in_colour.rgb * instance_brightness;
#ifndef TEXTURED
    vec3 tinted = instance_tint.rgb * max(MARKINGS.x + MARKINGS.y * sqrt(max(albedo.g, 0.0)), 0.05);
#ifdef HAS_SWIVEL
    if (in_motion != MOTION_SWIVEL) tinted = albedo;  // only a machine's moving part shows its state
#endif
    albedo = mix(albedo, tinted, instance_tint.a);
#endif
    float nearness = saturate(instance_length / (0.03 * length(ray_up) * length(instance_position - eye)) - 0.6);
    float dimming = mix(distant_brightness, 1.0, max(nearness, instance_tint.a));
    albedo *= dimming;
    vec3 shine = in_gloss_fuzz_silver * (1.0 - vec3(0.5, 0.5, 0.8) * instance_tint.a);
    Material finish = Material(shine.x * dimming, shine.y * dimming, shine.z, instance_tint.a);
#ifdef HAS_SWIM
    vec2 caustic_uv = (world.xz + origin.xz) / (22.0 * body_length + 8.0 * instance_length) + 0.02 * time;
    albedo *= 1.0 + caustics * saturate(normal.y + 0.3) * (1.6 * textureLod(noise, caustic_uv, 2.0).g - 0.3);
#endif
    float can_flip = in_motion == MOTION_HAIR || in_motion == MOTION_GROW ? 0.0 : 1.0;
    transparency = 1.0 - alpha;
#if !defined(PER_VERTEX)
    colour = albedo;
    point = world;
    sun_open = sun_visibility_on_body(world);
    sky_open = sky_visibility_on_body(world, normal);
    smooth_normal = normal;
    two_sided = can_flip;
    material = finish;
#elif defined(HAS_GROW)
    // Matched to the ground's own lighting, so that the two blend.
    vec3 light = (sky_light + 0.62 * sun_light * sun_visibility(world)) * sky_visibility(world);
    colour = tonemap(apply_fog(albedo * light * 0.62, normalize(world - eye), range));
    transparency = 0.0;
#else
    // Smooth normals on a coarse mesh point a little away at its outline; only a true back is turned over.
    if (can_flip * dot(normal, normalize(world - eye)) > 0.55) normal = -normal;
    float lit = sun_visibility_on_body(world), open = sky_visibility_on_body(world, normal);
    colour = tonemap(shade(world, normal, albedo, finish, lit, open)) * alpha;
#endif
#endif
}
