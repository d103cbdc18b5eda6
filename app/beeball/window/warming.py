"""On a first start, compiles the other levels in the background, so that opening one does not stall the window."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from beeball import paths
from beeball.playback.loop import Playback
from beeball.scenes.catalogue import catalogue
from beeball.scenes.loading import load_scene
from beeball.window.processes import start_module

_FEW = 30  # animals: enough to call every kernel


@contextmanager
def compiling_ahead() -> Iterator[None]:
    process = None if _done_mark().exists() else start_module(__name__)
    try:
        yield
    finally:
        if process:
            process.terminate()
            process.wait()


def _done_mark() -> Path:
    newest = max(source.stat().st_mtime_ns for source in paths.PACKAGE.rglob("*.py"))
    return paths.cache_folder() / f"compiled-{newest}"


def _compile_every_level() -> None:
    if hasattr(os, "nice"):
        os.nice(19)
    for entry in catalogue():
        if not entry.playlist:
            scene = load_scene(entry.name).scene
            groups = {name: group.changed({"count": min(group.count, _FEW)}) for name, group in scene.groups.items()}
            playback = Playback(scene.model_copy(update={"groups": groups, "head_start": 0}))
            playback.run_to(3)
            playback.measures()
    _done_mark().touch()


if __name__ == "__main__":
    _compile_every_level()
