"""A GL context with what every pass needs: compiled shaders, vertex buffers, blend states and a quad to draw."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import moderngl
import numpy as np

from beeball.core.errors import JobFailed
from beeball.core.types import Array
from beeball.render.gl import glsl

_SAMPLERS = "image noise animal_shadow_map solid_shadow_map sky_shadow_map occlusion_grid patterns skyline mesh_texture"
TEXTURE_UNITS = {name: unit for unit, name in enumerate(_SAMPLERS.split())}
FULL_SCREEN = (-1.0, -1.0, 1.0, 1.0)  # left, bottom, right and top, in clip space


def vertex_format(**widths: int) -> np.dtype:
    """A structured dtype of float32 fields. A shader reads field `x` as `in_x`, or as `instance_x` if per instance."""
    return np.dtype([(name, "f4", width if width > 1 else ()) for name, width in widths.items()])


class VertexBuffer:
    """Rows of one `vertex_format`, on the GPU."""

    def __init__(self, gpu: "Gpu", dtype: Any, rows: Array | None = None, per_instance: bool = False) -> None:
        self.dtype, self.per_instance = dtype, per_instance
        self.buffer = gpu.ctx.buffer(reserve=4, dynamic=True) if rows is None else gpu.ctx.buffer(rows)

    def binding(self, inputs: set[str]) -> tuple:
        """As moderngl takes it. It skips any field that is not in `inputs`: the compiler drops the unused ones."""
        prefix = "instance_" if self.per_instance else "in_"
        widths = {prefix + name: self.dtype[name].itemsize // 4 for name in self.dtype.names}
        layout = " ".join(f"{width}f" if name in inputs else f"{width}x4" for name, width in widths.items())
        return self.buffer, layout + "/i" * self.per_instance, *(name for name in widths if name in inputs)


class Gpu:
    def __init__(self, ctx: moderngl.Context) -> None:
        self.ctx = ctx
        self.info = ctx.info  # read now: moderngl keeps its first answer, which is blank if the context is not current
        _ = ctx.error  # reading clears it: `info` asks for limits that OpenGL 3.3 does not have
        # An object is freed once nothing refers to it, but only at `ctx.gc()`, on the context's own thread.
        ctx.gc_mode = "context_gc"
        self.quad = VertexBuffer(self, vertex_format(corner=2), np.array([(0, 0), (1, 0), (0, 1), (1, 1)], "f4"))
        self.draw_calls = 0
        self.is_llvmpipe = "llvmpipe" in self.info["GL_RENDERER"]
        self._spare = self.framebuffer((1, 1))
        self._programs: dict[tuple, moderngl.Program] = {}
        self._vertex_arrays: dict[tuple, moderngl.VertexArray] = {}

    def flush(self) -> None:
        """Has llvmpipe's threads start on what is drawn so far. They do so whenever the framebuffer changes."""
        if self.is_llvmpipe:
            self._spare.clear()  # moderngl has no glFlush
            self.ctx.fbo.use()  # clearing leaves the spare's depth mask in force

    def check_size(self, size: tuple[int, int]) -> None:
        largest = min(self.info["GL_MAX_RENDERBUFFER_SIZE"], self.info["GL_MAX_TEXTURE_SIZE"])
        if max(size) > largest:
            raise JobFailed(f"This graphics driver draws at most {largest} pixels a side. Choose a smaller size.")

    def program(self, vertex: str, fragment: str, defines: Iterable[str] = ()) -> moderngl.Program:
        """From two files in shaders/. Each variant is compiled once."""
        defines = tuple(sorted(defines))
        if (key := (vertex, fragment, defines)) not in self._programs:
            sources = glsl.source(vertex, defines), glsl.source(fragment, defines)
            program = self.ctx.program(*(glsl.relay_uniforms(*sources) if self.is_llvmpipe else sources))
            set_uniforms(program, **TEXTURE_UNITS)
            self._programs[key] = program
        return self._programs[key]

    def vertex_array(self, program: moderngl.Program, *buffers: VertexBuffer, indices: Any = None) -> Any:
        return self.ctx.vertex_array(program, [buffer.binding(set(program)) for buffer in buffers], indices)

    def draw(self, vertex_array: Any, mode: int, vertices: int = -1, first: int = 0, instances: int = 1) -> None:
        self.draw_calls += 1
        vertex_array.render(mode, vertices, first, instances)

    def draw_strip(self, program: Any, *buffers: VertexBuffer, vertices: int = 4, instances: int = 1) -> None:
        """A triangle strip, by default a quad. Its vertex array, and so its buffers, are kept for good."""
        if (key := (program, *buffers)) not in self._vertex_arrays:
            self._vertex_arrays[key] = self.vertex_array(program, *buffers)
        self.draw(self._vertex_arrays[key], moderngl.TRIANGLE_STRIP, vertices, instances=instances)

    def draw_quad(self, fragment: str, defines: Iterable[str] = (), rect: tuple = FULL_SCREEN, **uniforms: Any) -> None:
        """Runs a fragment shader over a rectangle of the viewport."""
        program = self.program("gl/quad.vert", fragment, defines)
        set_uniforms(program, rect=rect, **uniforms)
        self.draw_strip(program, self.quad)

    def draw_texture(self, texture: moderngl.Texture, rect: tuple = FULL_SCREEN, opacity: float = 1.0) -> None:
        texture.use(TEXTURE_UNITS["image"])
        self.draw_quad("gl/image.frag", rect=rect, opacity=opacity)

    def framebuffer(self, size: tuple[int, int], components: int = 4, dtype: str = "f1", depth: bool = False) -> Any:
        """A framebuffer whose colour is a texture: its `color_attachments[0]`."""
        texture = self.ctx.texture(size, components, dtype=dtype)
        texture.repeat_x = texture.repeat_y = False
        return self.ctx.framebuffer(texture, self.ctx.depth_renderbuffer(size) if depth else None)

    def blur(self, source: Any, target: Any, radius: float, threshold: float = 0.0, rect: tuple = FULL_SCREEN) -> None:
        """From one framebuffer into a rectangle of another. `radius` is in the target's pixels."""
        self.opaque(depth=False)
        target.use()
        source.color_attachments[0].use(TEXTURE_UNITS["image"])
        offset = radius / target.width, radius / target.height
        self.draw_quad("gl/blur.frag", ["THRESHOLD"] if threshold else [], rect, offset=offset, threshold=threshold)

    def opaque(self, depth: bool = True) -> None:
        """Turns blending off. Here and below, `depth` says whether the depth test is on."""
        self.ctx.enable_only(moderngl.DEPTH_TEST if depth else moderngl.NOTHING)

    def blend_over(self, depth: bool = True, additive: bool = False) -> None:
        """Blends over what has been drawn. Every shader writes colour that is premultiplied by its alpha."""
        self.ctx.enable_only(moderngl.BLEND | (moderngl.DEPTH_TEST if depth else moderngl.NOTHING))
        self.ctx.blend_func = moderngl.ONE, moderngl.ONE if additive else moderngl.ONE_MINUS_SRC_ALPHA

    def blend_under(self, depth: bool = True) -> None:
        """What is drawn next shows only as far as the picture so far is transparent."""
        self.blend_over(depth)
        self.ctx.blend_func = moderngl.ONE_MINUS_DST_ALPHA, moderngl.ONE


@contextmanager
def depth_only(framebuffer: Any) -> Iterator[None]:
    """Leaves the colours as they are. moderngl applies a mask only when its framebuffer is bound afresh."""
    framebuffer.color_mask = (False,) * 4
    framebuffer.use()
    try:
        yield
    finally:
        framebuffer.color_mask = (True,) * 4
        framebuffer.use()


def set_uniforms(program: Any, **uniforms: Any) -> None:
    for name, value in uniforms.items():
        if (uniform := program.get(name, None)) is not None:  # the compiler drops those that a variant does not use
            uniform.value = value


def upload(buffer: moderngl.Buffer, data: Array) -> None:
    """Orphans the old content, so that the GPU need not finish with it first."""
    buffer.orphan(max(data.nbytes, 4))
    buffer.write(data)
