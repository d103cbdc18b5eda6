"""The main loop. The window, recordings and tests all use it, and differ only in where their time comes from."""

import copy
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from beeball.core.errors import BadInput, BadKey, unknown
from beeball.core.jit.sharing import expect
from beeball.engine.ecs.parameters import GroupParameters
from beeball.engine.ecs.schedule import run_tick
from beeball.engine.ecs.world import World
from beeball.engine.measures import measures_of
from beeball.models import model_of
from beeball.playback.camera.follow import Subject
from beeball.playback.challenge import Progress, judge
from beeball.playback.history import History, HistoryData, Sample
from beeball.playback.tweens import Tweens, advance_tweens, start_changes
from beeball.scenes.schema import timeline
from beeball.scenes.schema.checks import check_together, measure_names
from beeball.scenes.schema.cues import Cue
from beeball.scenes.schema.live_parameters import LiveParameters
from beeball.scenes.schema.scene import Scene

_SAMPLES_PER_SECOND = 6  # of the measures that are shown


@dataclass
class RunState(HistoryData):
    """All that changes during a run. A copy of it is a checkpoint."""

    world: World
    tick: int = 0  # 0 when the playback starts; `World.tick` also counts the head start
    tweens: Tweens = field(default_factory=dict)
    progress: Progress = field(default_factory=Progress)  # in the scene's challenge, if it has one
    fired: dict[int, float] = field(default_factory=dict)  # when each conditional cue's condition came true


def sampling_interval(scene: Scene) -> int:
    """The ticks between samples of the measures that are shown, and between tests of the cues' conditions."""
    return max(1, round(math.floor(scene.clock().ticks_at(scene.seconds)) / (scene.seconds * _SAMPLES_PER_SECOND)))


class Playback:
    """Runs a scene one tick at a time, and applies its commands between ticks."""

    def __init__(self, scene: Scene, start: RunState | None = None) -> None:
        """`start` is a checkpoint of this scene at tick 0, which spares running its head start again."""
        expect(scene.features())
        self.clock = scene.clock()
        self.live_cues: list[Cue] = []  # what `command` was given, in order
        self._sample_every = sampling_interval(scene)
        self._measures = {name: measures_of(model_of(group)) for name, group in scene.groups.items()}
        self.history = History()
        self.present(scene)

        self._commands: dict[int, list[tuple[Cue, LiveParameters]]] = defaultdict(list)
        targets = LiveParameters.of(scene)
        for _, cue in timeline.in_order(scene.timeline):
            if cue.set:
                targets = targets.after(cue.set)
                self._commands[self.clock.nearest_tick(cue.at)].append((cue, targets))
        if start:
            self.restore(start)
        else:
            self.restart()

    def present(self, scene: Scene) -> None:
        """Adopt a scene's length, shots and conditional cues. It must have the same run as the present one."""
        self.scene = scene
        self.last_tick = math.floor(self.clock.ticks_at(scene.seconds))
        self._conditional_cues = {index: cue for index, cue in enumerate(scene.timeline) if cue.when}
        self.history.keep_for(scene)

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
        world = World(scene.world.space(), scene.seed, scene.tick_rate, solids=scene.all_solids())
        self.state = RunState(world, tick=-scene.head_start)
        self._add_missing_groups()
        self._between_ticks()
        self.run_to(0)

    def run_to(self, tick: int) -> None:
        while self.tick < tick:
            self.step()

    def step(self) -> None:
        run_tick(self.world)
        self.state.tick += 1
        self._between_ticks()

    def command(self, changes: Mapping[str, Any], over: float = 0.0) -> None:
        """Change keys now, and remember it as a cue so that a replay does the same at this tick."""
        cue = Cue(at=round(float(self.time), 9), set=dict(changes), over=over, ease="linear" if over else "smooth")
        targets = self.checked_targets(cue.set)
        self._forget_live_cues_after(self.tick)
        self.live_cues.append(cue)
        self._commands[self.tick].append((cue, targets))
        self._start(cue, targets)

    def checked_targets(self, changes: Mapping[str, Any]) -> LiveParameters:
        """The parameters as a command would leave them. Raises BadInput if they would not be valid."""
        targets = LiveParameters.now_in(self.world).after(changes)
        check_together(targets, self.world.space)
        return targets

    def check_later_cues(self, changes: Mapping[str, Any]) -> None:
        """Refuse a change that one of the scene's own cues would later turn into an impossible set of values."""
        targets = LiveParameters.now_in(self.world).after(changes)
        touched = targets.by_owner(changes).keys()
        for _, cue in timeline.in_order(self.scene.timeline):
            if cue.at + cue.over > self.time and touched & targets.by_owner(cue.set).keys():
                try:
                    targets = targets.after(cue.set)
                except BadKey as error:
                    raise BadInput(f"That clashes with the scene's cue at {cue.at:g} s, after which {error}") from None

    def add_group(self, name: str, parameters: GroupParameters) -> None:
        """Add a group that counts as having been empty so far. A command can then give it animals."""
        self.scene = self.scene.model_copy(update={"groups": {**self.scene.groups, name: parameters}})
        self._add_missing_groups()

    def follow(self, subject: Subject) -> None:
        """Start following another subject for the camera."""
        self.history.follow(self.state, self.world, subject)

    def watch(self, measures: Iterable[str], checkpoints: Collection[RunState] = ()) -> None:
        """Start sampling more measures, for a chart or a readout. Their past is sampled from any `checkpoints`."""
        for name in measures:
            self.history.watched.add(name)
            if name not in self.state.samples:
                for state in (*(earlier for earlier in checkpoints if earlier.tick < self.tick), self.state):
                    sample = Sample(float(self.clock.time_at(state.tick)), self._read(name, state.world))
                    self.history.add_sample(self.state, name, sample)

    def measure(self, name: str) -> float:
        """The value of GROUP.MEASURE now, or NaN where there is nothing to measure."""
        return self._read(name, self.world)

    def _read(self, name: str, world: World) -> float:
        group_name, _, key = name.rpartition(".")
        if key not in self._measures.get(group_name, ()):
            raise BadInput(unknown("measure", name, measure_names(self.scene)))
        group = world.groups.get(group_name)
        if not group:
            return 0.0 if key == "count" else math.nan
        return float(self._measures[group_name][key].read(world, group))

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
                model = model_of(parameters)
                self.world.add_group(name, model, parameters)
                self._measures[name] = measures_of(model)

    def _forget_live_cues_after(self, tick: int) -> None:
        """After a rewind, a new command discards the commands that came later."""
        while self.live_cues and (later := self.clock.nearest_tick(self.live_cues[-1].at)) > tick:
            self.live_cues.pop()
            self._commands[later].pop()

    def _start(self, cue: Cue, targets: LiveParameters) -> None:
        ticks = range(self.tick, self.clock.nearest_tick(cue.at + cue.over))
        start_changes(self.world, self.state.tweens, cue, targets, ticks)
        self.world.settle()

    def _between_ticks(self) -> None:
        if self.state.tweens:
            advance_tweens(self.world, self.state.tweens, self.tick)
            self.world.settle()
        for cue, targets in self._commands.get(self.tick, ()):
            self._start(cue, targets)
        self.history.record_motion(self.state, self.world, self.tick)
        if self.tick >= 0 and (challenge := self.scene.challenge):
            is_end = self.tick >= self.last_tick
            self.state.progress = judge(challenge, self.state.progress, self.measure, float(self.time), is_end)
        if self.tick >= 0 and self.tick % self._sample_every == 0:
            now = float(self.time)
            self.state.speed = self.clock.speed_at(now)
            self.history.sample(self.state, self.world, now, self.measure)
            self._fire_conditional_cues(now)

    def _fire_conditional_cues(self, now: float) -> None:
        state = self.state
        for index, cue in self._conditional_cues.items():
            is_waiting = index not in state.fired and now >= cue.at
            if is_waiting and cue.when and cue.when.holds_for(self.measure(cue.when.measure)):
                state.fired[index] = now
