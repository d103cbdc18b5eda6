"""A young tree with one level branch for a swarm to hang from, in bee lengths. The origin is the trunk's foot."""

import numpy as np

from modelling.closed import boulder, fitted, limb_rings, loft, lumps, shaded
from modelling.kit import MATTE, Array, Piece, rgba, unit

_BARK = "#94806a"
_GREENS = np.array([rgba(colour) for colour in ("#4f8a34", "#68a03c", "#86b446", "#5a9440")])
_TRUNK = [(0, 0, 0, 10), (0, 14, 0, 7.3), (-0.5, 45, 0.5, 6.8), (0, 80, 0, 6.6), (-2, 120, -1, 5.2), (2, 215, 0, 1.5)]
_BRANCH = [(0, 78, 0, 4.2), (15, 80, 0, 2.8), (30, 80, 0, 2.55), (45, 80, 0, 2.5), (60, 80.5, 0, 2.3), (78, 84, 0, 1.3)]
_SPRAYS = ((84, 92, 2), (76, 103, -9), (66, 106, 10))


def tree(detail: int) -> list[Piece]:
    sides = (14, 10, 7, 5)[detail]
    wood = [loft(limb_rings(_TRUNK, 16, sides), _BARK), loft(limb_rings(_BRANCH, 11, sides), _BARK)]
    foliage = []
    for index, (centre, radius) in enumerate(_boughs()):
        mass = boulder(centre, np.array([0.8, 0.6, 0.8]) * radius, 1, 0.1, index, "#2c5424")
        foliage += [mass, _leaves(centre, radius, 300, detail, index)]
        if centre[1] < 170:
            fork = np.array([-1, 0.45 * centre[1] + 35, 0])
            stations = [(*fork, 3.2), (*(0.5 * (fork + centre) - (0, 3, 0)), 2.2), (*centre, 1.2)]
            wood.append(loft(limb_rings(stations, 5, 6), _BARK))
    for index, spray in enumerate(_SPRAYS):
        x = 74 - 7 * index
        wood.append(loft(limb_rings([(x, 82 - index, 0, 1), (*spray, 0.4)], 2, 5), _BARK))
        foliage.append(_leaves(np.array(spray), 11, 34, detail, 100 + index))
    pieces = [*(piece.moving("timber") for piece in wood), *(shaded(piece, _daylight) for piece in foliage)]
    return fitted(pieces, (-100, 0, -100), (100, 260, 100))


def _boughs() -> list[tuple[Array, float]]:
    """The masses of the crown, in whorls. The lowest whorl reaches the sides of the tree's box."""
    chance = np.random.default_rng(3)
    boughs = [(np.array([0.0, 238, 0]), 32.0)]
    for count, reach, height, radius in ((8, 68, 142, 35), (6, 52, 180, 38), (4, 32, 213, 33)):
        for angle in 2 * np.pi * (np.arange(count) + 0.4 * (count == 6)) / count:
            centre = np.array([reach * np.cos(angle), height + chance.uniform(-7, 10), reach * np.sin(angle)])
            boughs.append((centre, radius * chance.uniform(0.95, 1.1)))
    return boughs


def _leaves(centre: Array, radius: float, most: int, detail: int, seed: int) -> Piece:
    """Each leaf shades mostly as its bough does, so that the crown has form and does not glitter."""
    chance = np.random.default_rng(seed)
    count, length = most // 2**detail, 9 * 1.35**detail
    outward = unit(chance.normal(size=(count, 3)))
    at = centre + outward * (1, 0.75, 1) * radius * chance.uniform(0.72, 1, (count, 1))
    facing = unit(outward + (0, 0.5, 0) + chance.normal(0, 0.45, (count, 3)))
    side = unit(np.cross(facing, chance.normal(size=(count, 3)) + (0, 1, 0)))
    ahead = np.cross(facing, side)
    outline = ((-0.5, 0), (-0.2, 0.24), (0.15, 0.22), (0.55, 0), (0.15, -0.22), (-0.2, -0.24))
    points = np.stack([at + length * (ahead * along + side * across) for along, across in outline], axis=1)
    faces = 6 * np.arange(count)[:, None, None] + np.array([(0, 1, 2), (0, 2, 3), (0, 3, 4), (0, 4, 5)])
    normals = np.repeat(unit(outward + 0.6 * facing + (0, 0.5, 0)), 6, axis=0)
    colours = np.repeat(chance.choice(_GREENS, count), 6, axis=0)
    return Piece(points.reshape(-1, 3), normals, colours, faces.reshape(-1, 3), MATTE, "hair", solid=False)


def _daylight(points: Array, normals: Array) -> Array:
    depth = np.linalg.norm((points - (0, 160, 0)) / (100, 90, 100), axis=1)
    return np.clip(0.25 + 0.75 * depth + 0.12 * lumps(points, 60, 1), 0.3, 1.1)
