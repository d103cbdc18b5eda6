// Lighting is in linear space; display() is the last thing that happens to a colour.
#include "include/shadows.glsl"

uniform sampler2D noise;  // tiles; r: broad, g: caustic web, b: fine, a: broad again

#ifdef INDOORS
const float FILL = 0.75;  // the pool of daylight on the floor throws much back
#else
const float FILL = 0.25;
#endif

vec3 display(vec3 light) {
    // A filmic curve: a soft toe, and a shoulder that never clips. The root stands in for sRGB's gamma.
    light = max(light, 0.0);
    vec3 curved = light * (light + 0.16) / (light * (light + 0.52) + 0.26);
    return sqrt(curved);
}

vec3 haze(vec3 direction) {
    float away = abs(direction.y) * roll_off;
    return mix(haze_level, direction.y > 0.0 ? haze_above : haze_below, away / (1.0 + away));
}

float clarity(float range) {
    float depth = max(range - fog_start, 0.0) * fog_density;
    return 1.0 / (1.0 + depth + 0.7 * depth * depth);
}

vec3 fogged(vec3 colour, vec3 direction, float range) { return mix(haze(direction), colour, clarity(range)); }

// `material` is gloss, fuzz, silver, and how far its colour is a code. `lit` is by the sun; `open`, to the sky.
vec3 shade(vec3 point, vec3 normal, vec3 albedo, vec4 material, float lit, float open) {
    vec3 sight = point - eye;
    float range = length(sight);
    sight /= range;
    float facing = saturate(-dot(normal, sight));
    float edge = (1.0 - facing) * (1.0 - facing);

    vec3 ambient = mix(ground_light, sky_light, 0.5 + 0.5 * normal.y) * (0.55 + 0.45 * lit);
    vec3 direct = sun_light * lit * saturate(0.8 * dot(normal, sun) + 0.2);
    // A fill light from the camera, stronger against the sun, keeps the subject readable from every side.
    float backlit = saturate(0.6 + dot(sight, sun));
    vec3 fill = (sky_light + 0.4 * sun_light) * (FILL + 0.2 * backlit) * facing * (0.75 + 0.25 * lit);
    vec3 light = (ambient * open + fill * sqrt(open)) * glow(on_grid(point)) + direct * min(0.1 + 1.6 * open, 1.0);
    // A colour that carries meaning matches its legend in any light, and has a dark outline to show against the sky.
    vec3 unshaded = vec3(0.5 + 0.9 * facing);
    vec3 colour = albedo * mix(light, (0.55 * light + unshaded) * (1.0 - 0.75 * edge), material.w);

    vec3 mirrored = reflect(sight, normal);
    float toward_sun = saturate(dot(mirrored, sun));
    float glint = toward_sun / (22.0 - 21.0 * toward_sun);
    colour += material.x * (sun_light * lit * glint * glint * 0.4 + sky_light * open * edge * edge * 0.25);
    colour += material.y * edge * (albedo + 0.06) * (sky_light + 0.6 * sun_light * lit) * 0.6 * open;
    // A silver flank flashes when it mirrors the bright water overhead.
    float flash = saturate(0.5 + 0.6 * dot(mirrored, sun));
    colour *= 1.0 + material.z * (2.0 * flash * flash * flash + 0.1);
    return fogged(colour, sight, range);
}
