"""What a bee knows of the hornets, and how that takes it into the attack and out again."""

import math
from typing import Any, NamedTuple

import numpy as np

from beeball.compiler.jit import kernel, rule
from beeball.engine.components import Array
from beeball.engine.world import World
from beeball.models.honeybee.body import easing, roll_of
from beeball.models.honeybee.parameters import HORNET
from beeball.models.honeybee.table import (
    APPROACH,
    BALL,
    DEAD,
    GUARDING,
    LEAVING,
    NORMAL,
    Bees,
    is_swarming,
)
from beeball.motion.chance import uniform
from beeball.motion.frames import pitch_of
from beeball.vectors import ZERO, clamp, length, nearest_image, read, subtract, write

_ARMS_LENGTH = 1.5  # a bee that falls this far outside the ball has lost its hold
_RESTING_HEAT = 30.0  # °C
_SURFACE_COOLING = 0.3  # share of the core's excess heat that is lost by the outer shell
_COOLING_SECONDS = 0.8


class Threats(NamedTuple):
    """Every hornet in the world, as it was at the start of the tick."""

    position: Array
    velocity: Array
    heat: Array
    state: Array

    @classmethod
    def of(cls, world: World) -> "Threats":
        if not (groups := world.groups_of(HORNET)):
            return cls(np.zeros((0, 3)), np.zeros((0, 3)), np.zeros(0, np.float32), np.zeros(0, np.int8))
        return cls(*(np.concatenate([getattr(group, column) for group in groups]) for column in cls._fields))


@kernel
def notice(p: Any, bees: Bees, threats: Threats, outer: float, period: Array, key: int, dt: float) -> None:
    guards_near = np.zeros(len(threats.state), np.int64)
    attack_is_on = False
    for me in range(len(bees.id)):
        _find_hornet(bees, me, threats, period)
        attack_is_on |= bees.state[me] in (APPROACH, BALL)
        if bees.state[me] == GUARDING and bees.quarry[me] >= 0:
            guards_near[bees.quarry[me]] += length(read(bees.to_hornet, me)) < p.strike_radius

    for me in range(len(bees.id)):
        state, quarry, distance = bees.state[me], bees.quarry[me], length(read(bees.to_hornet, me))
        if state == LEAVING and _has_left(p, bees, me):
            state = GUARDING if p.guard else NORMAL
        if quarry < 0:
            state = LEAVING if state in (APPROACH, BALL) else state
        elif state in (APPROACH, BALL):
            state = BALL if distance <= outer + _ARMS_LENGTH * (state == BALL) else APPROACH
        else:
            strikes = guards_near[quarry] >= p.quorum and distance < p.strike_radius
            recruited = attack_is_on and uniform(key, bees.id[me], 0) < p.recruitment * dt
            if recruited or (strikes if p.guard else distance < p.alarm_radius):
                state = APPROACH
        if is_swarming(bees.state[me]) and not is_swarming(state):
            bees.slide[me, 0] = bees.slide[me, 1] = bees.swerve[me] = 0.0
        bees.state[me] = state

        heat = _heat_in_ball(p, threats.heat[quarry], distance, outer) if state == BALL else _RESTING_HEAT
        bees.heat[me] += (heat - bees.heat[me]) * easing(dt, _COOLING_SECONDS)


@rule
def _find_hornet(bees: Bees, me: int, threats: Threats, period: Array) -> None:
    """The nearest living hornet is the quarry. Failing one, N points to a dead one, which is given room."""
    quarry, to_hornet, least = -1, ZERO, math.inf
    for hornet in range(len(threats.state)):
        offset = nearest_image(subtract(read(threats.position, hornet), read(bees.position, me)), period)
        alive = threats.state[hornet] != DEAD
        if (alive and quarry < 0) or (length(offset) < least and (alive or quarry < 0)):
            quarry, to_hornet, least = hornet if alive else -1, offset, length(offset)
    bees.quarry[me] = quarry
    write(bees.to_hornet, me, to_hornet)


@rule
def _has_left(p: Any, bees: Bees, me: int) -> bool:
    """Up to speed, and back within the caps of swarm flight."""
    forward, up = read(bees.forward, me), read(bees.up, me)
    level = abs(pitch_of(forward)) <= math.radians(p.max_pitch) + 1e-9
    return bees.pace[me] >= 1.0 and level and abs(roll_of(forward, up)) <= math.radians(p.max_bank) + 1e-9


@rule
def _heat_in_ball(p: Any, core: float, distance: float, outer: float) -> float:
    depth = clamp((distance - p.hornet_radius) / max(outer - p.hornet_radius, 1e-6), 0.0, 1.0)
    return _RESTING_HEAT + max(core - _RESTING_HEAT, 0.0) * (1.0 - _SURFACE_COOLING * depth)
