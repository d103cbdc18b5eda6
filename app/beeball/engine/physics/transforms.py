"""A solid's transform: the scale, rotation and translation that place its mesh or primitive in the world."""

from functools import lru_cache
from pathlib import Path

import numpy as np

from beeball.core.files.kinds import SOLID_MESH
from beeball.core.types import Array
from beeball.engine.ecs.solid import Solid
from beeball.geometry.loading import MeshSource, load_mesh, modified_time


def mesh_source(solid: Solid) -> MeshSource | None:
    """The solid's mesh, or None for a primitive, which reaches from -0.5 to 0.5 on each axis."""
    if not solid.mesh:
        return None
    path, is_bundled = _locate(solid.mesh)
    return MeshSource(path) if is_bundled else MeshSource(path, modified_time(path), forward="-z", up="+y")


@lru_cache(maxsize=64)
def _locate(mesh: str) -> tuple[Path, bool]:
    return SOLID_MESH.find(mesh), not Path(mesh).is_absolute()


@lru_cache(maxsize=64)
def mesh_bounds(source: MeshSource) -> tuple[Array, Array]:
    """The centre and the size of a mesh's axis-aligned bounding box, in its own units."""
    points = load_mesh(source).lods[0].columns["position"].astype(float)
    return (points.max(axis=0) + points.min(axis=0)) / 2, np.ptp(points, axis=0)


def stretch(solid: Solid) -> Array:
    """The scale factor on each axis that gives the solid its size."""
    source = mesh_source(solid)
    sides = mesh_bounds(source)[1] if source else np.ones(3)
    if isinstance(solid.size, tuple):
        return np.array(solid.size) / np.where(sides > 1e-6 * sides.max(), sides, sides.max())  # flat stays flat
    return np.full(3, solid.size / sides.max())


def rotation(solid: Solid) -> Array:
    """The 3 × 3 rotation matrix, whose columns are the solid's own axes."""
    (cx, cy, cz), (sx, sy, sz) = np.cos(np.radians(solid.rotation)), np.sin(np.radians(solid.rotation))
    about_x = np.array([(1, 0, 0), (0, cx, -sx), (0, sx, cx)])
    about_y = np.array([(cy, 0, sy), (0, 1, 0), (-sy, 0, cy)])
    return np.array([(cz, -sz, 0), (sz, cz, 0), (0, 0, 1)]) @ about_y @ about_x


def model_matrix(solid: Solid) -> Array:
    """The 4 × 4 matrix that takes a column vector from the solid's local space to world space."""
    source = mesh_source(solid)
    matrix = np.identity(4)
    matrix[:3, :3] = rotation(solid) * stretch(solid)
    matrix[:3, 3] = solid.position - matrix[:3, :3] @ (mesh_bounds(source)[0] if source else np.zeros(3))
    return matrix
