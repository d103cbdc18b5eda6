"""The attack: the approach, the ball between its two shells, and leaving it."""

import math
from typing import Any

from beeball.compiler.jit import kernel, rule
from beeball.models.honeybee.alarm import Threats
from beeball.models.honeybee.body import bearing, coordinate, sides, turn_to
from beeball.models.honeybee.swarm import flying_speed
from beeball.models.honeybee.table import APPROACH, BALL, LEAVING, Bees
from beeball.motion.frames import pitch_of
from beeball.vectors import ZERO, Vector, add, add_scaled, clamp, dot, length, read, scale, unit, write

_SOFTNESS = 0.25  # with refinements, a fixed-rate turn fades out within about this many radians of its aim
_NEAR = 2.0  # and within this many turning radii of the ball, a bee slows and turns harder
_GRIP = 0.7  # share of its flying speed at which a bee can be dragged without slipping
_LEAVING_SPEED = 0.4  # share of its flying speed


@kernel
def attack(first: int, last: int, p: Any, bees: Bees, threats: Threats, outer: float, dt: float) -> None:
    for me in range(first, last):
        if bees.state[me] == APPROACH:
            _approach(p, bees, me, outer)
        elif bees.state[me] == BALL:
            _seethe(p, bees, me, read(threats.velocity, bees.quarry[me]), outer, dt)
        elif bees.state[me] == LEAVING and not p.guard:
            _leave(p, bees, me)


@rule
def _approach(p: Any, bees: Bees, me: int, outer: float) -> None:
    forward, up, to_hornet = read(bees.forward, me), read(bees.up, me), read(bees.to_hornet, me)
    direction = unit(to_hornet, forward)
    speed = flying_speed(p, bees.crowding[me, 2]) * bees.pace[me]
    yaw, pitch = math.radians(p.approach_yaw), math.radians(p.approach_pitch)
    caution = 1.0
    if p.refinements:
        near = _NEAR * speed / max(yaw, 1e-6)
        nearness = clamp(1.0 - (length(to_hornet) - outer) / max(near, 1e-6), 0.0, 1.0)
        speed *= 1.0 - 0.3 * nearness * (1.0 - dot(direction, forward))  # a bee that is on course keeps its speed
        urgency, caution = 1.0 + 1.5 * nearness**2, 1.0 - nearness**2  # or a dense ball turns latecomers away
        yaw *= urgency * clamp(bearing(direction, forward) / _SOFTNESS, -1.0, 1.0)
        pitch *= urgency * clamp((pitch_of(direction) - pitch_of(forward)) / _SOFTNESS, -1.0, 1.0)
        yaw, pitch = coordinate(yaw, pitch, forward, up)
    else:
        right, above = sides(direction, forward, up, False)
        yaw, pitch = yaw * right, pitch * above
    write(bees.velocity, me, scale(forward, speed))
    bees.turn[me, 0] = yaw + caution * math.radians(p.dodge_yaw) * bees.crowding[me, 0]
    bees.turn[me, 1] = pitch + caution * math.radians(p.dodge_pitch) * bees.crowding[me, 1]


@rule
def _seethe(p: Any, bees: Bees, me: int, drag: Vector, outer: float, dt: float) -> None:
    forward, up, to_hornet = read(bees.forward, me), read(bees.up, me), read(bees.to_hornet, me)
    inward = unit(to_hornet, forward)
    carried = scale(unit(drag, ZERO), min(length(drag), _GRIP * p.speed))
    held = scale(inward, _hold_in_shell(p, length(to_hornet), outer, dt))
    write(bees.velocity, me, add_scaled(add(held, carried), forward, p.ball_speed))
    yaw, pitch = turn_to(inward, forward, up, p.ball_turn, p.refinements)
    bees.turn[me, 0] = yaw + math.radians(p.ball_yaw) * bees.crowding[me, 0]
    bees.turn[me, 1] = pitch + math.radians(p.ball_pitch) * bees.crowding[me, 1]


@rule
def _hold_in_shell(p: Any, distance: float, outer: float, dt: float) -> float:
    """G + F, as a speed toward the hornet. With refinements it stops at the shell, so bees do not rattle."""
    if p.refinements:
        return clamp((distance - clamp(distance, p.hornet_radius, outer)) / dt, -p.shell_speed, p.shell_speed)
    return p.shell_speed * ((distance >= outer) - (distance <= p.hornet_radius))


@rule
def _leave(p: Any, bees: Bees, me: int) -> None:
    forward = read(bees.forward, me)
    away = unit(scale(read(bees.to_hornet, me), -1.0), forward)
    write(bees.velocity, me, scale(forward, _LEAVING_SPEED * p.speed * bees.pace[me]))
    bees.turn[me, 0], bees.turn[me, 1] = bearing(away, forward), 0.0
