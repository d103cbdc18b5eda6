"""The keys of a scene file."""

from difflib import get_close_matches
from typing import Annotated, Any, Self

from pydantic import Field, SerializeAsAny, field_validator, model_validator

from beeball.core import limits
from beeball.core.errors import BadKey
from beeball.core.settings.declaration import REQUIRED, Point, Settings, setting
from beeball.core.settings.validation import validate
from beeball.engine.ecs.clock import Clock
from beeball.engine.ecs.parameters import GroupParameters
from beeball.engine.ecs.solid import Solid
from beeball.engine.ecs.space import Bound, Space
from beeball.models import find_model
from beeball.scenes.catalogue import Family
from beeball.scenes.schema.challenge import Challenge
from beeball.scenes.schema.cues import Cue, Expectation
from beeball.scenes.schema.hive import HIVE, hive_at
from beeball.scenes.schema.unset import with_unset_as_none
from beeball.scenes.schema.view import RESERVED_TARGETS, Shot, ViewSettings

Side = Annotated[float, Field(ge=0.001, le=limits.WORLD_SIZE)]
MAX_SEED = 2**63 - 1


class WorldSettings(Settings):
    size: tuple[Side, Side, Side] = setting((40.0, 40.0, 40.0), "The box, centred on the origin", unit="units")
    bounds: tuple[Bound, Bound, Bound] = setting(("periodic",) * 3, "One kind for all axes, or one for each")
    hive: Point | None = setting(None, "Where the entrance of a wooden hive is. The hive is a solid", unit="units")

    @model_validator(mode="before")
    @classmethod
    def _one_value_for_all_axes(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        single = {key: data[key] for key in ("size", "bounds") if not isinstance(data.get(key, ()), list | tuple)}
        return data | {key: [value] * 3 for key, value in single.items()}

    def space(self) -> Space:
        return Space(self.size, self.bounds)


class FileHeader(Settings):
    """The keys that scenes, playlists and studies all start with."""

    format: int = setting(1, "The version of the file format", 1, limits.FORMAT)
    title: str = setting("", "Shown at the start, and in lists")
    summary: str = setting("", "One line on what to watch")


class Scene(FileHeader):
    family: Family = setting("other", "The scene's section of the level menu")
    order: int = setting(0, "Its place in that section; scenes of the same order go by name", -1000, 1000)
    seed: int = setting(1, "With the scene, it decides the whole run", 0, MAX_SEED)
    seconds: float = setting(20.0, "Length of the playback", 0.001, limits.SECONDS, unit="s")
    start: float = setting(0.0, "Where a recording starts", 0, limits.SECONDS, unit="s")
    end: float | None = setting(
        None, "Where a recording ends; by default at `seconds`", 0.001, limits.SECONDS, unit="s"
    )
    tick_rate: float = setting(60.0, "Ticks in a second of playback", 0.1, limits.TICK_RATE, unit="1/s")
    head_start: int = setting(0, "Ticks that run before the playback starts", 0, 1_000_000, unit="ticks")
    world: WorldSettings = WorldSettings()
    groups: dict[str, SerializeAsAny[GroupParameters]] = setting(REQUIRED, "The animals, a table for each group")
    solids: dict[str, Solid] = setting({}, "Things in the animals' way, a table for each")
    view: ViewSettings = ViewSettings()
    camera: Shot = Shot()
    challenge: Challenge | None = None
    timeline: tuple[Cue, ...] = ()
    expect: tuple[Expectation, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _read_unset_keys(cls, data: Any) -> Any:
        return with_unset_as_none(cls, data) if isinstance(data, dict) else data

    @field_validator("groups", mode="before")
    @classmethod
    def _read_by_model(cls, groups: Any) -> Any:
        if not isinstance(groups, dict) or not 1 <= len(groups) <= limits.GROUPS:
            raise ValueError(f"needs from 1 to {limits.GROUPS} tables such as [groups.bees]")
        complete = [name for name, keys in groups.items() if not isinstance(keys, dict) or "model" in keys]
        for name in groups.keys() - complete:
            if close := get_close_matches(name.lower(), complete, n=1):
                raise BadKey((name,), f'unknown group "{name}". Did you mean "{close[0]}"? A new one needs a model.')
            if complete and not any("mod" in key.lower() for key in groups[name]):
                problem = (
                    f'a new group needs the key "model", such as model = "boids". The others are {", ".join(complete)}.'
                )
                raise BadKey((name, "model"), problem)
        return {name: read_group(name, keys) for name, keys in groups.items()}

    @field_validator("solids", mode="before")
    @classmethod
    def _read_each(cls, solids: Any) -> Any:
        if not isinstance(solids, dict) or len(solids) > limits.SOLIDS:
            raise ValueError(f"needs up to {limits.SOLIDS} tables such as [solids.rock]")
        return {name: _read_solid(name, keys) for name, keys in solids.items()}

    @model_validator(mode="after")
    def _starts_before_it_ends(self) -> Self:
        if self.end is not None and self.start >= self.end:
            raise BadKey("start", f"{self.start:g} s is not before end, {self.end:g} s. Lower it, or raise end.")
        return self

    def all_solids(self) -> dict[str, Solid]:
        """The `solids`, and the hive that `world.hive` places."""
        if self.world.hive is None:
            return dict(self.solids)
        bee_length = max(self.groups.values(), key=lambda group: group.count).size
        return {HIVE: hive_at(self.world.hive, bee_length), **self.solids}

    def features(self) -> frozenset[str]:
        """What decides which kernels it calls: the models that have animals, and whether it has solids or a hive."""
        models = {group.model for group in self.groups.values() if group.count}
        scenery = {"solids": self.all_solids(), "hive": self.world.hive}
        return frozenset(models | {name for name, present in scenery.items() if present})

    def clock(self) -> Clock:
        changes = [(cue.at, cue.speed, cue.over) for cue in self.timeline if cue.speed]
        return Clock(self.tick_rate, sorted(changes, key=lambda change: change[0]))


def read_group(name: str, keys: Any) -> GroupParameters:
    if isinstance(keys, GroupParameters):
        return keys
    try:
        if not name.strip() or name in RESERVED_TARGETS or {*name} & {*"./\\"} or not name.isprintable():
            raise BadKey((), 'a group cannot be called "all" or "world", nor have a dot or a slash in its name.')
        if not isinstance(keys, dict):
            raise BadKey((), f"needs a table of keys, such as [groups.{name}].")
        if not isinstance(keys.get("model"), str):
            near = next((key for key in keys if "mod" in key.lower()), "model")
            raise BadKey((near,), 'a new group needs the key "model", such as model = "boids".')
        model = find_model(keys["model"])
        own = with_unset_as_none(model.parameters, keys)
        return validate(model.parameters, {**model.defaults, **own, "model": model.name})
    except BadKey as fault:
        raise fault.under(name) from None


def _read_solid(name: str, keys: Any) -> Solid:
    try:
        if not name.strip() or "." in name:
            raise BadKey((), "a solid needs a name with no dot in it, as in [solids.rock].")
        if isinstance(keys, Solid):
            return keys
        if not isinstance(keys, dict):
            raise BadKey((), "each solid needs a named table of its own, such as [solids.rock].")
        return validate(Solid, with_unset_as_none(Solid, keys))
    except BadKey as fault:
        raise fault.under(name) from None
