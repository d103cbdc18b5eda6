"""The Python interface: play a scene, read its animals and measures, and draw it."""

import math
from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

from beeball import limits
from beeball.engine.clock import exact
from beeball.engine.components import Array
from beeball.engine.group import Group
from beeball.errors import BadInput
from beeball.playback.loop import Playback
from beeball.playback.snapshot import Snapshots
from beeball.scenes.loading import load_scene
from beeball.scenes.schema import Scene


def load(scene: str | Path, seed: int | None = None, overrides: Mapping[str, Any] | None = None) -> "Show":
    """Open a bundled scene by name, or a scene file. `overrides` maps dotted scene keys to values."""
    return Show(load_scene(scene, seed, overrides).scene)


class Show:
    """A scene being played. `load` makes one."""

    def __init__(self, scene: Scene) -> None:
        self._playback = Playback(scene)
        self._snapshots = Snapshots(self._playback)
        self._time = Fraction(0)

    @property
    def time(self) -> float:
        """Seconds of playback so far."""
        return float(self._time)

    @property
    def tick(self) -> int:
        return self._playback.tick

    @property
    def groups(self) -> Mapping[str, Group]:
        """Each has `id`, `position`, `forward`, `up`, `velocity`, `state` and `state_names`."""
        return self._playback.world.groups

    def advance(self, seconds: float | None = None, *, ticks: int | None = None) -> None:
        """Play on, by seconds of playback or by ticks. Many small steps end exactly where one large one does."""
        playback = self._playback
        if seconds is not None and ticks is None and 0 <= seconds <= limits.SECONDS:
            self._time += exact(seconds)
            playback.run_to(math.floor(playback.clock.ticks_at(self._time)))
        elif ticks is not None and seconds is None and ticks >= 0:
            playback.run_to(playback.tick + ticks)
            self._time = playback.time
        else:
            raise BadInput(f"advance needs either seconds, from 0 to {limits.SECONDS:g}, or ticks, 0 or more.")

    def restart(self) -> None:
        self._playback.restart()
        self._time = Fraction(0)

    def measure(self, name: str) -> float:
        """One measure, named GROUP.MEASURE."""
        return self._playback.measure(name)

    def measures(self) -> dict[str, float]:
        return self._playback.measures()

    def render(self, size: tuple[int, int] = (1280, 720), quality: str = "standard") -> Array:
        """The current tick as (height, width, 3) uint8. Only this call needs GL."""
        from beeball.render.offscreen import offscreen_renderer, render
        from beeball.render.settings import check_size, find_tier

        check_size(size)
        tier = find_tier(quality)
        offscreen_renderer().look_again()
        return render([self._snapshots.now(self._time)], (int(size[0]), int(size[1])), tier)[..., :3].copy()
