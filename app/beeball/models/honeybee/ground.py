"""What there is to stand on: the solids, and a floor that reflects."""

import math
from typing import Any

import numpy as np

from beeball.engine.components import Array
from beeball.engine.world import World
from beeball.models.honeybee.table import STANDING_HEIGHT
from beeball.solids.distance import distances
from beeball.solids.field import field_of
from beeball.vectors import UP

_FAR = 1e9


def lowest_height(world: World, parameters: Any) -> float:
    """Of the centre of an animal that stands on the world's floor."""
    standing = world.space.floor + STANDING_HEIGHT * parameters.size
    return min(standing, 0.0) if world.space.reflects[1] else -math.inf


def feel_ground(world: World, points: Array, within: float) -> tuple[Array, Array]:
    """The distance from each point to the ground and the way out of it. Beyond `within` it may be taken to be far."""
    gap = points[:, 1] - world.space.floor if world.space.reflects[1] else np.full(len(points), _FAR)
    if not world.solids:
        return gap, np.tile(UP, (len(points), 1))
    to_solid, outward = distances(field_of(world), points, within)
    nearer = to_solid < np.minimum(gap, within)
    outward[~nearer] = UP
    return np.where(nearer, to_solid, gap), outward
