"""A hollow pile-box hive, as Japanese beekeepers build them, in bee lengths.

The origin is the middle of the entrance's foot. The floor and the landing board are at y = 0, and the front wall's
outer face is at z = 0. No other place has walls to keep the sun out, so the gloom inside is baked into the colours.
"""

import numpy as np

from modelling.closed import block, loft, lumps, shaded
from modelling.kit import Array, Piece, gradient

_TIER = 14
_WOODS = ("#a8865e", "#9a7c5a", "#b08e62", "#94795c")
_WAX = (0.25, 0.3, 0)


def hive(detail: int) -> list[Piece]:
    boards = [*_floor(), *(board for tier in range(4) for board in _box(tier)), *_roof()]
    legs = [block((x - 2, x + 2), (-3, -1.9), (z - 2, z + 2), "#6a543c") for x in (-18, 18) for z in (-40, -3, 25)]
    return [
        *(shaded(board, _light).moving("timber") for board in boards),
        *(leg.moving("post", (0, -2, 0)) for leg in legs),
        *(shaded(_comb(index), _light).made_of(_WAX) for index in range(8)),
    ]


def _floor() -> list[Piece]:
    across = (-22.01, -20, -14, -8, -4, 4, 8, 14, 20, 22.01)
    along = (-44.01, -42, -35, -27, -20, -14, -9, -5, -2, 0, 3, 14, 30)
    return [block(across, (-2, 0), along, "#b89a70")]


def _box(tier: int) -> list[Piece]:
    """Boards overlap a little where they meet, so that no light shows between them."""
    foot, wood = _TIER * tier - 0.05, _WOODS[tier]
    heights = (foot, foot + 2.5, foot + _TIER + 0.1)
    across = (-21.9, -19, -7, 7, 19, 21.9) if tier == 0 else (-21.9, 0, 21.9)
    along = (-43.9, -41, -25, -12, -3, -0.1) if tier == 0 else (-43.9, -22, -0.1)
    walls = [block(xs, heights, along, wood) for xs in ((-22, -20), (20, 22))]
    walls.append(block(across, heights, (-44, -42), wood))
    if tier > 0:
        return [*walls, block(across, heights, (-2, 0), wood)]
    jambs = [block(xs, (foot, 3.02), (-2, 0), wood) for xs in ((-21.9, -14, -7), (7, 14, 21.9))]
    return [*walls, *jambs, block(across, (3, 7, heights[-1]), (-2, 0), wood)]


def _roof() -> list[Piece]:
    return [block((-27, 27), (56, 59), (-50, 8), "#6e5a44"), block((-24, 24), (58.9, 61), (-47, 5), "#5e4e3e")]


def _comb(index: int) -> Piece:
    """Bees build across the box at whatever angle they please. A comb thins to its growing edge."""
    along, facing = np.array([0.87, 0, 0.5]), np.array([-0.5, 0, 0.87])
    middle = np.array([0, 0, -22]) + facing * 5.2 * (index - 3.5)
    ends = np.sort(
        [(np.array([-19.5, 19.5]) - (middle[axis] - centre)) / along[axis] for axis, centre in ((0, 0), (2, -22))]
    )
    spread = -np.cos(np.linspace(0.12, np.pi - 0.12, 11))
    path = middle + np.outer(np.interp(spread, (-1, 1), (ends[:, 0].max(), ends[:, 1].min())), along)
    edge = 16 * (1 - np.sqrt(1 - spread**2)) + 1.6 * lumps(path, 18, index)
    edge += (10, 10.6, 10, 11, 10.3, 11.5, 12.5, 14)[index] - edge.min()
    section = [(0, edge), (0.9, edge + 1.6), (1.1, 56.5 + 0 * edge), (-1.1, 56.5 + 0 * edge), (-0.9, edge + 1.6)]
    rings = np.stack([path + facing * out + np.outer(height, (0, 1, 0)) for out, height in section], axis=1)
    return loft(rings, gradient(lambda at: at[:, 1], {10: "#f8dc8c", 20: "#e8a838", 56: "#a86414"}))


def _light(points: Array, normals: Array) -> Array:
    off = points + 0.05 * normals
    inside = (abs(off[:, 0]) < 20.5) & (abs(off[:, 2] + 22) < 21) & (off[:, 1] > -0.5) & (off[:, 1] < 57)
    from_entrance = np.linalg.norm((points - (0, 1, -7)) * (1.2, 0.6, 0.8), axis=1)
    return np.where(inside, 0.1 + 0.9 / (1 + (from_entrance / 14) ** 2), 1.0)
