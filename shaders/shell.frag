#include "include/frame.glsl"

uniform vec3 colour;
uniform float half_view;
uniform bool planar;
uniform float opacity;
in vec3 outward;
in vec3 point;
in vec2 grid;
out vec4 result;

// 1 on a line that is about `width` pixels wide, where `value` is 0.
float line(float value, float width) { return saturate(width - abs(value) / (fwidth(value) + 1e-7)); }

void main() {
    float has_cone = step(half_view, 3.14), alpha;
    float facing = dot(normalize(outward), normalize(point - eye));
    float width = max(1.6, 0.0022 / pixel);
    float rim = line(facing, 1.6 * width), lip = line(grid.x - 1.0, width);
    float cut = line(abs(grid.y - 0.5) - 0.5, width);
    if (planar) {
        alpha = 0.09 + 0.8 * max(lip, has_cone * cut);
    } else if (grid.x > 1.0) {
        alpha = has_cone * (0.1 + 0.7 * lip);
    } else {
        float edge = 1.0 - abs(facing);
        alpha = 0.015 + 0.24 * edge * edge * edge + 0.55 * max(rim, has_cone * lip);
    }
    result = vec4(colour, 1.0) * min(alpha * opacity, 1.0);
}
