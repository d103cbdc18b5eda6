"""On a first start, a process of low priority runs each level for a moment, so that opening one is quick."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from beeball.core import paths
from beeball.core.processes import start_module

_FEW_ANIMALS = 30  # enough to call every kernel


@contextmanager
def compiling_ahead() -> Iterator[None]:
    process = None if marker_file().exists() else start_module(__name__, BEEBALL_THREADS="1")
    try:
        yield
    finally:
        if process:
            process.terminate()
            process.wait()


def marker_file() -> Path:
    """The file whose presence says that every level has been compiled for this version of the source."""
    newest = max(source.stat().st_mtime_ns for source in paths.PACKAGE.rglob("*.py"))
    return paths.cache_folder() / f"compiled-{newest}"


def _compile_every_level() -> None:
    from beeball.playback.loop import Playback  # all of these are imported here, so that the window does not wait
    from beeball.scenes.catalogue import catalogue
    from beeball.scenes.loading.scene import load_scene

    for scene in (load_scene(entry.name).scene for entry in catalogue() if entry.is_scene):
        groups = {key: group.changed({"count": min(group.count, _FEW_ANIMALS)}) for key, group in scene.groups.items()}
        playback = Playback(scene.model_copy(update={"groups": groups, "head_start": 0}))
        playback.run_to(3)
        playback.measures()
    marker_file().touch()


if __name__ == "__main__":
    from beeball.window.platform.os_specific import lower_own_priority

    lower_own_priority()
    _compile_every_level()
