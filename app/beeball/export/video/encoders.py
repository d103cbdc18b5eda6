"""Encoders for video and GIF files, through PyAV."""

import tempfile
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, Protocol

import av
import numpy as np
from av.video.reformatter import ColorRange, Colorspace

from beeball.core.types import Array
from beeball.export.formats import Format
from beeball.export.frame_source import unpremultiplied
from beeball.export.job import Job
from beeball.render.settings import Size

_FRAMES_IN_FLIGHT = 3  # between renderer and encoder; more would only use memory
_THREADS = 6  # the same everywhere, because x264's output depends on it
_BT709 = 1  # FFmpeg's number for its primaries, transfer curve and matrix alike


@dataclass(frozen=True)
class EncoderSettings:
    """What an encoder needs to know before its first frame."""

    size: Size
    fps: Fraction
    transparent: bool
    high_quality: bool  # spend longer, for a better picture


class Encoder(Protocol):
    def write(self, pixels: Array) -> None: ...

    def finish(self) -> None: ...

    def close(self) -> None: ...


def encoder_settings(job: Job) -> EncoderSettings:
    return EncoderSettings(job.size, job.fps, job.transparent, high_quality=job.tier.exposures > 1)


def encode(pictures: Iterable[Array], encoder: Encoder, transparent: bool, keep_going: Callable[[], bool]) -> int:
    """Encode on a second thread while the next pictures are drawn, and close the encoder. Returns their number."""

    def write(pixels: Array) -> None:
        encoder.write(unpremultiplied(pixels) if transparent else pixels)

    in_flight: deque[Future[None]] = deque()
    count = 0
    try:
        with ThreadPoolExecutor(max_workers=1) as thread:
            for pixels in pictures:
                in_flight.append(thread.submit(write, pixels))
                count += 1
                if len(in_flight) > _FRAMES_IN_FLIGHT:
                    in_flight.popleft().result()
                if not keep_going():
                    break
            for frame in in_flight:
                frame.result()
        encoder.finish()
    finally:
        with suppress(OSError, av.FFmpegError):  # the first error is the one to report
            encoder.close()
    return count


class VideoEncoder:
    """Encodes at a constant rate, with BT.709 pixels as well as tags, as slide programs expect."""

    def __init__(self, draft: Path, output: Format, settings: EncoderSettings) -> None:
        codec = output.codec
        assert codec, f"the format {output.suffix} names no codec"
        options = dict(codec.options)
        if settings.high_quality:
            options |= codec.high_quality_options
        if settings.transparent:
            options |= codec.alpha_options
        self._pixel_format = codec.alpha_pixel_format if settings.transparent else codec.pixel_format
        self._container: Any = av.open(str(draft), "w", output.container)
        self._video: Any = self._container.add_stream(codec.name, settings.fps, options)
        context: Any = self._video.codec_context
        context.width, context.height = settings.size
        context.pix_fmt = self._pixel_format
        context.color_primaries = context.color_trc = context.colorspace = _BT709
        context.color_range = ColorRange.MPEG
        context.thread_type = "AUTO"
        context.thread_count = _THREADS
        self._fps = settings.fps
        self._frames = 0

    def write(self, pixels: Array) -> None:
        frame = _frame(pixels).reformat(
            format=self._pixel_format, dst_colorspace=Colorspace.ITU709, dst_color_range=ColorRange.MPEG
        )
        frame.color_primaries = frame.color_trc = _BT709
        frame.pts, frame.time_base = self._frames, 1 / self._fps
        self._frames += 1
        self._container.mux(self._video.encode(frame))

    def finish(self) -> None:
        self._container.mux(self._video.encode(None))
        self._container.close()

    def close(self) -> None:
        self._container.close()


class GifEncoder:
    """Encodes a GIF. Its palette needs every frame before any can be written, so the frames wait on disk."""

    def __init__(self, draft: Path, settings: EncoderSettings, comment: str) -> None:
        self._comment = comment
        self._draft = draft
        self._settings = settings
        self._frames = 0
        self._spool = tempfile.TemporaryFile(dir=draft.parent)  # noqa: SIM115 (closed by `close`)
        self._palette_graph, (self._palette_input,) = self._graph(
            "palettegen", "reserve_transparent=1", [settings.size]
        )

    def write(self, pixels: Array) -> None:
        np.save(self._spool, pixels[..., :3])
        self._palette_input.push(self._frame_at(pixels[..., :3], self._frames))
        self._frames += 1

    def finish(self) -> None:
        self._palette_input.push(None)
        palette = self._palette_graph.pull()
        # Ordered dither holds still from frame to frame, which looks calmer and packs smaller.
        options = "dither=bayer:bayer_scale=4:diff_mode=rectangle"
        graph, (frames, palettes) = self._graph("paletteuse", options, [self._settings.size, (16, 16)])
        palette.pts = 0
        palettes.push(palette.reformat(format="bgra"))
        palettes.push(None)
        self._spool.seek(0)
        with av.open(str(self._draft), "w", "gif") as container:
            stream: Any = container.add_stream("gif", self._settings.fps)
            stream.codec_context.width, stream.codec_context.height = self._settings.size
            stream.codec_context.pix_fmt = "pal8"
            for index in range(self._frames + 1):
                frames.push(self._frame_at(np.load(self._spool), index) if index < self._frames else None)
                for frame in _pull_all(graph):
                    container.mux(stream.encode(frame))
            container.mux(stream.encode(None))
        self._add_comment()

    def close(self) -> None:
        self._spool.close()

    def _graph(self, name: str, options: str, sizes: list[Size]) -> tuple[Any, list[Any]]:
        graph = av.filter.Graph()
        node = graph.add(name, options)
        base = 1 / self._settings.fps
        inputs = [
            graph.add_buffer(width=width, height=height, format=av.VideoFormat("bgra"), time_base=base)
            for width, height in sizes
        ]
        for index, source in enumerate(inputs):
            source.link_to(node, 0, index)
        node.link_to(graph.add("buffersink"))
        graph.configure()
        return graph, inputs

    def _frame_at(self, pixels: Array, index: int) -> av.VideoFrame:
        frame = _frame(pixels).reformat(format="bgra")
        frame.pts, frame.time_base = index, 1 / self._settings.fps
        return frame

    def _add_comment(self) -> None:
        """FFmpeg writes no GIF metadata, so a comment block goes in before the file's last byte."""
        text = self._comment.encode()[:255]
        with self._draft.open("rb+") as file:
            file.seek(-1, 2)
            file.write(b"\x21\xfe" + bytes([len(text)]) + text + b"\x00\x3b")


def _frame(pixels: Array) -> av.VideoFrame:
    return av.VideoFrame.from_numpy_buffer(np.ascontiguousarray(pixels), "rgba" if pixels.shape[2] == 4 else "rgb24")


def _pull_all(graph: Any) -> list[av.VideoFrame]:
    frames = []
    try:
        while True:
            frames.append(graph.pull())
    except (BlockingIOError, EOFError):
        return frames
