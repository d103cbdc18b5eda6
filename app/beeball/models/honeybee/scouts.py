"""Scouts know the goal. They streak toward it through the top of the swarm, and slowly drop back."""

from typing import Any

from beeball.compiler.jit import rule
from beeball.models.honeybee.neighbours import Neighbours
from beeball.models.honeybee.table import STREAKING
from beeball.vectors import ZERO, Vector, clamp, dot, unit

_READY = 0.05  # they wait until less than this share of the swarm is settled
_DAWDLE = 0.35  # a scout that is dropping back flies at this share of the others' speed
_REAR, _TOP = 0.3, 0.35  # where a streak starts, behind and above U, in shares of `streak_lead`


@rule
def streaks(p: Any, state: int, others: Neighbours, to_goal: Vector) -> bool:
    if p.streak <= 1.0 or not others.any or others.settled >= _READY:
        return False
    lead = -dot(others.to_centre, _level(to_goal))
    return lead < p.streak_lead * (1.0 if state == STREAKING else -_REAR)


@rule
def scout_pace(p: Any, state: int, others: Neighbours) -> float:
    if state == STREAKING:
        return p.streak
    return _DAWDLE if p.streak > 1.0 and others.any and others.settled < _READY else 1.0


@rule
def streak_way(p: Any, others: Neighbours, to_goal: Vector) -> Vector:
    x, _, z = _level(to_goal)
    return x, clamp(others.to_centre[1] / p.streak_lead + _TOP, -1.0, 1.0), z


@rule
def _level(offset: Vector) -> Vector:
    return unit((offset[0], 0.0, offset[2]), ZERO)
