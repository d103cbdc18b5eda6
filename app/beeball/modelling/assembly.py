"""Makes a model that the engine runs out of one that a user has defined."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from beeball.engine.components import Component
from beeball.engine.group import Group
from beeball.engine.model import Measure, Mobility, Model, Stage, State, System
from beeball.engine.world import World
from beeball.modelling import definition
from beeball.modelling.mistakes import OwnFunction
from beeball.modelling.tools import unit
from beeball.motion import placing
from beeball.motion.bounds import KEEP_IN_BOUNDS, keep_in_bounds
from beeball.motion.frames import level
from beeball.motion.moving import FOLLOW_WISH
from beeball.motion.surroundings import SURROUNDINGS

if TYPE_CHECKING:
    from beeball.modelling.files import ModelFile


@dataclass(frozen=True, eq=False)
class OwnModel(Model):
    scene: Mapping[str, Any] = field(default_factory=dict)
    file: "ModelFile | None" = None  # None for one that was defined in a script or a notebook


def assemble(defined: definition.Model, file: "ModelFile | None" = None) -> OwnModel:
    rules = [OwnFunction(rule) for rule in defined.rules]
    start = OwnFunction(defined.start) if defined.start else None

    def spawn(world: World, animals: Group, rows: slice) -> None:
        _scatter(world, animals, rows)
        if start:
            start.change(world, animals, rows)
            _straighten_headings(animals)
            level(animals.forward[rows], animals.up[rows])
            keep_in_bounds(world, animals)
        animals.velocity[rows] = animals.forward[rows] * _mobility(world, animals).speed[rows, None]  # type: ignore[index]

    def steer(world: World, animals: Group) -> None:
        animals.wish[:] = sum(rule.pull(world, animals) for rule in rules)
        _straighten_headings(animals)

    updates = [System(Stage.SENSE, OwnFunction(update).change) for update in defined.updates]
    # A class of its own, because two models may share their parameters.
    parameters: Any = type(defined.parameters.__name__, (defined.parameters,), {"__module__": __name__})
    parameters.own_model = OwnModel(
        name=defined.name,
        summary="",
        source=defined.source,
        parameters=parameters,
        defaults=dict(defined.defaults),
        spawn=spawn,
        systems=[*updates, System(Stage.STEER, steer), *SURROUNDINGS, FOLLOW_WISH, KEEP_IN_BOUNDS],
        mobility=_mobility,
        states=[State(*state) for state in defined.states.items()] or Model.states,
        components={"pace": Component(start=1), **{name: _column(value) for name, value in defined.columns.items()}},
        measures={
            read.__name__: Measure(OwnFunction(read).number, inspect.getdoc(read) or "") for read in defined.measures
        },
        scene=defined.scene,
        file=file,
    )
    return parameters.own_model


def _mobility(world: World, animals: Group) -> Mobility:
    p = animals.parameters
    return Mobility(p.speed * np.maximum(animals.pace, 0.0), p.turn_rate, p.planar)


def _column(start: Any) -> Component:
    """A start of 0 gives fractions too: a column of whole numbers would drop them in silence."""
    return Component(bool if np.asarray(start).dtype == bool else np.float64, start)


def _scatter(world: World, animals: Group, rows: slice) -> None:
    planar = animals.parameters.planar
    position = placing.in_box(world, animals, rows) * (1, not planar, 1)
    placing.place(world, animals, rows, position, placing.any_heading(world, animals, rows, planar))


def _straighten_headings(animals: Group) -> None:
    """A user's function may have left them at any length."""
    forward = unit(animals.forward * (1, not animals.parameters.planar, 1))
    animals.forward[:] = np.where(forward.any(axis=1, keepdims=True), forward, (0, 0, -1))
