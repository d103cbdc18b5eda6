// One direction of a Gaussian blur. Light below `threshold` is dropped first, which is how bloom starts.
uniform sampler2D image;
uniform vec2 stride;
uniform float threshold;
in vec2 clip;
out vec4 result;

vec4 tap(float steps) {
    return max(textureLod(image, 0.5 + 0.5 * clip + steps * stride, 0.0) - threshold, threshold > 0.0 ? 0.0 : -1e9);
}

void main() { result = 0.38 * tap(0.0) + 0.31 * (tap(-1.3) + tap(1.3)); }
