"""X ← X + velocity Δt, and then the frame turns. Bees that touch are pushed apart."""

import math
from typing import Any

from beeball.compiler.jit import kernel, rule
from beeball.engine.components import Array
from beeball.models.honeybee.body import easing, fraction, turn_within_caps, yaw_and_pitch
from beeball.models.honeybee.table import APPROACH, BALL, GUARDING, LEAVING, Bees
from beeball.motion.chance import uniform
from beeball.motion.grid import Grid
from beeball.motion.neighbours import find_neighbours, neighbour, new_search
from beeball.vectors import ZERO, add_scaled, clamp, length, read, scale, unit, write

_LEAN = 0.6  # radians of bank in a turn of a radian a second
_TAKE_OFF_SECONDS = 1.0, 3.0  # the quickest bee and the slowest
_WING_SECONDS = 0.12  # to fold or spread them
_WING_BEATS, _SHAKES = 3.5, 3.0  # a second
_FIRMNESS = 0.4  # share of an overlap that each bee of a pair gives up in one pass


@kernel
def move(first: int, last: int, p: Any, bees: Bees, lowest: float, time: float, dt: float) -> None:
    for me in range(first, last):
        x, y, z = add_scaled(read(bees.position, me), read(bees.velocity, me), dt)
        write(bees.position, me, (x, max(y, lowest), z))

        state, forward, up = bees.state[me], read(bees.forward, me), read(bees.up, me)
        turn = bees.turn[me, 0], bees.turn[me, 1]
        on_foot = state in (BALL, GUARDING) or (state == LEAVING and p.guard)
        if state == BALL:
            forward, up = yaw_and_pitch(forward, up, turn[0] * dt, turn[1] * dt)
        elif on_foot:
            forward, up = turn_within_caps(forward, up, turn, 0.0, (0.0, 0.0), dt)
        else:
            caps = math.radians(p.approach_max_pitch if state == APPROACH else p.max_pitch), math.radians(p.max_bank)
            forward, up = turn_within_caps(forward, up, turn, _LEAN * turn[0], caps, dt)
        write(bees.forward, me, forward)
        write(bees.up, me, up)

        own = fraction(bees.id[me] * 0.618034)
        take_off = _TAKE_OFF_SECONDS[0] + own * (_TAKE_OFF_SECONDS[1] - _TAKE_OFF_SECONDS[0])
        bees.pace[me] = 0.0 if state in (BALL, GUARDING) else min(bees.pace[me] + dt / take_off, 1.0)
        _animate(bees, me, on_foot, own, time, dt)


@rule
def _animate(bees: Bees, me: int, on_foot: bool, own: float, time: float, dt: float) -> None:
    climbing_down = bees.state[me] != BALL and bees.velocity[me, 1] < -1.0
    bees.effort[me] += ((0.0 if on_foot and not climbing_down else 1.0) - bees.effort[me]) * easing(dt, _WING_SECONDS)
    beats = clamp(2.0 * length(read(bees.velocity, me)), 0.0, 3.0) if on_foot else _WING_BEATS
    bees.phase[me] = fraction(bees.phase[me] + min(beats * dt, 0.4) * (0.9 + 0.2 * own))
    if bees.shaking[me] < 1e-3:
        bees.sway[me] = 0.0
    else:  # nearly in step, with a lag that sends each shake outward from the hornet
        lag = 0.06 * length(read(bees.to_hornet, me)) + 0.15 * own
        bees.sway[me] = bees.shaking[me] * math.sin(2.0 * math.pi * (_SHAKES * time - lag))


@kernel
def part(first: int, last: int, grid: Grid, rows: Array, ids: Array, position: Array, lowest: float, key: int) -> None:
    """One pass over the contacts among `rows`. The grid holds their places from before the pass."""
    near = new_search(grid)
    for slot in range(first, last):
        me, push = rows[grid.row[slot]], ZERO
        for k in range(find_neighbours(grid, slot, near)):
            _, offset, distance = neighbour(near, k)
            if distance < 1e-9:
                offset = uniform(key, ids[me], 0) - 0.5, uniform(key, ids[me], 1) - 0.5, uniform(key, ids[me], 2) - 0.5
            push = add_scaled(push, unit(offset, ZERO), _FIRMNESS * (distance - grid.radius))
        push = scale(unit(push, ZERO), min(length(push), grid.radius / 2))
        x, y, z = add_scaled(read(grid.position, slot), push, 1.0)
        write(position, me, (x, max(y, lowest), z))
