"""Keeps bodies out of solids."""

import math

from beeball.engine.group import Group
from beeball.engine.world import World


def in_solids(world: World, group: Group) -> float:
    return math.nan
