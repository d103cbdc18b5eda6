// How much of the sun and of the sky reaches a point. Each answer runs from 0 to 1.
uniform sampler2D shadows;        // the animals', blurred; r: cover, g: cover times the occluder's depth
uniform sampler2D solid_shadows;  // the solids', blurred; r: depth, g: its square
uniform sampler2D sky_shadows;    // likewise, from straight above
uniform sampler3D occlusion;      // how open to the sky each point among the animals is

// `spare` is how near an animal may be and cast no shadow, so that a body does not speckle itself.
float past_animals(vec3 point, float spare) {
#ifdef SHADOWS
    vec3 at = (to_shadow * vec4(point, 1.0)).xyz;
    vec2 blocker = textureLod(shadows, at.xy * 0.5 + 0.5, 0.0).rg;
    float behind = saturate((at.z - blocker.g / max(blocker.r, 1e-4)) / shadow_bias - spare);
    float on_map = saturate((1.0 - max(abs(at.x), abs(at.y))) * 8.0);
    return 1.0 - blocker.r * behind * on_map;
#else
    return 1.0;
#endif
}

// A variance shadow map (Donnelly and Lauritzen 2006). `blur` is the difference in depth that is too small to count.
float past_solids(sampler2D map, mat4 to_map, vec3 point, float blur) {
#ifdef SOLID_SHADOWS
    vec3 at = (to_map * vec4(point, 1.0)).xyz;
    vec2 moments = textureLod(map, at.xy * 0.5 + 0.5, 0.0).rg;
    float variance = max(moments.g - moments.r * moments.r, blur * blur);
    float behind = max(min(at.z * 0.5 + 0.5, 1.0) - moments.r, 0.0);
    float on_map = saturate((1.0 - max(abs(at.x), abs(at.y))) * 16.0);
    return 1.0 - on_map * saturate(1.2 * behind * behind / (variance + behind * behind));
#else
    return 1.0;
#endif
}

float among_animals(vec3 point) {
#ifdef OCCLUSION
    return textureLod(occlusion, point / occlusion_reach * 0.5 + 0.5, 0.0).r;
#else
    return 1.0;
#endif
}

// Indoors, the daylight is a soft shaft that falls on the camera's target.
float beam(vec3 point) {
#ifdef INDOORS
    float along = dot(point, sun);
    float off = (dot(point, point) - along * along) / (beam_radius * beam_radius);
    return 1.0 / (1.0 + off * off);
#else
    return 1.0;
#endif
}

// Indoors, the rest of the light is what the shaft throws back, so it dies away from the target.
float glow(vec3 point) {
#ifdef INDOORS
    return 0.3 + 0.7 / (1.0 + dot(point, point) / (5.0 * beam_radius * beam_radius));
#else
    return 1.0;
#endif
}

float sun_through(vec3 point, float past_others) {
    float clear = past_solids(solid_shadows, to_solid_shadow, point, 0.002);
    // A solid's shadow is deeper than an animal's, and hides any that falls within it.
    float animals = 1.0 - shadow_strength * (1.0 - past_others);
    return beam(point) * mix(0.4 * (1.0 - shadow_strength), animals, clear);
}

float under_solids(vec3 point) { return mix(0.4, 1.0, past_solids(sky_shadows, to_sky_shadow, point, 0.02)); }

// For the ground, plants and solids, on which an animal's shadow starts at its feet.
float sunlit(vec3 point) { return sun_through(point, past_animals(point, -1.0)); }

float skylit(vec3 point) { return among_animals(point) * under_solids(point); }

// Water scatters the shadow of one fish before it reaches another, which is shaded by the school as a whole.
float sunlit_body(vec3 point) {
#ifdef WATER
    float open = among_animals(point + sun * 0.14 * occlusion_reach);
    return sun_through(point, open * open);
#else
    return sun_through(point, past_animals(point, 0.6));
#endif
}

// A body looks a little way out along its normal, and forgives the shade that it gives itself.
float skylit_body(vec3 point, vec3 normal) {
    float open = among_animals(point + normal * 0.06 * occlusion_reach);
    return saturate(open * (2.1 - open) * 1.05) * under_solids(point);
}
