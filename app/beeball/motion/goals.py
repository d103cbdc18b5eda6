"""Informed animals lean toward their group's goal, by the rule of Couzin, Krause, Franks and Levin (2005)."""

import math

import numpy as np

from beeball.engine.components import Array
from beeball.engine.group import Group
from beeball.engine.world import World


def goal_of(world: World, group: Group) -> Array | None:
    goal = group.parameters.goal
    if goal is None:
        return None
    return np.array(world.solids[goal].position if isinstance(goal, str) else goal, float)


def inform(world: World, group: Group) -> None:
    """The oldest animals are the informed ones, so a change of share or of count changes as few as it can."""
    p = group.parameters
    knowing = 0 if p.goal is None else math.floor(p.informed * len(group) + 0.5)
    group.informed[:knowing], group.informed[knowing:] = True, False
