"""Changes to parameters. Cues, sliders and the keyboard all become these, applied between ticks."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from beeball.engine.declaration import declarations
from beeball.engine.parameters import Parameters
from beeball.engine.validation import validate
from beeball.engine.world import World
from beeball.errors import BadKey, unknown
from beeball.scenes.cues import Cue


class Ramp(NamedTuple):
    """A number on its way to a new value."""

    start: float
    end: float
    first_tick: int
    last_tick: int
    ease: str

    def value_at(self, tick: int) -> float:
        if tick >= self.last_tick:
            return self.end
        share = eased((tick - self.first_tick) / (self.last_tick - self.first_tick), self.ease)
        value = self.start + (self.end - self.start) * share
        return round(value) if isinstance(self.end, int) else value


Ramps = dict[tuple[str, str], Ramp]  # by group and parameter


def eased(share: float, ease: str = "smooth") -> float:
    share = min(max(share, 0.0), 1.0)
    return share if ease == "linear" else share * share * (3 - 2 * share)


def in_order(timeline: Iterable[Cue]) -> list[tuple[int, Cue]]:
    """Cues by time, each with its place in the file."""
    return sorted(enumerate(timeline), key=lambda entry: entry[1].at)


def apply_changes(groups: Mapping[str, Parameters], changes: Mapping[str, Any]) -> dict[str, Parameters]:
    """The groups' parameters after `changes`, which are validated."""
    changed = dict(groups)
    for name, values in _by_group(groups, changes).items():
        try:
            changed[name] = validate(type(groups[name]), {**groups[name].model_dump(), **values})
        except BadKey as fault:
            raise fault.under("groups", name) from None
    return changed


def start_changes(world: World, ramps: Ramps, cue: Cue, ends: Mapping[str, Parameters], ticks: range) -> None:
    """Move the keys that `cue` sets to their values in `ends`, over `ticks`. Only numbers can ease."""
    for name, values in _by_group(ends, cue.set).items():
        at_once = {}
        for key in values:
            start, end = getattr(world.groups[name].parameters, key), getattr(ends[name], key)
            ramps.pop((name, key), None)
            if ticks and type(start) is type(end) and type(end) in (int, float):
                ramps[name, key] = Ramp(start, end, ticks.start, ticks.stop, cue.ease)
            else:
                at_once[key] = end
        _assign(world, name, at_once)


def advance_ramps(world: World, ramps: Ramps, tick: int) -> None:
    for (name, key), ramp in list(ramps.items()):
        _assign(world, name, {key: ramp.value_at(tick)})
        if tick >= ramp.last_tick:
            del ramps[name, key]


def _assign(world: World, name: str, values: dict[str, Any]) -> None:
    group = world.groups[name]
    group.parameters = group.parameters.changed(values)
    if "count" in values:
        world.resize(group, values["count"])


def _by_group(groups: Mapping[str, Parameters], changes: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    sorted_changes: dict[str, dict[str, Any]] = {}
    for key, value in changes.items():
        parts = key.split(".")
        if len(parts) != 3 or parts[0] != "groups":
            known = [f"groups.{name}.{key}" for name, group in groups.items() for key in declarations(group)]
            hint = unknown("key", key, known).partition(". ")[2]
            hint = f" {hint}" if hint.startswith("Did") else " Camera, colour and overlays are keys of the cue itself."
            raise BadKey(key, f"only groups.GROUP.PARAMETER can change during a run.{hint}")
        _, name, parameter = parts
        if name not in groups:
            raise BadKey(key, unknown("group", name, groups))
        declared = declarations(groups[name])
        if parameter not in declared:
            raise BadKey(key, unknown("key", parameter, declared))
        if not declared[parameter].live:
            raise BadKey(key, f"this key cannot change during a run. Set it under [groups.{name}].")
        sorted_changes.setdefault(name, {})[parameter] = value
    return sorted_changes
