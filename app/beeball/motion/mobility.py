"""Reads what a model declares about how its animals move."""

from typing import Any

import numpy as np

from beeball.engine.components import Array
from beeball.engine.group import Group
from beeball.engine.model import Mobility
from beeball.engine.world import World

_IMMOBILE = Mobility(speed=0.0, turn_rate=0.0, guided=False)


def mobility_of(world: World, group: Group) -> Mobility:
    return group.model.mobility(world, group) if group.model.mobility else _IMMOBILE


def for_each(group: Group, value: Any, dtype: type = float) -> Array:
    """A column, from one value for all or a value for each."""
    column: Array = np.empty(len(group), dtype)
    column[:] = value
    return column
