"""Guards stand before the entrance, face a hornet, shake their abdomens at it, and give ground."""

import math
from typing import Any

from beeball.compiler.jit import kernel, rule
from beeball.engine.space import Space
from beeball.models.honeybee.body import bearing, easing
from beeball.models.honeybee.table import GUARDING, LEAVING, Bees
from beeball.motion.chance import uniform
from beeball.vectors import ZERO, Vector, add, add_scaled, clamp, length, read, scale, subtract, unit, write

GUARD_SPACING = 0.95  # guards stand at least this far apart

_WALK, _BACK_OFF, _CLIMB_DOWN = 1.2, 5.0, 2.0  # units a second
_PATROL = 0.7  # radius of a guard's beat
_GIVE = 0.55  # guards keep no further from a hornet than this share of its distance from the entrance
_TURN_GAIN = 3.0  # 1/s
_CALMING_SECONDS = 0.3


def entrance(space: Space) -> Vector:
    return 0.0, space.floor, -space.size[2] / 2


@kernel
def stand_guard(first: int, last: int, p: Any, bees: Bees, door: Vector, time: float, dt: float) -> None:
    for me in range(first, last):
        alarm = 0.0
        if bees.state[me] in (GUARDING, LEAVING):
            here, to_hornet = read(bees.position, me), read(bees.to_hornet, me)
            to_post = subtract(add(read(bees.post, me), _patrol(bees.id[me], time)), here)
            walk = add(_walk_to(to_post, dt), _give_ground(p, bees, me, subtract(add(here, to_hornet), door)))
            write(bees.velocity, me, (walk[0], clamp(to_post[1] / dt, -_CLIMB_DOWN, _CLIMB_DOWN), walk[2]))
            if bees.quarry[me] >= 0:
                alarm = _alarm(p, length(to_hornet))
            facing = to_hornet if alarm > 0.0 else _idle_facing(bees.id[me], walk)
            bees.turn[me, 0] = min(_TURN_GAIN, 1.0 / dt) * bearing(facing, read(bees.forward, me))
            bees.turn[me, 1] = 0.0
        bees.shaking[me] += (alarm - bees.shaking[me]) * easing(dt, _CALMING_SECONDS)


@rule
def _patrol(bee: int, time: float) -> Vector:
    """A small loop round its post, at its own pace."""
    angle = (1.6 * uniform(0, bee, 2) - 0.8) * time
    return _PATROL * (math.cos(angle) - 1.0), 0.0, _PATROL * math.sin(angle)


@rule
def _walk_to(to_post: Vector, dt: float) -> Vector:
    level = to_post[0], 0.0, to_post[2]
    return scale(unit(level, ZERO), min(_WALK, length(level) / (1.0 + dt)))


@rule
def _give_ground(p: Any, bees: Bees, me: int, from_door: Vector) -> Vector:
    to_hornet = read(bees.to_hornet, me)
    room = p.guard_distance
    if bees.quarry[me] >= 0:
        room = min(room, max(_GIVE * length(from_door), p.hornet_radius + 1.0))
    away = unit((-to_hornet[0], 0.0, -to_hornet[2]), ZERO)
    return scale(away, _BACK_OFF * clamp((room - length(to_hornet)) / 1.5, 0.0, 1.0))


@rule
def _alarm(p: Any, distance: float) -> float:
    """From 0 where a hornet is first noticed to 1 at the distance that guards keep."""
    return clamp((p.alarm_radius - distance) / max(p.alarm_radius - p.guard_distance, 1e-6), 0.0, 1.0)


@rule
def _idle_facing(bee: int, walk: Vector) -> Vector:
    """Where it is going, or else roughly outward, each in its own way."""
    return add_scaled((3.0 * uniform(0, bee, 0) - 1.5, 0.0, 1.5 * uniform(0, bee, 1) - 0.3), walk, 2.0)
