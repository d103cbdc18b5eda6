// Each variant uses only some. `centroid` keeps multisampling from reading past a thin triangle's edge, which sparkles.
centroid VARYING vec3 colour, smooth_normal, uv;
centroid VARYING float transparency;  // 1 - alpha, because only 0 is interpolated exactly
centroid VARYING float two_sided;
VARYING vec3 point;
VARYING float depth, sun_open, sky_open;
VARYING Material material;
flat VARYING vec4 tint;
