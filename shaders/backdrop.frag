// A place, traced by the pixel. It defines sky() and ground(), and the two are drawn as separate rectangles.
// Indoors, surroundings() takes the place of sky(), and is clear where the ground shows.
#include "include/frame.glsl"
#include "include/light.glsl"
#include PLACE

in vec2 clip;
out vec4 result;

void main() {
    vec3 direction = normalize(ray_forward + clip.x * ray_right + clip.y * ray_up);
#ifdef GROUND
    float range = (floor_height - eye.y) / min(direction.y, -1e-5);
    vec4 colour = vec4(ground(direction, eye + direction * range, range), 1.0);
#elif defined(INDOORS)
    vec4 colour = surroundings(direction);
#else
    vec4 colour = vec4(sky(direction), 1.0);
#endif
    float dither = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5;  // hides banding
    result = vec4(display(colour.rgb) + dither / 255.0, 1.0) * colour.a;
}
