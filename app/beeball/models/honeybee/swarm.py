"""Swarm flight: the basic rules, and the three states that make the fountain."""

import math
from typing import Any, NamedTuple

from beeball.compiler.jit import kernel, rule
from beeball.engine.components import Array
from beeball.models.honeybee.body import coordinate, easing, sides, turn_to
from beeball.models.honeybee.table import BALL, DESCENDING, GUARDING, NORMAL, RISING, Bees, is_swarming
from beeball.motion.chance import uniform
from beeball.motion.grid import Grid
from beeball.motion.neighbours import Search, find_around, find_neighbours, neighbour, new_search
from beeball.vectors import ZERO, Vector, add, add_scaled, clamp, cross, dot, length, read, scale, unit, write

_CATCH_UP = 0.25  # cohesion along M, as a share of that across it
_SLIDE_SECONDS = 0.3  # with refinements, a slide builds up over this time
_SWERVE_SECONDS = 0.4  # and the swerve is spread over this
_ZIGZAG_SECONDS = 2.0  # reversals are counted over about this long
_TOUCHING = 0.1  # 1 / |I| grows no further inside this distance
_BAND_DEPTH = 0.35  # beyond the band, the turn back reaches its full rate over this share of `sight`
_BAND_GAIN = 6.0  # 1/s


class Neighbours(NamedTuple):
    any: bool
    to_centre: Vector  # U − X
    heading: Vector  # D
    all_lower: bool


@kernel
def feel_crowding(first: int, last: int, grid: Grid, bees: Bees, in_ball: bool, smooth: bool) -> None:
    """The sums that separation needs, for the bees in the ball or for those in the air."""
    near = new_search(grid)
    for slot in range(first, last):
        me = grid.row[slot]
        if (bees.state[me] == BALL) != in_ball or bees.state[me] == GUARDING:
            continue
        forward, up = read(bees.forward, me), read(bees.up, me)
        rightward, upward, gap = 0.0, 0.0, math.inf
        for k in range(find_neighbours(grid, slot, near)):
            _, offset, distance = neighbour(near, k)
            right, above = sides(scale(offset, 1.0 / max(distance, 1e-9)), forward, up, smooth)
            weight = 1.0 / max(distance, _TOUCHING)
            rightward -= right * weight
            if not in_ball or distance <= grid.radius / 2:
                upward -= above * weight
            gap = min(gap, distance)
        write(bees.crowding, me, (rightward, upward, gap))


@kernel
def fly_in_swarm(first: int, last: int, grid: Grid, p: Any, bees: Bees, band: float, key: int, dt: float) -> None:
    near = new_search(grid)
    for me in range(first, last):
        if not is_swarming(bees.state[me]):
            continue
        forward, up = read(bees.forward, me), read(bees.up, me)
        others = _look_around(grid, near, bees.forward, read(bees.position, me), me)
        state = _next_state(p, bees.state[me], others)
        if state == DESCENDING and bees.state[me] != DESCENDING:
            bees.swerve[me] = math.copysign(math.radians(p.swerve), uniform(key, bees.id[me], 0) - 0.5)
        bees.state[me] = state

        right, above = p.separation * bees.crowding[me, 0], p.separation * bees.crowding[me, 1]
        speed = flying_speed(p, bees.crowding[me, 2]) * bees.pace[me]
        yaw, pitch = 0.0, 0.0
        if others.any and state != DESCENDING:
            cohesion = _cohere(p, others.to_centre, forward, up)
            right, above, speed = right + cohesion[0], above + cohesion[1], speed + cohesion[2]
            yaw, pitch = turn_to(others.heading, forward, up, min(p.alignment, 1.0 / dt), p.refinements)
        right, above = _slide(p, bees, me, right, above, dt)
        write(bees.velocity, me, add_scaled(add_scaled(scale(forward, speed), cross(forward, up), right), up, above))

        climb = math.radians(p.fountain_pitch) * ((state == RISING) - (state == DESCENDING))
        climb += _keep_to_band(p, bees.position[me, 1] + others.to_centre[1], others.heading, band)
        swerve = _swerve(p, bees.swerve, me, dt)
        if p.refinements:
            swerve, climb = coordinate(swerve, climb, forward, up)
        bees.turn[me, 0], bees.turn[me, 1] = yaw + swerve, pitch + climb


@rule
def flying_speed(p: Any, gap: float) -> float:
    """b + m: a crowded bee slows."""
    return p.speed + (gap / p.headway if gap < math.inf else p.free_speed)


@rule
def _look_around(grid: Grid, near: Search, forward: Array, here: Vector, me: int) -> Neighbours:
    count = find_around(grid, here, me, near)
    offsets, headings, top = ZERO, ZERO, -math.inf
    for k in range(count):
        other, offset, _ = neighbour(near, k)
        offsets, headings, top = add(offsets, offset), add(headings, read(forward, other)), max(top, offset[1])
    return Neighbours(count > 0, scale(offsets, 1.0 / max(count, 1)), unit(headings, read(forward, me)), top < 0.0)


@rule
def _next_state(p: Any, state: int, others: Neighbours) -> int:
    if not (p.fountain and others.any):
        return NORMAL
    if others.all_lower or (state == DESCENDING and others.to_centre[1] <= 0.0):
        return DESCENDING
    return RISING if length(others.to_centre) <= p.rise_radius else NORMAL


@rule
def _cohere(p: Any, to_centre: Vector, forward: Vector, up: Vector) -> Vector:
    """Along L and H. With refinements along M too, or over minutes the swarm is drawn out into a line."""
    right, above = sides(unit(to_centre, ZERO), forward, up, p.refinements)
    speed = length(to_centre) / p.cohesion_time
    return right * speed, above * speed, p.refinements * _CATCH_UP * dot(to_centre, forward) / p.cohesion_time


@rule
def _slide(p: Any, bees: Bees, me: int, right: float, above: float, dt: float) -> tuple[float, float]:
    was_right, was_above = bees.slide[me, 0], bees.slide[me, 1]
    if p.refinements:
        share = easing(dt, _SLIDE_SECONDS)
        right, above = was_right + (right - was_right) * share, was_above + (above - was_above) * share
    bees.zigzag[me] += ((right * was_right < 0.0) / dt - bees.zigzag[me]) * easing(dt, _ZIGZAG_SECONDS)
    bees.slide[me, 0], bees.slide[me, 1] = right, above
    return right, above


@rule
def _swerve(p: Any, owed: Array, me: int, dt: float) -> float:
    most = math.radians(p.swerve) * dt / _SWERVE_SECONDS if p.refinements else math.inf
    angle = clamp(owed[me], -most, most)
    owed[me] -= angle
    return angle / dt


@rule
def _keep_to_band(p: Any, height: float, heading: Vector, band: float) -> float:
    """It goes by the neighbours' height and heading, so the swarm turns back whole and is not flattened."""
    beyond = clamp((abs(height) - band) / (_BAND_DEPTH * p.sight), 0.0, 1.0)
    return _BAND_GAIN * beyond * (-math.copysign(math.radians(p.max_pitch), height) - heading[1])
