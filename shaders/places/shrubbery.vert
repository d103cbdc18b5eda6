// Trees and shrubs: painted cards that stand on the ground and face the camera.
#include "include/frame.glsl"

const float CARDS = 8.0, FOOT = 0.06;  // as assets/painting/plants.py lays them out

in vec2 in_corner;
in vec4 in_foot_size;
in vec3 in_look;    // which card, 1 or -1 to mirror it, and opacity
in vec2 in_extent;  // the share of the card's width and height that has paint on it
out vec2 uv;
flat out vec2 haze_opacity;

void main() {
    vec2 on_card = vec2(in_corner.x - 0.5, in_corner.y) * in_extent;
    vec2 corner = vec2(on_card.x * in_look.y, on_card.y - FOOT) * in_foot_size.w;
    vec3 point = in_foot_size.xyz + normalize(ray_right) * corner.x + normalize(ray_up) * corner.y;
    gl_Position = view_projection * vec4(point, 1.0);
    uv = vec2((in_look.x + 0.5 + on_card.x) / CARDS, 1.0 - on_card.y);
    float far = length(in_foot_size.xyz - eye) / (4500.0 * unit);
    haze_opacity = vec2(far / (1.0 + far), in_look.z);
}
