uniform sampler2D image;

const vec3 HAZE = vec3(0.68, 0.8, 0.8);  // as displayed

in vec2 uv;
flat in vec2 haze_opacity;
out vec4 result;  // premultiplied by alpha

void main() {
    vec4 plant = texture(image, uv);
    result = vec4(mix(plant.rgb, HAZE, haze_opacity.x), 1.0) * plant.a * haze_opacity.y;
}
