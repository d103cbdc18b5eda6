// The mean of a pixel's samples. On a software renderer this is quicker than the driver's own, and it can blend.
uniform sampler2DMS image;
uniform float opacity;
out vec4 result;

void main() {
    vec4 sum = vec4(0.0);
    for (int index = 0; index < SAMPLES; index++) sum += texelFetch(image, ivec2(gl_FragCoord.xy), index);
    result = sum * (opacity / float(SAMPLES));
}
