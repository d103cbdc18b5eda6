"""The framebuffers for one size and tier, and the steps from one to the next: resolve, accumulate and bloom."""

from typing import Any

from beeball.render.gl.gpu import TEXTURE_UNITS, Gpu
from beeball.render.passes.shadows import ShadowMaps
from beeball.render.settings import Size, Tier

_BLOOM_HEIGHT = 120  # in pixels
_BLOOM_THRESHOLD = 0.8
_GL_ONE_MINUS_SRC_COLOR = 0x0301
_ALWAYS = "1"  # moderngl's name for a depth test that always passes


class RenderTargets:
    """Passes draw into `scene`; `picture` is the finished frame. Without multisampling they are one."""

    def __init__(self, gpu: Gpu, size: Size, tier: Tier) -> None:
        self._gpu = gpu
        self.size, self.tier = size, tier
        ctx = gpu.ctx
        self.samples = min(tier.samples, ctx.max_samples)
        self.scene = self.picture = gpu.framebuffer(size, depth=True)
        if not tier.bloom:  # the picture is then only ever copied pixel for pixel, which is quicker without filtering
            self.picture.color_attachments[0].filter = ctx.NEAREST, ctx.NEAREST
        if self.samples:
            colour = ctx.renderbuffer(size, samples=self.samples)
            self.scene = ctx.framebuffer(colour, ctx.depth_renderbuffer(size, samples=self.samples))
            self._resolved = ctx.framebuffer(self.picture.color_attachments)  # copying the depth would be wasted
            # Nothing reads its colour, but OpenGL 3.3 refuses a framebuffer whose read buffer has no attachment.
            self._mask = ctx.framebuffer(ctx.renderbuffer(size, components=1), self.picture.depth_attachment)
            self.picture.depth_mask = False
        self.scenery: Any = None  # a smaller picture, in a tier that draws the backdrop and the solids more coarsely
        if tier.scenery_scale < 1:
            width, height = (max(2, round(side * tier.scenery_scale)) for side in size)
            self.scenery = gpu.framebuffer((width, height), depth=True)
        if tier.exposures > 1:
            self._accumulated = gpu.framebuffer(size, dtype="f4")
        if tier.bloom:
            width = min(max(2, _BLOOM_HEIGHT * size[0] // size[1]), 1024)
            self._bloom = [gpu.framebuffer((width, _BLOOM_HEIGHT), dtype="f2") for _ in range(2)]
        self.shadows = ShadowMaps(gpu, tier)

    def enlarge_scenery(self) -> None:
        """Stretches `scenery` over `scene`. That also resets the depth, so `scene` needs no clearing."""
        self.scene.use()
        self._gpu.opaque()
        self._gpu.ctx.depth_func = _ALWAYS
        self._gpu.draw_texture(self.scenery.color_attachments[0])
        self._gpu.ctx.depth_func = "<"

    def resolve(self) -> None:
        if self.samples:
            self._gpu.ctx.copy_framebuffer(self._resolved, self.scene)

    def picture_for_backdrop(self, mask_opaque: bool) -> Any:
        """The picture at the farthest depth. With `mask_opaque`, its opaque pixels fail the depth test instead."""
        self._mask.clear(depth=1.0)
        if mask_opaque:
            self._mask.use()
            self._gpu.opaque()
            self.picture.color_attachments[0].use(TEXTURE_UNITS["image"])
            self._gpu.draw_quad("gl/opaque_mask.frag")
        return self.picture

    def accumulate(self, index: int) -> None:
        """Adds the picture to the mean of the tier's jittered exposures."""
        if self.tier.exposures > 1:
            self._accumulated.use()
            if index:
                self._gpu.blend_over(depth=False, additive=True)
            else:
                self._gpu.opaque(depth=False)
            self._gpu.draw_texture(self.picture.color_attachments[0], opacity=1 / self.tier.exposures)

    def finish(self, bloom: bool) -> None:
        gpu = self._gpu
        if self.tier.exposures > 1:
            self.picture.use()
            gpu.opaque(depth=False)
            gpu.draw_texture(self._accumulated.color_attachments[0])
        if self.tier.bloom and bloom:
            glow, scratch = self._bloom
            gpu.blur(self.picture, scratch, 0.3, _BLOOM_THRESHOLD)
            gpu.blur(scratch, glow, 0.5)
            gpu.blur(glow, scratch, 1.5)
            gpu.blur(scratch, glow, 2.5)
            self.picture.use()
            gpu.blend_over(depth=False)
            gpu.ctx.blend_func = gpu.ctx.ONE, _GL_ONE_MINUS_SRC_COLOR  # a screen blend brightens, and cannot clip
            gpu.draw_texture(glow.color_attachments[0], opacity=self.tier.bloom)
