"""One scene being played by a person: its time, its changes and its past. No GL is needed."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from time import perf_counter
from typing import Any

from beeball import limits
from beeball.engine.declaration import declarations
from beeball.engine.parameters import Parameters
from beeball.engine.validation import validate
from beeball.errors import BadInput, Diverged
from beeball.playback.camera import subject_of
from beeball.playback.director import Direction, Director
from beeball.playback.loop import Playback
from beeball.playback.snapshot import Snapshot, Snapshots
from beeball.playback.sound import Sound
from beeball.scenes.checks import check_scene
from beeball.scenes.cues import Cue
from beeball.scenes.loading import LoadedScene
from beeball.scenes.schema import Scene
from beeball.scenes.view import BEHIND_AN_ANIMAL, VIEW_KEYS, Shot
from beeball.window.rewind import Rewind
from beeball.window.viewing import Viewing

SPEEDS = (0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0)
_IMPROVISED_EASE = 0.6  # seconds


class Session:
    def __init__(self, source: LoadedScene) -> None:
        self.source = source
        self.viewing = Viewing()
        self.paused = False
        self.speed = 1.0
        self._edits: list[tuple[int, str, Any]] = []  # tick, dotted key and value
        self.tick_seconds = 0.0
        self.pace = 1.0  # how much of the wanted speed the machine manages
        self.added: dict[str, Parameters] = {}  # groups that the scene's file does not have
        self._begin(source.scene)

    @property
    def scene(self) -> Scene:
        return self.playback.scene

    @property
    def edits(self) -> dict[str, Any]:
        """What the sliders have changed. Unlike steering, it outlasts a restart."""
        return {key: value for _, key, value in self._edits}

    @property
    def is_seeking(self) -> bool:
        return self._goal is not None

    @property
    def shown_time(self) -> Fraction:
        """Where the time bar stands."""
        return self.time if self._goal is None else self._goal

    def restart(self, edits: Mapping[str, Any] | None = None) -> None:
        """Start again, with the edits so far and any new ones. If they are refused, nothing changes."""
        merged = {**self.edits, **(edits or {})}
        data = self.source.scene.model_dump()
        data["groups"] |= {name: group.model_dump() for name, group in self.added.items()}
        for key, value in merged.items():
            *tables, name = key.split(".")
            table = data
            for part in tables:
                table = table[part]
            table[name] = value
        scene = validate(Scene, data)
        check_scene(scene)
        self._begin(scene)
        self._edits = [(0, key, value) for key, value in merged.items()]

    def _begin(self, scene: Scene) -> None:
        self.playback = playback = Playback(scene)
        self.snapshots, self.sound, self.rewind = Snapshots(playback, self._step), Sound(playback), Rewind(playback)
        self.time = self.reached = Fraction(0)
        self._goal: Fraction | None = None
        self._directed = set(playback.subjects)
        self._improvised: list[Cue] = []
        self.viewing.start_again(scene)

    def play_on(self, seconds: float, budget: float) -> None:
        """Move on by `seconds` of real time, spending about `budget` seconds on ticks at most."""
        if self._goal is not None:
            if self._run_to(self._tick_at(self._goal), budget):
                self.time, self._goal = self._goal, None
            else:
                self.time = self.playback.time
        elif not self.paused and seconds > 0:
            start = self.time
            wanted = min(start + Fraction(round(seconds * self.speed * 10**6), 10**6), Fraction(limits.SECONDS))
            self.time = wanted if self._run_to(self._tick_at(wanted), budget) else self.playback.time
            self.pace += 0.05 * ((self.time - start) / (seconds * self.speed) - self.pace)
        self.reached = max(self.reached, self.time)

    def seek(self, time: Fraction) -> None:
        """The next calls to `play_on` get there."""
        self._goal = self.playback.clock.time_at(self._tick_at(max(time, Fraction(0))))
        self.rewind.approach(self._tick_at(self._goal))
        self.time = self.playback.time

    def step(self, ticks: int) -> None:
        self.set_paused(True)
        self.seek(self.playback.clock.time_at(max(0, self._tick_at(self.shown_time) + ticks)))

    def set_paused(self, paused: bool) -> None:
        self.paused = paused
        if paused:
            self.time = self.playback.time  # on a whole tick, so that a change shows at once

    def change_speed(self, steps: int) -> None:
        self.speed = SPEEDS[min(max(SPEEDS.index(self.speed) + steps, 0), len(SPEEDS) - 1)]

    def command(self, changes: Mapping[str, Any]) -> None:
        self._goal = None
        self.playback.command(changes)
        self.rewind.note_command()
        self.reached = self.playback.time
        # What was done later than this belongs to a future that will not now happen.
        self._edits = [edit for edit in self._edits if edit[0] <= self.playback.tick]
        if self._improvised and self._improvised[-1].at > self.reached + 0.001:
            self._improvised = [cue for cue in self._improvised if cue.at <= self.reached]
            self._direct()

    def edit(self, group: str, name: str, value: Any) -> None:
        key = f"groups.{group}.{name}"
        if declarations(self.scene.groups[group])[name].live:
            self.playback.check_later_cues({key: value})
            self.command({key: value})
            self._edits.append((self.playback.tick, key, value))
        else:
            self.restart({key: value})

    def add_group(self, name: str, parameters: Parameters) -> None:
        if len(self.scene.groups) >= limits.GROUPS:
            raise BadInput(f"A scene holds at most {limits.GROUPS} kinds. Save the take, and open the level afresh.")
        self.added[name] = parameters
        self.playback.add_group(name, parameters.changed({"count": 0}))
        self.edit(name, "count", parameters.count)

    def improvise(self, shot: Shot | None = None) -> None:
        """Leave the script, whose shots and captions tell of what would have happened, and ease to `shot`.

        By default that is the opening shot. It lasts until a restart, or a change that is made before it.
        """
        now, camera = round(float(self.time), 3), shot or self.source.scene.camera.model_copy(update={"azimuth": None})
        cue = Cue(at=now, over=_IMPROVISED_EASE, camera=camera, caption="", colour=self.scene.view.colour)
        self._improvised = [*(earlier for earlier in self._improvised if earlier.at <= now), cue]
        self._direct()

    def _direct(self) -> None:
        script, fired = self.source.scene.timeline, self.playback.state.fired
        left_at = self._improvised[0].at if self._improvised else math.inf
        blank = dict.fromkeys(("camera", "title", "caption", *VIEW_KEYS))
        timeline = [
            cue if fired.get(index, math.inf if cue.when else cue.at) <= left_at else cue.model_copy(update=blank)
            for index, cue in enumerate(script)
        ]
        self.playback.scene = self.scene.model_copy(update={"timeline": (*timeline, *self._improvised)})
        self.snapshots.director = Director(self.scene)
        self._directed |= {subject for cue in self._improvised if cue.camera and (subject := subject_of(cue.camera))}

    def choose(self, key: str, value: Any) -> None:
        self.viewing.choose(float(self.time), key, value)

    def aim(self, **changes: Any) -> None:
        """Change the shot that is on screen, and keep the camera from then on."""
        framing = self.direction().framing
        shot = framing.shot.model_dump() | {"azimuth": round(framing.azimuth % 360, 2)} | changes
        self.choose("camera", validate(Shot, shot))

    def aim_afresh(self, mode: str, target: object, animal: int | None = None) -> None:
        """Frame a new subject, without the distances that suited the last."""
        behind = {"azimuth": 0.0, "elevation": 15.0} if mode in BEHIND_AN_ANIMAL else {}
        self.aim(mode=mode, target=target, animal=animal, distance=None, width=0, zoom=1, offset=(0, 0, 0), **behind)

    def direction(self) -> Direction:
        now = float(self.time)
        return self.viewing.over(self.snapshots.director.at(now, self.playback.state.fired), now)

    def snapshot(self) -> Snapshot:
        playback, direction = self.playback, self.direction()
        playback.subjects = set(self._directed)
        if subject := subject_of(direction.framing.shot):
            playback.follow(subject)
        playback.watched |= {*direction.view.plot, *direction.view.readouts}
        if playback.clock.ticks_at(self.time) == playback.tick or self.paused or self.is_seeking:
            snapshot = self.snapshots.now(self.time)
        else:
            snapshot = self.snapshots.at(self.time)
        return replace(snapshot, direction=direction)

    def _tick_at(self, time: Fraction) -> int:
        return math.floor(self.playback.clock.ticks_at(time))

    def _run_to(self, tick: int, budget: float) -> bool:
        """Whether it got there in time."""
        deadline = perf_counter() + budget
        while self.playback.tick < tick:
            self._step()
            if perf_counter() > deadline:
                break
        return self.playback.tick >= tick

    def _step(self) -> None:
        started, before = perf_counter(), self.playback.tick
        try:
            self.playback.step()
        except Diverged:
            # Pause at the last checkpoint, where the cause can still be undone.
            self.playback.restore(self.rewind.checkpoints[self.rewind.last_before(before)])
            self._goal = None
            self.set_paused(True)
            raise
        self.tick_seconds += 0.1 * (perf_counter() - started - self.tick_seconds)
        self.rewind.note_tick()
