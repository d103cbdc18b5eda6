// A point on a solid. Wood, stone and leaves are matte, so all but their shadows and pattern is known at a vertex.
struct Surface {
    vec3 by_sky, by_sun, by_haze;  // the light that each sends to the eye, before any shadow
    vec4 in_grid;
    vec3 by_animals, by_solids, from_above;  // where it lies in each shadow map
};

Surface surface_at(vec3 point, vec3 normal, vec3 albedo) {
    vec3 sight = point - eye;
    float range = length(sight), clear = clarity(range);
    return Surface(
        albedo * clear * 0.8 * mix(ground_light, sky_light, 0.5 + 0.5 * normal.y),
        albedo * clear * 0.6 * sun_light * saturate(0.9 * dot(normal, sun) + 0.1),
        haze(sight / range) * (1.0 - clear),
        on_grid(point),
        on_map(to_shadow, point),
        on_map(to_solid_shadow, point),
        on_map(to_sky_shadow, point + normal * sky_shadow_blur)  // looking out keeps a wall from shading itself
    );
}

vec3 colour_of(Surface at, vec3 pattern) {
    // What light there is under a roof has bounced off wood or earth, and is warm.
    float open = unroofed(at.from_above);
    vec3 sky = glow(at.in_grid) * open * mix(vec3(1.25, 0.8, 0.4), vec3(1.0), open);
    float sunshine = sun_through(at.in_grid, at.by_solids, past_animals(at.by_animals, -1.0));
    return display((at.by_sky * sky + at.by_sun * sunshine) * pattern * contact_shadow(at.in_grid) + at.by_haze);
}
