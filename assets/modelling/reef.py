"""A reef boulder and a rock arch, standing on y = 0."""

import numpy as np

from modelling.closed import boulder, limb_rings, loft, lumps, stretched
from modelling.kit import Array, Piece, rgba


def rock(detail: int) -> list[Piece]:
    stone = boulder((0, 4, 0), (10.8, 10.4, 9), (3, 3, 2, 1)[detail], 0.13, 4, _crust)
    return [stretched(stone, (-10, 0, -8), (10, 14, 8))]


def arch(detail: int) -> list[Piece]:
    span = [
        (-22, -1, 0, 9),
        (-22, 12, 0, 6.6),
        (-16, 26, 0, 5.8),
        (0, 32, 0, 5),
        (16, 26, 0, 6),
        (22, 12, 0, 7),
        (22, -1, 0, 9),
    ]
    rings = limb_rings(span, (44, 30, 18, 10)[detail], (18, 12, 8, 6)[detail])
    outward = rings - rings.mean(axis=1, keepdims=True)
    points = rings.reshape(-1, 3)
    swell = 0.15 * lumps(points, 14, 1) + 0.08 * lumps(points, 6, 2)
    rings = (rings + outward * swell.reshape(*rings.shape[:2], 1)) * (1, 1, 1.15)
    return [stretched(loft(rings, _crust), (-30, 0, -9), (30, 36, 9))]


def _crust(points: Array) -> Array:
    weed = np.clip(0.4 + lumps(points, 7, 3), 0, 1)[:, None]
    return rgba("#7a6c60") * (1 - weed) + rgba("#56663c") * weed
