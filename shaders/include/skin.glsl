// A mesh's own texture, for fragment shaders.
#ifdef TEXTURED
uniform sampler2DArray skin;
centroid in vec3 uv;

// In linear light. A cut-out's clear parts are dropped, unless the face is translucent and can fade.
vec4 skin_colour(bool translucent) {
#ifdef PATCHED
    vec4 texel = textureLod(skin, uv, 0.0);
#else
    vec4 texel = texture(skin, uv);
#endif
#ifdef CUT_OUT
    if (!translucent && texel.a < 0.5) discard;
#endif
    return vec4(texel.rgb * texel.rgb * (0.76 + 0.24 * texel.rgb), translucent ? texel.a : 1.0);
}
#endif
