"""Rendering with no window."""

import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache

import moderngl
import numpy as np

from beeball.core.errors import JobFailed
from beeball.core.types import Array
from beeball.playback.composition import Composition
from beeball.playback.snapshot import Snapshot
from beeball.render.renderer import Renderer
from beeball.render.settings import Size, Tier

GL_REMEDY = (
    "On Debian or Ubuntu, run: sudo apt install libegl1 libgl1 libgl1-mesa-dri. "
    "On Fedora: sudo dnf install mesa-libEGL mesa-libGL mesa-dri-drivers. "
    "Elsewhere, update the graphics driver. `beeball run` needs no GL."
)


_lock = threading.RLock()
_unread: list[tuple[moderngl.Framebuffer, moderngl.Buffer]] = []  # the last frame, and where its pixels are to go


@cache
def offscreen_renderer() -> Renderer:
    """One for the whole process, so that shaders and meshes are prepared once."""
    backend = {"backend": "egl"} if sys.platform == "linux" else {}
    try:
        ctx = moderngl.create_context(require=330, standalone=True, **backend)  # type: ignore[arg-type]
    except Exception as error:  # glcontext raises plain Exception
        raise JobFailed(f"OpenGL 3.3 is not available ({error}). {GL_REMEDY}") from None
    try:
        return Renderer(ctx)
    finally:
        ctx.__exit__(None, None, None)  # a new context is current, and no other thread could use it until it is not


def gl_name() -> str:
    """The graphics card and its driver."""
    with _current() as renderer:
        return "{GL_RENDERER} {GL_VERSION}".format(**renderer.gpu.ctx.info)


def is_software(renderer_name: str) -> bool:
    return any(word in renderer_name.lower() for word in ("llvmpipe", "softpipe", "swiftshader", "software"))


def forget_mesh_files() -> None:
    with _current() as renderer:
        renderer.forget_mesh_files()


def render(moments: Sequence[Composition | Snapshot], size: Size, tier: Tier, transparent: bool = False) -> Array:
    """(height, width, 4) uint8, top row first, and premultiplied by alpha."""
    return start_render(moments, size, tier, transparent)()


def start_render(
    moments: Sequence[Composition | Snapshot], size: Size, tier: Tier, transparent: bool = False
) -> Callable[[], Array]:
    """Like `render`, but it does not wait for the graphics card. Call its result to get the pixels."""
    with _current() as renderer:
        _start_reading()
        buffer = renderer.gpu.ctx.buffer(reserve=4 * size[0] * size[1], dynamic=True)
        _unread.append((renderer.draw(moments, size, tier, transparent), buffer))

    def finish() -> Array:
        pixels = np.empty((size[1], size[0], 4), "u1")
        with _current():
            if any(buffer is waiting for _, waiting in _unread):
                _start_reading()
            buffer.read_into(pixels)
        return pixels[::-1]

    return finish


def _start_reading() -> None:
    """It is put off until it must be done, because a software renderer waits here for its threads."""
    while _unread:
        framebuffer, buffer = _unread.pop()
        framebuffer.read_into(buffer, components=4)


@contextmanager
def _current() -> Iterator[Renderer]:
    """The renderer, with its context current. Threads take turns, since a context can be current in only one."""
    with _lock, offscreen_renderer().gpu.ctx:
        yield offscreen_renderer()
