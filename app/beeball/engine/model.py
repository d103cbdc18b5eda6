"""What a model gives the engine: parameters, components, systems, measures and shapes to explain it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, auto
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from beeball.engine.components import Array, Component
from beeball.engine.parameters import Parameters

if TYPE_CHECKING:
    from beeball.engine.group import Group
    from beeball.engine.space import Space
    from beeball.engine.world import World

SAMPLE_RATE = 48_000


class Stage(IntEnum):
    """A tick runs each stage for every group before the next stage. Commands land between ticks."""

    SENSE = auto()
    STEER = auto()
    MOVE = auto()
    BOUNDS = auto()
    MEASURE = auto()


class System(NamedTuple):
    """`run(world, group)` for each group that has animals; if `joint`, `run(world, groups)` once for all."""

    stage: Stage
    run: Callable[["World", Any], None]
    joint: bool = False


class State(NamedTuple):
    name: str
    colour: str


class Measure(NamedTuple):
    """A number read off a group. `read` changes nothing, and is not called on an empty group."""

    read: Callable[["World", "Group"], float]
    meaning: str
    unit: str = ""


class Shell(NamedTuple):
    """A sphere or a capsule that the `shells` overlay draws."""

    label: str
    centre: Array
    radius: float
    colour: str
    reach: tuple[float, float, float] = (0.0, 0.0, 0.0)  # from the centre to one end of a capsule's axis


class Zone(NamedTuple):
    """A range of perception that the `zones` overlay draws round one animal."""

    label: str
    radius: float
    colour: str
    field_of_view: float = 360.0  # degrees; the rest is a blind cone behind


class Controls(NamedTuple):
    """How a person takes part. It all goes through parameters, so that a take can replay it."""

    # The model has the parameters of `motion.piloting.Piloted`, and this measure is the player's score.
    score: str = ""
    # The parameters that follow the pointer's x and y on the plane z = 0.
    pointer: tuple[str, ...] = ()


# Called for consecutive spans of sound: `voice(world, group, samples)` gives (samples, 2) float32.
Voice = Callable[["World", "Group", int], Array]


@dataclass(frozen=True, eq=False)
class Model:
    name: str
    summary: str
    parameters: type[Parameters]
    spawn: Callable[["World", "Group", slice], None]  # sets up newly added rows
    systems: Sequence[System]
    defaults: Mapping[str, Any]  # for the keys that every group has, such as mesh, size and count
    states: Sequence[State] = (State("normal", "#f2c230"),)
    components: Mapping[str, Component] = field(default_factory=dict)
    measures: Mapping[str, Measure] = field(default_factory=dict)
    shells: Callable[["World", "Group"], Sequence[Shell]] = lambda world, group: ()
    zones: Callable[["World", "Group"], Sequence[Zone]] = lambda world, group: ()
    # `check(name, every group's parameters, space)` raises BadKey for what one group cannot see alone.
    check: Callable[[str, Mapping[str, Any], "Space"], None] = lambda name, groups, space: None
    controls: Controls = field(default_factory=Controls)
    voice: Callable[[], Voice] | None = None

    def __deepcopy__(self, memo: Any) -> Self:
        return self  # code, not state: checkpoints share it
