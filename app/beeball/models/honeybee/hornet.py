"""The hornet: it hangs still, hunts a swarm, raids a hive or obeys a pilot, until the bees weigh it down."""

import math
from typing import Any, NamedTuple

import numpy as np

from beeball.compiler.jit import kernel, rule
from beeball.engine.components import Array
from beeball.engine.group import Group
from beeball.engine.world import World
from beeball.models.honeybee.body import bearing, coordinate, easing, fraction, turn_within_caps
from beeball.models.honeybee.guards import entrance
from beeball.models.honeybee.parameters import BEE, HORNET
from beeball.models.honeybee.systems import lowest_height
from beeball.models.honeybee.table import (
    BALL,
    DEAD,
    FLYING,
    HELD,
    LANDING,
    SCOUTING,
    STANDING_HEIGHT,
    WALKING,
    Hornets,
)
from beeball.motion.frames import pitch_of
from beeball.motion.measures import centre
from beeball.vectors import (
    ZERO,
    Vector,
    add,
    add_scaled,
    clamp,
    length,
    nearest_image,
    read,
    scale,
    subtract,
    unit,
    write,
)

STILL, HUNT, RAID = range(3)
_BEHAVIOURS = {"still": STILL, "hunt": HUNT, "raid": RAID}

_BURDEN = 10  # this many bees halve its speed, and hold it
_CAPS = math.radians(50.0), math.radians(40.0)  # pitch and bank
_INERTIA_SECONDS = 0.2
_FALL = 9.0  # units a second
_LIFT = 1.7  # a full ball raises it this far off the floor
_DOORSTEP = 3.5  # it stops this far from the entrance
_AIM = 3.0  # 1/s: how quickly it turns to face something
_TOUCHDOWN = 0.05  # this near the floor, it has landed
_BOARD = 44.0, 30.0  # the width and depth that it scouts, in front of the entrance
_SCOUTING_HEIGHT, _SCOUTING_DESCENT = 13.0, 7.0


class Ground(NamedTuple):
    door: Vector  # the entrance, at the height of a standing hornet's centre
    lowest: float
    size: Array
    period: Array


class Intent(NamedTuple):
    state: int
    velocity: Vector
    yaw: float
    pitch: float


def weigh(world: World, hornets: Group) -> None:
    """Count the bees in each hornet's ball."""
    groups = world.groups_of(HORNET)
    first = sum(map(len, groups[: groups.index(hornets)]))
    hornets.load[:] = 0
    for bees in world.groups_of(BEE):
        last = first + len(hornets)
        hornets.load += np.bincount(bees.quarry[bees.state == BALL], minlength=last)[first:last]


def steer(world: World, hornets: Group) -> None:
    p, space = hornets.parameters, world.space
    to_swarm = np.zeros((len(hornets), 3))
    if p.behaviour == "hunt" and (swarms := world.groups_of(BEE)):
        bees = max(swarms, key=len)
        to_swarm = space.nearest_image(centre(space, bees.position[: bees.parameters.watched]) - hornets.position)
    x, y, z = entrance(space)
    ground = Ground((x, min(y + STANDING_HEIGHT * p.size, 0.0), z), lowest_height(world, p), space.size, space.period)
    _steer(p.record, hornets.columns(Hornets), _BEHAVIOURS[p.behaviour], to_swarm, ground, world.dt)


def move(world: World, hornets: Group) -> None:
    hornets.position += hornets.velocity * world.dt
    np.maximum(hornets.position[:, 1], lowest_height(world, hornets.parameters), out=hornets.position[:, 1])


@kernel
def _steer(p: Any, hornets: Hornets, behaviour: int, to_swarm: Array, ground: Ground, dt: float) -> None:
    for me in range(len(hornets.state)):
        if hornets.state[me] == DEAD:
            _lie_dead(hornets, me, ground, dt)
            continue
        if p.piloted and me == 0:
            intent = _obey(p, hornets, me, ground)
            hornets.survived[me] += dt
        elif behaviour == STILL:
            intent = Intent(FLYING, ZERO, 0.0, -2.0 * hornets.forward[me, 1])
        elif hornets.load[me] >= _BURDEN:
            intent = _struggle(p, hornets, me, ground, behaviour == RAID)
        elif behaviour == HUNT:
            intent = _hunt(p, hornets, me, read(to_swarm, me))
        else:
            intent = _raid(p, hornets, me, ground)
        _act(p, hornets, me, intent, dt)


@rule
def _top_speed(p: Any, hornets: Hornets, me: int) -> float:
    tiredness = min(hornets.flown[me] / p.stamina, 1.5) / 3.0
    return p.speed * (1.0 - tiredness) / (1.0 + hornets.load[me] / _BURDEN)


@rule
def _obey(p: Any, hornets: Hornets, me: int, ground: Ground) -> Intent:
    forward, most = read(hornets.forward, me), math.radians(p.turn_rate)
    pitch = p.pilot_climb * most - 2.0 * (1.0 - abs(p.pilot_climb)) * forward[1]  # hands off, it levels out
    speed, state = _top_speed(p, hornets, me), FLYING
    if hornets.position[me, 1] <= ground.lowest + 0.01 and p.pilot_climb <= 0.0:
        speed, state, pitch = min(speed, 2.0 * p.walk_speed), WALKING, -8.0 * forward[1]
    return Intent(state, scale(forward, speed * p.pilot_throttle), p.pilot_turn * most, pitch)


@rule
def _hunt(p: Any, hornets: Hornets, me: int, to_swarm: Vector) -> Intent:
    forward = read(hornets.forward, me)
    climb = pitch_of(unit(to_swarm, ZERO)) - pitch_of(forward)
    speed = _top_speed(p, hornets, me)
    return Intent(FLYING, scale(forward, speed), _AIM * bearing(to_swarm, forward), _AIM * climb)


@rule
def _raid(p: Any, hornets: Hornets, me: int, ground: Ground) -> Intent:
    """It sweeps to and fro facing the entrance, lower each time; then it lands at the edge and walks in."""
    forward = read(hornets.forward, me)
    to_door = nearest_image(subtract(ground.door, read(hornets.position, me)), ground.period)
    age, whim = hornets.age[me], hornets.whim[me]
    yaw, pitch = _AIM * bearing(to_door, forward), -_AIM * forward[1]
    if to_door[1] > -_TOUCHDOWN:
        return _walk_in(p, forward, to_door, age, whim, yaw, pitch)
    waited = age / max(p.patience * (0.9 + 0.2 * whim), 1e-6)
    board = min(ground.size[0], _BOARD[0]), min(ground.size[2], _BOARD[1])
    aim = _lookout(board, 0.8 * ground.size[1], waited, age, whim) if waited < 1.0 else _landing_spot(board, whim)
    to_aim = add(to_door, aim)
    speed = min(1.2 * length(to_aim), _top_speed(p, hornets, me))
    return Intent(SCOUTING if waited < 1.0 else LANDING, scale(unit(to_aim, ZERO), speed), yaw, pitch)


@rule
def _lookout(board: tuple[float, float], ceiling: float, waited: float, age: float, whim: float) -> Vector:
    """A point, from the entrance, that traces a figure of eight over the board and sinks as patience runs out."""
    sweep = 0.9 * age + math.pi * (whim - 0.5)
    height = min(_SCOUTING_HEIGHT - _SCOUTING_DESCENT * waited, ceiling)
    return 0.3 * board[0] * math.sin(sweep), height, board[1] * (0.72 + 0.12 * math.cos(2.0 * sweep))


@rule
def _landing_spot(board: tuple[float, float], whim: float) -> Vector:
    """Near the board's outer edge, and a little below it, so that the hornet does touch down."""
    return 0.2 * board[0] * (whim - 0.5), -0.6, 0.85 * board[1]


@rule
def _walk_in(p: Any, forward: Vector, to_door: Vector, age: float, whim: float, yaw: float, pitch: float) -> Intent:
    """In fits and starts, weaving from side to side."""
    pace = min(p.walk_speed, max(length(to_door) - _DOORSTEP, 0.0)) * (1.0 + 0.5 * math.sin(3.0 * age))
    weave = 0.9 * math.sin(1.1 * age + 6.0 * whim)
    return Intent(WALKING, (forward[0] * pace, to_door[1], forward[2] * pace), yaw + weave, pitch)


@rule
def _struggle(p: Any, hornets: Hornets, me: int, ground: Ground, grounded: bool) -> Intent:
    """It lurches and twists, and drags the ball along. On the floor, the bees beneath it lift it."""
    forward, time = read(hornets.forward, me), hornets.age[me] + 100.0 * hornets.whim[me]
    lurch = min(p.walk_speed, p.speed) * (0.35 + 0.35 * math.sin(2.3 * time))
    climb = 0.0
    if grounded:
        height = ground.door[1] + _LIFT * hornets.load[me] / (hornets.load[me] + 100.0)
        climb = clamp(height - hornets.position[me, 1], -p.speed / 2, p.speed / 2)
    velocity = forward[0] * lurch, climb, forward[2] * lurch
    return Intent(HELD, velocity, 0.6 + 0.9 * math.sin(1.3 * time), math.sin(1.7 * time) - 2.0 * forward[1])


@rule
def _act(p: Any, hornets: Hornets, me: int, intent: Intent, dt: float) -> None:
    state = HELD if hornets.load[me] >= _BURDEN else intent.state
    airborne, most = state not in (WALKING, HELD), math.radians(p.turn_rate)
    share = min(1.0, most / max(math.hypot(intent.yaw, intent.pitch), 1e-9))
    forward, up = read(hornets.forward, me), read(hornets.up, me)
    turn = coordinate(intent.yaw * share, intent.pitch * share, forward, up)
    forward, up = turn_within_caps(forward, up, turn, 0.3 * intent.yaw * share * airborne, _CAPS, dt)
    write(hornets.forward, me, forward)
    write(hornets.up, me, up)
    velocity = read(hornets.velocity, me)
    velocity = add_scaled(velocity, subtract(intent.velocity, velocity), easing(dt, _INERTIA_SECONDS))
    write(hornets.velocity, me, velocity)

    hornets.state[me] = state
    hornets.age[me] += dt
    hornets.flown[me] += dt * airborne * min(length(velocity) / max(p.speed, 1e-6), 1.0) ** 3  # a sprint costs dear
    hornets.effort[me] += (1.0 * airborne - hornets.effort[me]) * easing(dt, 0.15)
    beats = min(1.2 * length(velocity), 3.0) if state == WALKING else 3.0
    hornets.phase[me] = fraction(hornets.phase[me] + min(beats * dt, 0.4))
    hornets.sway[me] = 0.7 * math.sin(7.0 * hornets.age[me]) * (state == HELD)


@rule
def _lie_dead(hornets: Hornets, me: int, ground: Ground, dt: float) -> None:
    """It drops, if there is a floor to drop to, and rolls onto its back."""
    drop = hornets.position[me, 1] - ground.lowest if ground.lowest > -math.inf else 0.0
    write(hornets.velocity, me, (0.0, -clamp(drop / dt, 0.0, min(_FALL, _FALL * dt - hornets.velocity[me, 1])), 0.0))
    forward, up = read(hornets.forward, me), read(hornets.up, me)
    forward, up = turn_within_caps(forward, up, (0.0, 0.0), 2.7, (0.0, math.pi), dt)
    write(hornets.forward, me, forward)
    write(hornets.up, me, up)
    hornets.effort[me] = hornets.sway[me] = 0.0
