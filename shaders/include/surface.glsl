// A point on a solid. Wood, stone and leaves are matte, so all but their shadows and pattern is known at a vertex.
struct Surface {
    vec3 by_sky, by_sun, by_haze;  // the light that each sends to the eye, before any shadow
    vec4 in_grid;
    vec3 by_animals, by_solids;  // where it lies in each shadow map
};

Surface surface_at(vec3 point, vec3 normal, vec3 albedo) {
    vec3 sight = point - eye;
    float range = length(sight), clear = clarity(range);
    // Looking out keeps a wall from shading itself. What light there is under a roof has bounced off wood, and is warm.
    float open = under_solids(point + normal * sky_shadow_blur);
    vec3 sky = open * mix(vec3(1.25, 0.8, 0.4), vec3(1.0), open);
    return Surface(
        albedo * clear * 0.8 * sky * mix(ground_light, sky_light, 0.5 + 0.5 * normal.y),
        albedo * clear * 0.6 * sun_light * saturate(0.9 * dot(normal, sun) + 0.1),
        haze(sight / range) * (1.0 - clear),
        on_grid(point),
        on_map(to_shadow, point),
        on_map(to_solid_shadow, point)
    );
}

vec3 colour_of(Surface at, vec3 pattern) {
    float sunshine = sun_through(at.in_grid, at.by_solids, past_animals(at.by_animals, -1.0));
    vec3 light = at.by_sky * glow(at.in_grid) + at.by_sun * sunshine;
    return display(light * pattern * contact_shadow(at.in_grid) + at.by_haze);
}
