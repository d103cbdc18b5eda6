"""Reads what a model declares about how its animals move."""

import math
from typing import Any, NamedTuple

import numpy as np

from beeball.compiler.jit import rule
from beeball.engine.components import Array
from beeball.engine.group import Group
from beeball.engine.model import Mobility
from beeball.engine.world import World
from beeball.vectors import UP, Vector, add_scaled, scale, unit

_IMMOBILE = Mobility(speed=0.0, turn_rate=0.0, guided=False)
_SMALLEST = 1e-3  # body lengths: even a point is kept this far from a solid, so that it is on one side of a sheet


class Limits(NamedTuple):
    """A group's `Mobility` for a kernel: in the world's lengths, radians and ticks, with a row for each animal."""

    step: Array
    turn: Array
    radius: Array  # of the ball that stands for a body
    guided: Array
    planar: bool
    climb: float  # the sine of the steepest pitch
    turns_at_once: bool


def limits_of(world: World, group: Group) -> Limits:
    mobility = group.model.mobility(world, group) if group.model.mobility else _IMMOBILE
    span = group.tick_length(world)
    return Limits(
        step=_for_each(group, mobility.speed * span),
        turn=_for_each(group, np.minimum(mobility.turn_rate * math.radians(span), math.pi)),
        radius=_for_each(group, np.maximum(mobility.clearance, _SMALLEST) * group.parameters.size) * group.scale,
        guided=_for_each(group, mobility.guided, bool),
        planar=bool(mobility.planar),
        climb=0.0 if mobility.planar else math.sin(math.radians(mobility.steepest)),
        turns_at_once=bool(mobility.turns_at_once),
    )


def middles(group: Group) -> Array:
    """The middle of each drawn body, which lies behind its position if the group has a `pivot`."""
    p = group.parameters
    return (
        group.position - group.forward * (p.pivot * p.size * group.scale[:, None]) if p.pivot else group.position.copy()
    )


@rule
def no_steeper(direction: Vector, climb: float, course: Vector) -> Vector:
    """Level a unit vector until the sine of its pitch is within `climb`. A vertical one takes `course`'s bearing."""
    if abs(direction[1]) <= climb:
        return direction
    bearing = unit((direction[0], 0.0, direction[2]), unit((course[0], 0.0, course[2]), (1.0, 0.0, 0.0)))
    return add_scaled(scale(bearing, math.sqrt(1.0 - climb * climb)), UP, math.copysign(climb, direction[1]))


def _for_each(group: Group, value: Any, dtype: type = float) -> Array:
    column: Array = np.empty(len(group), dtype)
    column[:] = value
    return column
