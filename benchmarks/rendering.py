"""Recording beside VTK, the cost of `high`, and `draft` in the bee scenes. Every frame is 1280×720.

uv run --group peers python benchmarks/rendering.py
"""

import argparse
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from pathlib import Path
from statistics import fmean
from time import perf_counter

from beeball.core.types import Array
from beeball.export.frame_source import FrameSource
from beeball.export.job import Job
from beeball.export.video.encoders import VideoEncoder, encode, encoder_settings
from beeball.playback.loop import Playback
from beeball.playback.snapshot import SnapshotSource
from beeball.render.settings import tiers
from beeball.scenes.catalogue import catalogue
from beeball.scenes.loading.playlist import load_playlist
from beeball.scenes.playlist import Playlist
from workload import clock_for, print_table

SIZE, FPS = (1280, 720), Fraction(30)
Clock = Callable[[], float]


class VtkFrameSource(FrameSource):
    """Its snapshots are taken beforehand, so VTK is not charged for the simulation, as beeball is."""

    def __init__(self, playlist: Playlist) -> None:
        from vtk_bees import VtkBees

        super().__init__(playlist, SIZE, tiers()["standard"])
        self._snapshots = SnapshotSource(Playback(playlist.scenes[0]))
        self._preloaded = {Fraction(0): self._snapshots.at(Fraction(0))}
        self._vtk = VtkBees(self._preloaded[Fraction(0)], SIZE)

    def preload(self, times: list[Fraction]) -> None:
        self._preloaded = {time: self._snapshots.at(time) for time in times}

    def picture(self, time: Fraction) -> Array:
        return self._vtk.picture(self._preloaded[time])

    def pictures(self, times: Iterable[Fraction]) -> Iterator[Array]:
        return map(self.picture, times)


def sample_times(playlist: Playlist, count: int) -> list[Fraction]:
    """Spread evenly through the scene."""
    return [playlist.seconds * Fraction(2 * index + 1, 2 * count) for index in range(count)]


def seconds_per_frame(source: FrameSource, start: Fraction, frames: int, clock: Clock) -> float:
    """With the ticks between frames. The first frame, which plays up to `start` and may compile, is not timed."""
    source.picture(start)
    began = clock()
    deque(source.pictures(start + index / FPS for index in range(1, frames + 1)), maxlen=0)
    return (clock() - began) / frames


def seconds_to_record_a_frame(source: FrameSource, start: Fraction, frames: int, clock: Clock) -> float:
    source.picture(start)
    with tempfile.TemporaryDirectory() as folder:
        job = Job(source.playlist, Path(folder) / "clip.mp4", SIZE, FPS, tiers()["standard"], start + 1 / FPS, frames)
        pictures = source.pictures(map(job.time_of, range(frames)))
        began = clock()
        encode(pictures, VideoEncoder(job.path, job.format, encoder_settings(job)), False, lambda: True)
        return (clock() - began) / frames


def seconds_to_record(name: str) -> float:
    """By the clock, from typing the command. It has its default workers, and no stored parts."""
    with tempfile.TemporaryDirectory() as folder:
        began = perf_counter()
        command = [sys.executable, "-m", "beeball", "record", name, "--redraw"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        return perf_counter() - began


def recording(clock: Clock, frames: int) -> Iterator[list[str]]:
    playlist = load_playlist("bee-ball")
    ours, theirs = FrameSource(playlist, SIZE, tiers()["standard"]), VtkFrameSource(playlist)
    timings = []
    for start in sample_times(playlist, 8):
        theirs.preload([start + index / FPS for index in range(frames + 1)])
        timings.append([seconds_to_record_a_frame(source, start, frames, clock) for source in (ours, theirs)])
        yield _rates(f"From {float(start):.0f} s", *timings[-1])
    in_one_process, with_vtk = map(fmean, zip(*timings, strict=True))
    yield _rates("All of these, in one process", in_one_process, with_vtk)
    yield _rates("The whole command", seconds_to_record("bee-ball") / float(playlist.seconds * FPS), with_vtk)


def high(clock: Clock, frames: int) -> Iterator[list[str]]:
    for name in ("bee-ball", "bee-swarm"):
        playlist = load_playlist(name)
        counts = {"standard": max(frames // 10, 1), "high": 1}
        sources = {tier: FrameSource(playlist, SIZE, tiers()[tier]) for tier in counts}
        timings = [
            [seconds_per_frame(sources[tier], start, count, clock) for tier, count in counts.items()]
            for start in sample_times(playlist, 3)
        ]
        yield _rates(f"`{name}`", *map(fmean, zip(*timings, strict=True)))


def draft(clock: Clock, frames: int) -> Iterator[list[str]]:
    for entry in catalogue():
        if entry.family == "bees" and entry.is_scene and entry.name != "bee-colony":
            playlist = load_playlist(entry.name)
            source = FrameSource(playlist, SIZE, tiers()["draft"])
            times = [seconds_per_frame(source, start, frames, clock) for start in sample_times(playlist, 8)]
            yield [f"`{entry.name}`", f"{1 / fmean(times):.0f}", f"{1 / max(times):.0f}"]


def _rates(label: str, first: float, second: float) -> list[str]:
    return [label, f"{1 / first:.1f}", f"{1 / second:.1f}", f"{second / first:.1f} ×"]


TABLES = {
    "high": (high, ["Scene", "`standard`, frames/s", "`high`, frames/s", "Cost of `high`"]),
    "draft": (draft, ["`draft`, frames/s", "Mean of eight moments", "Slowest"]),
    "recording": (recording, ["Recording `bee-ball`", "beeball, frames/s", "VTK, frames/s", "Lead"]),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=TABLES, help="print one table; only recording needs VTK")
    parser.add_argument("--frames", type=int, default=30, help="how many to record at each moment")
    parser.add_argument("--cpu-time", action="store_true", help="for a busy machine; adds up the time of all threads")
    options = parser.parse_args()
    if options.only:
        rows, headings = TABLES[options.only]
        print_table(headings, rows(clock_for(options.cpu_time), options.frames))
        return
    for name in TABLES:  # a process for each, because VTK ends any GL context that was made before its own
        subprocess.run([sys.executable, *sys.argv, "--only", name], check=True)


if __name__ == "__main__":
    main()
