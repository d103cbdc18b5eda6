// What every shader knows about the frame. render/frame.py fills it, in this order.
// Positions are relative to the camera's target, which keeps float32 exact far from the origin.
layout(std140) uniform Frame {
    mat4 view_projection;
    mat4 to_shadow;
    mat4 to_solid_shadow;
    mat4 to_sky_shadow;
    vec3 eye;          float time;
    vec3 ray_right;    float pixel;           // the width of a pixel at a distance of 1
    vec3 ray_up;       float unit;            // the body length that scenery is scaled to
    vec3 ray_forward;  float focus;           // the distance to the target
    vec3 origin;       float floor_height;
    vec3 room;         float shadow_strength; // room: half the world's size
    vec3 sun;          float fog_start;
    vec3 sun_light;    float fog_density;
    vec3 sky_light;    float shadow_bias;
    vec3 ground_light; float caustics;
    vec3 haze_below;   float grass_reach;
    vec3 haze_level;   float roll_off;        // how quickly the haze changes away from the horizon
    vec3 haze_above;   float occlusion_reach;
    vec2 walls;        // half the width and depth of an indoor place
    float speck_shade; float sky_shadow_blur;
};

const float PI = 3.14159265;
const float TAU = 6.28318531;

float saturate(float x) { return clamp(x, 0.0, 1.0); }

float hash(vec2 cell) {
    vec2 f = fract(cell * vec2(0.3719, 0.2467) + 0.137);
    return fract(f.x * f.y * (f.x + f.y + 31.7) * 97.3);
}
