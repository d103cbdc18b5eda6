"""The one loop. The window, the recorder and tests differ only in where their time comes from."""

import copy
import math
from collections import defaultdict, deque
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from beeball.engine.components import Array
from beeball.engine.model import Measure
from beeball.engine.parameters import Parameters
from beeball.engine.schedule import run_tick
from beeball.engine.world import World
from beeball.errors import BadInput, BadKey, Diverged, unknown
from beeball.models import find_model
from beeball.motion.measures import measures_of
from beeball.playback.camera import subject_of
from beeball.playback.tracking import CENTRE, Subject, update_track
from beeball.playback.trails import PATH_SAMPLES, Trail
from beeball.scenes import timeline
from beeball.scenes.checks import check_groups, measure_names
from beeball.scenes.cues import Cue
from beeball.scenes.schema import Scene
from beeball.scenes.view import View

_SAMPLES_A_SECOND = 6  # of the measures that are shown
_SAMPLES_KEPT = 1800
_ONE_OF_STATE = np.zeros(1, np.uint8)


@dataclass
class RunState:
    """All that changes during a run. A copy of it is a checkpoint."""

    world: World
    tick: int = 0
    speed: float = 1.0  # of the playback, when the measures were last sampled
    ramps: timeline.Ramps = field(default_factory=dict)
    fired: dict[int, float] = field(default_factory=dict)  # when each waiting cue's condition came true
    tracks: dict[Subject, Array | None] = field(default_factory=dict)
    trails: dict[str, Trail] = field(default_factory=dict)
    paths: dict[str, Trail] = field(default_factory=dict)
    states_seen: dict[str, dict[int, float]] = field(default_factory=dict)  # when each was last in use
    history: dict[str, deque[tuple[float, float]]] = field(default_factory=dict)


class Playback:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        cues = timeline.in_order(scene.timeline)
        self.clock = scene.clock()
        self.last_tick = math.floor(self.clock.ticks_at(scene.seconds))
        self.live_cues: list[Cue] = []  # what `command` was given, in order
        self._waiting = {index: cue for index, cue in cues if cue.when}
        self._sample_every = max(1, round(self.last_tick / (scene.seconds * _SAMPLES_A_SECOND)))
        self._measures = dict[str, dict[str, Measure]]()
        tables: list[View | Cue] = [scene.view, *scene.timeline]
        self.watched = {name for table in tables for name in (*(table.plot or ()), *(table.readouts or ()))}
        shots = [scene.camera, *(cue.camera for cue in scene.timeline if cue.camera)]
        self.subjects = {subject for shot in shots if (subject := subject_of(shot))}

        self._commands: dict[int, list[tuple[Cue, Mapping[str, Any]]]] = defaultdict(list)
        groups = scene.groups
        for _, cue in cues:
            if cue.set:
                groups = timeline.apply_changes(groups, cue.set)
                self._commands[self.clock.nearest_tick(cue.at)].append((cue, groups))
        self.restart()

    @property
    def world(self) -> World:
        return self.state.world

    @property
    def tick(self) -> int:
        return self.state.tick

    @property
    def time(self) -> Fraction:
        return self.clock.time_at(self.tick)

    def restart(self) -> None:
        scene = self.scene
        self.state = RunState(World(scene.world.space(), scene.seed, scene.tick_rate), tick=-scene.head_start)
        self._add_missing_groups()
        self._between_ticks()
        self.run_to(0)

    def run_to(self, tick: int) -> None:
        while self.tick < tick:
            self.step()

    def step(self) -> None:
        run_tick(self.world)
        self.state.tick += 1
        for name, group in self.world.groups.items():
            if not math.isfinite(group.position.sum()):
                remedy = "Lower the weights or speeds that were raised."
                raise Diverged(f'The group "{name}" left all finite positions at tick {self.tick}. {remedy}')
        self._between_ticks()

    def command(self, changes: Mapping[str, Any]) -> None:
        """Change parameters now, and remember it as a cue so that a replay does the same at this tick."""
        cue = Cue(at=round(float(self.time), 9), set=dict(changes))
        groups = timeline.apply_changes({name: group.parameters for name, group in self.world.groups.items()}, cue.set)
        check_groups(groups, self.world.space)
        self._forget_live_cues_after(self.tick)
        self.live_cues.append(cue)
        self._commands[self.tick].append((cue, groups))
        self._start(cue, groups)

    def check_later_cues(self, changes: Mapping[str, Any]) -> None:
        """Refuse a change that one of the scene's own cues would later turn into an impossible set of values."""
        groups = timeline.apply_changes({name: group.parameters for name, group in self.world.groups.items()}, changes)
        touched = {key.split(".")[1] for key in changes}
        for _, cue in timeline.in_order(self.scene.timeline):
            if cue.at + cue.over > self.time and touched & {key.split(".")[1] for key in cue.set}:
                try:
                    groups = timeline.apply_changes(groups, cue.set)
                except BadKey as fault:
                    raise BadInput(f"That clashes with the scene's cue at {cue.at:g} s, after which {fault}") from None

    def add_group(self, name: str, parameters: Parameters) -> None:
        """Add a group that has been empty all along. A command can then give it animals."""
        self.scene = self.scene.model_copy(update={"groups": {**self.scene.groups, name: parameters}})
        self._add_missing_groups()

    def follow(self, subject: Subject) -> None:
        """Start tracking another subject for the camera."""
        self.subjects.add(subject)
        if self.state.tracks.get(subject) is None:
            self.state.tracks[subject] = update_track(self.world, subject, None)

    def measure(self, name: str) -> float:
        """NaN where there is nothing to measure."""
        group_name, _, key = name.rpartition(".")
        if key not in self._measures.get(group_name, ()):
            raise BadInput(unknown("measure", name, measure_names(self.scene)))
        group = self.world.groups[group_name]
        if not len(group):
            return 0.0 if key == "count" else math.nan
        return float(self._measures[group_name][key].read(self.world, group))

    def measures(self) -> dict[str, float]:
        return {name: self.measure(name) for name in measure_names(self.scene)}

    def unit_of(self, name: str) -> str:
        group_name, _, key = name.rpartition(".")
        return self._measures[group_name][key].unit

    def checkpoint(self) -> RunState:
        return copy.deepcopy(self.state)

    def restore(self, checkpoint: RunState) -> None:
        self.state = copy.deepcopy(checkpoint)
        self._add_missing_groups()

    def _add_missing_groups(self) -> None:
        for name, parameters in self.scene.groups.items():
            if name not in self.world.groups:
                self.world.add_group(name, model := find_model(parameters.model), parameters)
                self._measures[name] = measures_of(model)

    def _forget_live_cues_after(self, tick: int) -> None:
        """A command given after going back in time starts a new future."""
        while self.live_cues and (later := self.clock.nearest_tick(self.live_cues[-1].at)) > tick:
            self.live_cues.pop()
            self._commands[later].pop()

    def _start(self, cue: Cue, ends: Mapping[str, Any]) -> None:
        ticks = range(self.tick, self.clock.nearest_tick(cue.at + cue.over))
        timeline.start_changes(self.world, self.state.ramps, cue, ends, ticks)

    def _between_ticks(self) -> None:
        timeline.advance_ramps(self.world, self.state.ramps, self.tick)
        for cue, ends in self._commands.get(self.tick, ()):
            self._start(cue, ends)
        self._record_motion()
        if self.tick >= 0 and self.tick % self._sample_every == 0:
            self._sample_measures()

    def _record_motion(self) -> None:
        state, world = self.state, self.world
        with_paths = {Subject(name) for name, group in world.groups.items() if group.parameters.path_seconds}
        state.tracks = {
            subject: update_track(world, subject, state.tracks.get(subject), state.speed)
            for subject in self.subjects | with_paths
        }
        for name, group in world.groups.items():
            look = group.parameters
            if trail := self._trail(state.trails, name, min(look.trails, len(group)), look.trail_seconds):
                trail.record(self.tick, group.position, group.state, group.jumps)
            track = state.tracks.get(Subject(name))
            path = self._trail(state.paths, name, int(track is not None), look.path_seconds, PATH_SAMPLES)
            if path and track is not None:
                path.record(self.tick, track[CENTRE][None], _ONE_OF_STATE, _ONE_OF_STATE)

    def _trail(self, trails: dict[str, Trail], name: str, animals: int, seconds: float, *samples: int) -> Trail | None:
        """The group's trail, made anew if its settings have changed."""
        ticks = seconds * self.scene.tick_rate
        if not animals or not ticks:
            trails.pop(name, None)
        elif name not in trails or (trails[name].animals, trails[name].ticks) != (animals, ticks):
            trails[name] = Trail(animals, ticks, *samples)
        return trails.get(name)

    def _sample_measures(self) -> None:
        state, now = self.state, float(self.time)
        state.speed = self.clock.speed_at(now)
        for name, group in self.world.groups.items():
            in_use = np.flatnonzero(np.bincount(group.state)).tolist() if len(group.model.states) > 1 else ()
            state.states_seen.setdefault(name, {}).update(dict.fromkeys(in_use, now))
        for name in self.watched:
            state.history.setdefault(name, deque(maxlen=_SAMPLES_KEPT)).append((now, self.measure(name)))
        for index, cue in self._waiting.items():
            if (
                cue.when
                and index not in state.fired
                and now >= cue.at
                and cue.when.holds_for(self.measure(cue.when.measure))
            ):
                state.fired[index] = now
