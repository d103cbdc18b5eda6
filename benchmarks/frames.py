"""Start-up, recording speed, and Python's own share of a frame: `python benchmarks/frames.py`."""

import subprocess
import sys
import tempfile
from fractions import Fraction
from statistics import fmean
from time import perf_counter

import moderngl

from beeball.playback.loop import Playback
from beeball.playback.snapshot import Snapshots
from beeball.render.offscreen import offscreen_renderer
from beeball.render.settings import tiers
from beeball.scenes.loading import load_scene

PAPER_SIZED = ("bee-swarm", "bee-ball", "fish-hunt", "zones-torus", "mixed-blended", "heading-marching")


def command_seconds(*arguments: str, repeats: int = 1) -> float:
    """The quickest of several whole commands, from the interpreter's start to its exit."""
    times = []
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(repeats):
            started = perf_counter()
            subprocess.run(
                [sys.executable, "-m", "beeball", *arguments, "--force"], cwd=folder, check=True, capture_output=True
            )
            times.append(perf_counter() - started)
    return min(times)


def milliseconds_outside_gl(name: str) -> float:
    """The mean for a snapshot (and so at most one tick), colours, instances, ribbons, text and GL state."""
    renderer, snapshots = offscreen_renderer(), Snapshots(Playback(load_scene(name).scene))
    times = []
    for frame in range(150, 450):
        time = Fraction(2 * frame + 1, 61)
        snapshots.playback.run_to(int(snapshots.playback.clock.ticks_at(time)))
        started = perf_counter()
        renderer.draw([snapshots.at(time)], (1280, 720), tiers()["draft"])
        times.append(perf_counter() - started)
    return 1000 * fmean(times[5:])  # the first few load meshes and shaders


def main() -> None:
    still = command_seconds("still", "bee-swarm", "--quality", "draft", "-o", "first.png", repeats=4)
    print(f"Warm start to the first frame of bee-swarm, saved as a PNG: {still:.2f} s")
    rate = 50 * 30 / command_seconds("record", "bee-ball", "-o", "ball.mp4")
    print(f"Recording all of bee-ball, standard: {rate:.1f} frames/s")
    # llvmpipe draws on the calling thread, so drawing and clearing are switched off to leave our own time.
    for owner, method in ((moderngl.VertexArray, "render"), (moderngl.Framebuffer, "clear")):
        setattr(owner, method, lambda *arguments, **options: None)
    with offscreen_renderer().gpu.ctx:
        for name in PAPER_SIZED:
            print(f"Python's own time in a frame of {name}: {milliseconds_outside_gl(name):.2f} ms")


if __name__ == "__main__":
    main()
