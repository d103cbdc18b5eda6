"""`record`."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Annotated

import typer

from beeball import limits
from beeball.cli import options, pictures
from beeball.cli.progress import progress
from beeball.errors import BadInput
from beeball.files.output import check_output

_BROADCAST_RATES = {23.976: Fraction(24000, 1001), 29.97: Fraction(30000, 1001), 59.94: Fraction(60000, 1001)}


def record(
    scene: options.SceneName,
    output: pictures.Output,
    size: pictures.FrameSize = "1280x720",
    fps: Annotated[float, typer.Option("--fps", metavar="N", help="Frames a second.")] = 30,
    quality: pictures.Quality = "standard",
    start: Annotated[float, typer.Option(metavar="S", help="Where in the scene to start.")] = 0,
    seconds: options.Seconds = None,
    transparent: pictures.Transparent = False,
    seed: options.Seed = None,
    assignments: options.Assignments = None,
    force: options.Force = False,
) -> None:
    """Record a scene or playlist as mp4, webm, mov, gif or numbered png files. No display is needed."""
    from beeball.engine.clock import exact
    from beeball.export import recording
    from beeball.render.settings import find_tier

    options.check_time("--start", start)
    options.check_time("--seconds", seconds)
    if not 1 <= fps <= limits.FRAME_RATE:
        raise BadInput(f"--fps {fps:g} is out of range. Allowed: 1 to {limits.FRAME_RATE}.")
    frame_size, tier = pictures.parse_size(size), find_tier(quality)
    rate = _BROADCAST_RATES.get(fps, Fraction(fps).limit_denominator(1000))
    check_output(output, recording.EXTENSIONS, force or output.suffix.lower() == ".png")
    playlist = options.open_playlist(scene, seed, assignments)
    if seconds is None and start >= playlist.seconds:
        raise BadInput(f"--start {start:g} is past the end, {float(playlist.seconds):g} s. Lower it, or add --seconds.")
    frames = round((playlist.seconds - exact(start) if seconds is None else exact(seconds)) * rate)
    if not frames:
        raise BadInput(f"That is less than one frame at {fps:g} frames a second. Raise --seconds.")
    job = recording.checked(recording.Job(output, frame_size, rate, tier, exact(start), frames, transparent), force)

    pictures.warn_of_wait(start)
    with _between_frames() as interrupted, progress(playlist.name, frames, "frames") as advance:

        def keep_going() -> bool:
            advance()
            return not interrupted()

        recorded = recording.record(playlist, job, keep_going)
    print(recorded.path)
    if recorded.frames < frames:
        typer.echo(f"Interrupted: {recorded.path} holds the first {recorded.frames} of {frames} frames.", err=True)
        raise typer.Exit(130)


@contextmanager
def _between_frames() -> Iterator[Callable[[], bool]]:
    """Holds Ctrl-C back until the frame in hand is done, so that the video can be closed properly."""
    asked = threading.Event()
    rolling = False

    def note(*_: object) -> None:
        if not rolling:  # there is nothing to save yet
            raise KeyboardInterrupt
        asked.set()

    def interrupted() -> bool:
        nonlocal rolling
        rolling = True
        return asked.is_set()

    before = signal.signal(signal.SIGINT, note)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, before)
