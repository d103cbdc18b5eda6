"""Records which kernels the bundled scenes call as they start: `python assets/build_kernel_list.py`."""

import pkgutil
from typing import Any
from unittest.mock import patch

from beeball.core.jit import kernel_list
from beeball.core.jit.decorators import Kernel
from beeball.core.jit.kernel_list import Signature
from beeball.playback.loop import Playback
from beeball.playback.snapshot import SnapshotSource
from beeball.render.offscreen import render
from beeball.render.settings import tiers
from beeball.scenes.catalogue import catalogue
from beeball.scenes.loading.scene import load_scene
from beeball.scenes.schema.scene import Scene

_TICKS = 3


def calls_of(scene: Scene) -> list[tuple[str, Signature]]:
    """The kernels that its first ticks and a picture call, each with its signature."""
    calls: dict[tuple[str, Signature], None] = {}
    run = Kernel.__call__

    def note_and_run(kernel: Any, *arguments: Any) -> Any:
        calls[f"{kernel.py_func.__module__}:{kernel.__name__}", tuple(map(kernel.typeof_pyval, arguments))] = None
        return run(kernel, *arguments)

    with patch.object(Kernel, "__call__", note_and_run):
        playback = Playback(scene.model_copy(update={"head_start": _TICKS}))
        render([SnapshotSource(playback).at(playback.time)], (64, 36), tiers()["draft"])
    return list(calls)


def main() -> None:
    """A kind of scene gets the calls that at least half of its scenes make, the smallest kernel first."""
    kinds: dict[frozenset[str], list[list[tuple[str, Signature]]]] = {}
    for scene in (load_scene(entry.name).scene for entry in catalogue() if entry.is_scene):
        kinds.setdefault(scene.features(), []).append(calls_of(scene))
    kernel_list.write({features: _usual(runs) for features, runs in kinds.items()})


def _usual(runs: list[list[tuple[str, Signature]]]) -> list[tuple[str, Signature]]:
    every = dict.fromkeys(call for run in runs for call in run)
    usual = (call for call in every if 2 * sum(call in run for run in runs) >= len(runs))
    return sorted(usual, key=lambda call: _size(pkgutil.resolve_name(call[0])))


def _size(kernel: Any) -> int:
    """The length of its bytecode, with that of every function that is compiled into it."""
    functions = [kernel.py_func]
    for function in functions:
        used = (function.__globals__.get(name) for name in function.__code__.co_names)
        functions += {each.py_func for each in used if hasattr(each, "py_func")} - {*functions}
    return sum(len(function.__code__.co_code) for function in functions)


if __name__ == "__main__":
    main()
