"""Loads the mesh of a group or a solid: a bundled one, a user's file, or a drawing."""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from beeball.core import paths
from beeball.geometry.mesh import Mesh
from beeball.geometry.rigging import rig
from beeball.geometry.sketch.drawing import read_drawing


class MeshSource(NamedTuple):
    """Where a mesh comes from, and how it is read. It is the key of caches, so it changes when the file does."""

    path: Path
    changed: int = 0  # the time of the file's last change
    is_drawing: bool = False
    forward: str = ""  # the axes of a user's file, as in "+z"; a bundled file has none
    up: str = ""
    motion: str = "own"

    @property
    def is_bundled(self) -> bool:
        return self.path.is_relative_to(paths.ASSETS)


@lru_cache(maxsize=32)
def load_mesh(source: MeshSource) -> Mesh:
    if source.motion != "own":
        return rig(load_mesh(source._replace(motion="own")), source.motion)
    if source.is_drawing:
        from beeball.geometry.sketch.body import body_mesh

        return body_mesh(read_drawing(source.path))
    if source.forward:
        from beeball.geometry.importing import read_mesh_file

        return read_mesh_file(source.path, source.forward, source.up)
    from beeball.geometry.bundled import read_bundled_mesh

    return read_bundled_mesh(source.path)


def modified_time(path: Path) -> int:
    try:
        return path.stat().st_mtime_ns
    except OSError:
        return 0  # reading it will say why
