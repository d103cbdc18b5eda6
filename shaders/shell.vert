// A sphere or a capsule, or a disc for a planar group, with a blind cone cut out behind.
#include "include/frame.glsl"

uniform vec4 centre_radius;
uniform mat3 axes;  // right, up, forward
uniform float half_view;
uniform bool planar;
uniform float half_length;
in vec2 in_grid;  // from nose to tail, and round; both from 0 to 1. Past the tail, the cone runs to the centre.
out vec3 outward;
out vec3 point;
out vec2 grid;

void main() {
    grid = in_grid;
    float polar = min(in_grid.x, 1.0) * half_view, around = TAU * in_grid.y;
    vec3 local = vec3(sin(polar) * cos(around), sin(polar) * sin(around), cos(polar));
    float reach = in_grid.x > 1.0 && half_view < 3.14 ? 0.0 : 1.0;
    if (planar) {
        float angle = (2.0 * in_grid.y - 1.0) * half_view;
        local = vec3(sin(angle), 0.0, cos(angle));
        reach = min(in_grid.x, 1.0);
    }
    outward = axes * local;
    point = centre_radius.xyz + outward * centre_radius.w * reach + axes[2] * (in_grid.x < 0.51 ? half_length : -half_length);
    gl_Position = view_projection * vec4(point, 1.0);
}
