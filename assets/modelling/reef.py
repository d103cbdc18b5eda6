"""A reef boulder and a rock arch, standing on y = 0. Animals meet the stone, and pass through what grows on it."""

from dataclasses import replace

import numpy as np

from modelling.closed import boulder, faceted, fitted, limb_rings, loft, lumps, shaded, stretched
from modelling.kit import STONE, Array, Piece, blade, gradient, rgba, sheet, tube, unit

_UP = np.array([0.0, 1.0, 0.0])
_CORALS = (("#98384c", "#f89084"), ("#a85c28", "#f8bc64"), ("#6c4890", "#c8a0dc"))
_SPAN = [(-22, -1, 0, 10), (-22, 12, 0, 7), (-16, 26, 0, 6.6), (0, 32, 0, 5.2),
         (16, 26, 0, 6.8), (23, 12, 0, 7.2), (23, -1, 0, 10)]  # fmt: skip


def rock(detail: int) -> list[Piece]:
    stone = boulder((0, 4, 0), (10.8, 10.4, 9), (3, 3, 2, 1)[detail], 0.2, 4, _crust)
    return _overgrown(stone, np.array([10, 14, 8]), 48, 2.8, detail)


def arch(detail: int) -> list[Piece]:
    rings = limb_rings(_SPAN, (44, 30, 18, 10)[detail], (18, 12, 8, 6)[detail])
    outward = rings - rings.mean(axis=1, keepdims=True)
    points = rings.reshape(-1, 3)
    swell = 0.14 * lumps(points * (1, 1.8, 1), 16, 1) - 0.22 * abs(lumps(points, 11, 2))
    stone = loft(rings + outward * swell.reshape(*rings.shape[:2], 1), _crust)
    return _overgrown(stone, np.array([30, 36, 9]), 80, 4.4, detail)


def _overgrown(stone: Piece, corner: Array, most: int, height: float, detail: int) -> list[Piece]:
    """Stone that fills a box up to `corner`, with coral and weed wherever the box leaves them room."""
    low = corner * (-1, 0, -1)
    stone = shaded(stretched(stone, low, corner), lambda at, _: np.interp(at[:, 1], (0, height), (0.45, 1)))
    tips = stone.vertices + height * unit(stone.normals + _UP)
    has_room = (abs(tips) < corner - 0.1 * height).all(axis=1) & (stone.normals[:, 1] > 0.1)
    chance = np.random.default_rng(most)
    crowding = lumps(stone.vertices, 2.5 * height, 5) + chance.normal(0, 0.55, len(tips))  # things grow in patches
    growth = []
    for spot in np.argsort(np.where(has_room, crowding, np.inf))[
        : min(has_room.sum(), (most, most, most // 2, 0)[detail])
    ]:
        root = stone.vertices[spot] - 0.1 * stone.normals[spot]
        grow = (_weed, _weed, _coral, _coral, _plate)[chance.integers(5)]
        growth += grow(root, (tips[spot] - root) * chance.uniform(0.6, 1), chance)
    return [
        faceted(stone).patterned(STONE, (1, 0, 0), 5.5 * height),
        *(piece.moving("hair") for piece in fitted(growth, low, corner)),
    ]


def _coral(root: Array, reach: Array, chance: np.random.Generator) -> list[Piece]:
    length = float(np.linalg.norm(reach))
    base, tip = _CORALS[chance.integers(len(_CORALS))]
    paint = gradient(lambda at: np.linalg.norm(at - root, axis=1), {0: base, length: tip})
    fingers = []
    for spread in chance.normal(0, 0.28 * length, (9, 3)):
        path = [root, root + 0.4 * reach + 0.8 * spread, root + 0.8 * reach + spread]
        fingers.append(replace(tube(path, np.array([0.06, 0.075, 0.045]) * length, 3, paint), solid=False))
    return fingers


def _plate(root: Array, reach: Array, chance: np.random.Generator) -> list[Piece]:
    """A table coral: a shallow dish with a pale, wavy rim."""
    length, angles = float(np.linalg.norm(reach)), np.linspace(0, -2 * np.pi, 15)
    centre = root + 0.25 * reach
    rim = np.column_stack([np.cos(angles), 0.25 + 0.08 * np.sin(4 * angles), np.sin(angles)]) * 0.55 * length
    base, tip = _CORALS[chance.integers(len(_CORALS))]
    paint = gradient(lambda at: np.linalg.norm(at - centre, axis=1), {0: base, 0.55 * length: tip})
    return [blade([centre, *(centre + rim)], paint)]


def _weed(root: Array, reach: Array, chance: np.random.Generator) -> list[Piece]:
    length, rise = float(np.linalg.norm(reach)), np.linspace(0, 1, 4)[:, None]
    paint = gradient(lambda at: np.linalg.norm(at - root, axis=1), {0: "#2c5c3c", length: "#80b458"})
    fronds = []
    for lean in chance.normal(0, 0.28 * length, (7, 3)) * (1, 0.3, 1):
        spine = root + reach * rise + lean * rise**2
        half = unit(np.cross(reach, lean)) * 0.09 * length * np.array([[0.4], [1], [0.8], [0]])
        fronds.append(sheet(spine - half, spine + half, paint))
    return fronds


def _crust(points: Array) -> Array:
    weed = np.clip(0.3 + lumps(points, 7, 3), 0, 1)[:, None]
    return rgba("#8c8484") * (1 - weed) + rgba("#60785c") * weed
