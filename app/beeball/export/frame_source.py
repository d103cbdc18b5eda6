"""The frames of a playlist: what each shows, its sound, and how it is drawn."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from beeball.core.types import Array
from beeball.playback.composition import Composition, CompositionSource
from beeball.playback.loop import Playback
from beeball.render.offscreen import start_render
from beeball.render.settings import Size, Tier
from beeball.scenes.playlist import Playlist

# How long the shutter stays open in a tier with several exposures. It is no longer than the shortest frame.
_SHUTTER = Fraction(1, 240)
_MOMENTS = 4


class Frame(NamedTuple):
    """What one picture shows. Drawing it needs no simulation."""

    layers: Sequence[Sequence[Composition]]  # a clip, or two during a cross-fade; each at the moments of its exposures
    opacity: float  # of the last layer

    @property
    def composition(self) -> Composition:
        """That of the clip which has most of the picture."""
        return self.layers[-1 if self.opacity >= 0.5 else 0][0]

    def draw(self, size: Size, tier: Tier, transparent: bool) -> Array:
        """(height, width, 4) uint8, premultiplied by alpha."""
        return self.start_drawing(size, tier, transparent)()

    def start_drawing(self, size: Size, tier: Tier, transparent: bool) -> Callable[[], Array]:
        """Like `draw`, but it does not wait for the graphics card. Call its result to get the pixels."""
        started = [start_render(moments, size, tier, transparent) for moments in self.layers]
        return lambda: _cross_fade([finish() for finish in started], self.opacity)


def draw_frames(frames: Iterable[Frame], size: Size, tier: Tier, transparent: bool) -> Iterator[Array]:
    """Their pictures. Each frame is begun before the last is read back, so a graphics card is never left idle."""
    started: deque[Callable[[], Array]] = deque()
    for frame in frames:
        started.append(frame.start_drawing(size, tier, transparent))
        if len(started) > 1:
            yield started.popleft()()
    if started:
        yield started.popleft()()


def _cross_fade(layers: Sequence[Array], opacity: float) -> Array:
    if len(layers) == 1:
        return layers[0]
    share = np.uint16(round(256 * opacity))
    return ((layers[0] * (256 - share) + layers[1] * share + 128) // 256).astype("u1")


class FrameSource:
    """Simulates a playlist. Times are asked for in order."""

    def __init__(
        self, playlist: Playlist, size: Size, tier: Tier, transparent: bool = False, playbacks: Sequence[Playback] = ()
    ) -> None:
        """`playbacks` are runs of the first clip's panes to continue, in place of new ones."""
        self.playlist = playlist
        self._size = size
        self._tier = tier
        self._transparent = transparent
        self._playing = {0: CompositionSource(playlist.clips[0].source.panes, playbacks)} if playbacks else {}

    def frame(self, time: Fraction) -> Frame:
        visible = self.playlist.visible_at(time)
        self._playing = {clip.number: self._playing.get(clip.number) or self._open(clip.number) for clip in visible}
        delays = [_SHUTTER * step / (_MOMENTS - 1) for step in range(min(self._tier.exposures, _MOMENTS))]
        layers = [[self._playing[clip.number].at(clip.time + delay) for delay in delays] for clip in visible]
        return Frame(layers, float(visible[-1].opacity))

    def picture(self, time: Fraction) -> Array:
        return self.frame(time).draw(self._size, self._tier, self._transparent)

    def pictures(self, times: Iterable[Fraction]) -> Iterator[Array]:
        """Quicker than a `picture` at a time, because each frame is simulated while the last is still being drawn."""
        return draw_frames(map(self.frame, times), self._size, self._tier, self._transparent)

    def sound(self, time: Fraction, samples: int) -> Array:
        """(samples, 2) float32, to follow the frame of the same time."""
        visible = self.playlist.visible_at(time)
        weights = [1 - visible[-1].opacity, visible[-1].opacity][-len(visible) :]
        spans = [self._playing[clip.number].sound(clip.time, samples) for clip in visible]
        return np.sum([span * weight for span, weight in zip(spans, weights, strict=True)], axis=0, dtype="f4")

    def _open(self, number: int) -> CompositionSource:
        return CompositionSource(self.playlist.clips[number].source.panes)


def unpremultiplied(pixels: Array) -> Array:
    """Divide the colour by alpha, as image and video files store it."""
    from PIL import Image

    size = pixels.shape[1::-1]
    return np.asarray(Image.frombytes("RGBa", size, pixels.tobytes()).convert("RGBA"))
