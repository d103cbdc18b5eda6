#include "include/frame.glsl"
#include "include/light.glsl"
#include "include/surface.glsl"
#include "places/patterns.glsl"

uniform mat4 placing;
uniform vec4 tint;  // colour, and how far it replaces the mesh's own
uniform bool from_sky;

in vec3 in_position;
in vec3 in_normal;
in vec4 in_colour;
in vec3 in_uv;
in vec4 in_rig;
in vec4 in_material;

const int POST = 13;

#if defined(SHADOW_PASS)
out float depth;
#elif defined(PER_VERTEX)
centroid out vec3 colour;
#else
out Surface surface;
#if defined(HAS_PATTERNED) || defined(OF_STONE)
out vec3 pattern;
#endif
#endif
#ifdef TEXTURED
centroid out vec3 uv;
#endif

void main() {
    vec3 world = (placing * vec4(in_position, 1.0)).xyz;
    vec3 stretch = vec3(length(placing[0].xyz), length(placing[1].xyz), length(placing[2].xyz));
#ifdef HAS_POST
    if (int(in_material.w) == POST && in_position.y < in_rig.y - 0.5) world.y = min(world.y, floor_height);
#endif
#ifdef TEXTURED
    uv = in_uv;
#endif
#ifdef SHADOW_PASS
    gl_Position = (from_sky ? to_sky_shadow : to_solid_shadow) * vec4(world, 1.0);
    depth = 0.5 + 0.5 * gl_Position.z;
#else
    gl_Position = view_projection * vec4(world, 1.0);
    vec3 normal = normalize(mat3(placing) * (in_normal / (stretch * stretch)));
#ifdef TWO_SIDED
    // Smooth normals on a coarse mesh point a little away at its outline; only a true back is turned over.
    if (dot(normal, normalize(world - eye)) > 0.4) normal = -normal;
#endif
    Surface here = surface_at(world, normal, mix(in_colour.rgb, tint.rgb, tint.a));
#if defined(INDOORS) && defined(HAS_PATTERNED)
    // A floor is lit up, so that animals show against it. Where it is not sheltered, it lies in daylight.
    if (floor(in_rig.w) == PLANKS) here.by_sky *= normal.y < 0.9 ? 1.5 : in_rig.w == PLANKS ? 22.0 : 2.4;
#endif
#ifdef PER_VERTEX
    colour = colour_of(here, vec3(1.0));
#else
    surface = here;
#if defined(OF_STONE)
    // The stone is laid on along the way that this face of the shape looks, and is coarser on a large solid.
    vec3 at = in_position * stretch / max(20.0 * unit, 0.5 * length(stretch));
    vec2 across = abs(in_rig.x) > 0.5 ? at.zy : abs(in_rig.y) > 0.5 ? at.xz : at.xy;
    pattern = vec3(across * vec2(1.0, 0.5) + dot(in_rig.xyz, vec3(0.13, 0.29, 0.41)), STONE);
#elif defined(HAS_PATTERNED)
    pattern = pattern_place(in_position, in_normal, in_rig);
#endif
#endif
#endif
}
