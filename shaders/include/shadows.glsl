// How much of the sun and of the sky reaches a point. Each answer runs from 0 to 1.
uniform sampler2D shadows;        // the animals', blurred; r: cover, g: cover times the occluder's depth
uniform sampler2D solid_shadows;  // the solids', blurred; r: depth, g: its square
uniform sampler2D sky_shadows;    // likewise, from straight above
uniform sampler3D occlusion;      // how open to the sky each point among the animals is

// Where a point lies in a map. This is linear in the point, so a vertex can work it out for its pixels.
vec3 on_map(mat4 to_map, vec3 point) { return (to_map * vec4(point, 1.0)).xyz; }

// Likewise in the grid of occlusion, and then how far toward the sun.
vec4 on_grid(vec3 point) { return vec4(point, dot(point, sun)) / occlusion_reach; }

// `spare` is how near an animal may be and cast no shadow, so that a body does not speckle itself.
float past_animals(vec3 at, float spare) {
#ifdef SHADOWS
    vec2 blocker = textureLod(shadows, at.xy * 0.5 + 0.5, 0.0).rg;
    float behind = saturate((at.z - blocker.g / max(blocker.r, 1e-4)) / shadow_bias - spare);
    float within = saturate((1.0 - max(abs(at.x), abs(at.y))) * 8.0);
    return 1.0 - blocker.r * behind * within;
#else
    return 1.0;
#endif
}

// A variance shadow map (Donnelly and Lauritzen 2006). `blur` is the difference in depth that is too small to count.
float past_solids(sampler2D map, vec3 at, float blur) {
#ifdef SOLID_SHADOWS
    vec2 moments = textureLod(map, at.xy * 0.5 + 0.5, 0.0).rg;
    float variance = max(moments.g - moments.r * moments.r, blur * blur);
    float behind = max(min(at.z * 0.5 + 0.5, 1.0) - moments.r, 0.0);
    float within = saturate((1.0 - max(abs(at.x), abs(at.y))) * 16.0);
    return 1.0 - within * saturate(1.2 * behind * behind / (variance + behind * behind));
#else
    return 1.0;
#endif
}

// Displayed light is compressed, so each reader raises this to a power.
float openness(vec4 at) {
#ifdef OCCLUSION
    return textureLod(occlusion, at.xyz * 0.5 + 0.5, 0.0).r;
#else
    return 1.0;
#endif
}

float contact_shadow(vec4 at) {
    float open = openness(at);
    return 0.03 + 0.97 * open * open * open;
}

float under_solids(vec3 point) { return mix(0.5, 1.0, past_solids(sky_shadows, on_map(to_sky_shadow, point), 0.02)); }

// Indoors, the daylight is a soft shaft that falls on the camera's target.
float beam(vec4 at) {
#ifdef INDOORS
    float off = 2.6 * (dot(at.xyz, at.xyz) - at.w * at.w);
    return 1.0 / (1.0 + off * (0.5 + 1.5 * off));
#else
    return 1.0;
#endif
}

// Indoors, the rest of the light is what the shaft throws back, so it dies away from the target.
float glow(vec4 at) {
#ifdef INDOORS
    return 0.3 + 0.7 / (1.0 + 1.5 * dot(at.xyz, at.xyz));
#else
    return 1.0;
#endif
}

// A shadow is never quite black, and an animal's does not show within a solid's.
float sun_through(vec4 in_grid, vec3 by_solids, float past_others) {
    float clear = past_solids(solid_shadows, by_solids, 0.002) * past_others;
    float leak = 0.4 * (1.0 - shadow_strength);
    return beam(in_grid) * mix(leak, 1.0, clear);
}

// For the ground and plants, on which an animal's shadow starts at its feet.
float sunlit(vec3 point) {
    return sun_through(on_grid(point), on_map(to_solid_shadow, point), past_animals(on_map(to_shadow, point), -1.0));
}

float skylit(vec3 point) { return contact_shadow(on_grid(point)) * under_solids(point); }

// Water scatters the shadow of one fish before it reaches another, which is shaded by the school as a whole.
float sunlit_body(vec3 point) {
#ifdef WATER
    float past_others = contact_shadow(on_grid(point + sun * 0.14 * occlusion_reach));
#else
    float past_others = mix(0.15, 1.0, past_animals(on_map(to_shadow, point), 0.6));
#endif
    return sun_through(on_grid(point), on_map(to_solid_shadow, point), past_others);
}

// A body looks a little way out along its normal, and forgives the shade that it gives itself.
float skylit_body(vec3 point, vec3 normal) {
    float open = openness(on_grid(point + normal * 0.05 * occlusion_reach));
    return saturate(1.6 * open * open + 0.03) * (0.5 + 0.5 * under_solids(point));
}
