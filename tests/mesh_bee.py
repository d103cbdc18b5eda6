"""A bee of many loose parts, as downloaded ones are."""

import numpy as np
import trimesh

AMBER, BLACK, PALE = (230, 160, 30), (25, 20, 15), (190, 215, 240)


def blob(radii, centre, colour, detail):
    part = trimesh.creation.icosphere(detail).apply_scale(radii).apply_translation(centre)
    part.visual.face_colors = colour
    return part


def rod(start, end, radius, sides):
    part = trimesh.creation.cylinder(radius, segment=(start, end), sections=sides)
    part.visual.face_colors = BLACK
    return part


def bee(detail, hairs):
    """A banded abdomen, one closed thin wing and one open one, six jointed legs, and a furry thorax. It faces +z."""
    abdomen = blob((0.15, 0.15, 0.28), (0, 0, -0.22), AMBER, detail + 1)
    abdomen.visual.face_colors = np.where(abdomen.triangles_center[:, 2:] // 0.1 % 2, AMBER, BLACK).astype("u1")
    wings = [blob((0.27, 0.002, 0.1), (side * 0.35, 0.1, 0.15), PALE, detail) for side in (1, -1)]
    wings[1].update_faces(wings[1].face_normals[:, 1] > 0)
    parts = [
        abdomen,
        *wings,
        blob((0.13,) * 3, (0, 0, 0.17), AMBER, detail),
        blob((0.11,) * 3, (0, 0, 0.39), BLACK, detail),
    ]
    for side in (1, -1):
        for z in (0.05, 0.17, 0.29):
            knee, foot = (side * 0.22, -0.15, 1.5 * z - 0.1), (side * 0.26, -0.38, 2 * z - 0.2)
            parts += [rod((0, 0, z), knee, 0.014, 8 * detail), rod(knee, foot, 0.011, 8 * detail)]
    for way in trimesh.unitize(np.random.default_rng(1).normal(size=(hairs, 3))):
        parts.append(rod(0.12 * way + (0, 0, 0.17), 0.15 * way + (0, 0, 0.17), 0.0007, 3))
    return trimesh.util.concatenate(parts)
