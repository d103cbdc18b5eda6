"""Which mesh a group wears, and loading it."""

import hashlib
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from zipfile import BadZipFile

import numpy as np

from beeball import paths
from beeball.engine.parameters import Parameters
from beeball.errors import JobFailed
from beeball.files.kinds import DRAWING, MESH
from beeball.files.output import replacing
from beeball.meshes import mesh as layout
from beeball.meshes.mesh import LEVELS, Level, Mesh, Part
from beeball.meshes.moving import moving


class MeshSource(NamedTuple):
    """Says which mesh a group wears. It changes when the file does."""

    path: Path
    changed: int = 0
    is_drawing: bool = False
    forward: str = ""
    up: str = ""
    motion: str = "own"

    @property
    def is_bundled(self) -> bool:
        return self.path.is_relative_to(paths.ASSETS)


def source_of(look: Parameters) -> MeshSource:
    if look.sketch:
        path = DRAWING.find(look.sketch)
        return MeshSource(path, _last_change(path), is_drawing=True, motion=look.mesh_motion)
    path = MESH.find(look.mesh or "starling")
    if not Path(look.mesh).is_absolute():
        return MeshSource(path, motion=look.mesh_motion)
    return MeshSource(path, _last_change(path), forward=look.mesh_forward, up=look.mesh_up, motion=look.mesh_motion)


@lru_cache(maxsize=32)
def load_mesh(source: MeshSource) -> Mesh:
    if source.motion != "own":
        return moving(load_mesh(source._replace(motion="own")), source.motion)
    if source.is_drawing:
        return _from_drawing(source.path)
    if source.forward:
        from beeball.meshes.files import read_mesh_file

        return read_mesh_file(source.path, source.forward, source.up)
    return _bundled(source.path)


def _last_change(path: Path) -> int:
    try:
        return path.stat().st_mtime_ns
    except OSError:
        return 0  # reading it will say why


def _bundled(path: Path) -> Mesh:
    """Kept ready in the cache folder, because importing trimesh would be a third of the time to the first frame."""
    content = path.read_bytes() + Path(layout.__file__).read_bytes()
    version = hashlib.sha1(content, usedforsecurity=False).hexdigest()[:12]
    kept = paths.cache_folder() / f"{path.stem}-{version}.npz"
    with suppress(OSError, ValueError, KeyError, EOFError, BadZipFile), np.load(kept) as arrays:
        columns = [[arrays[f"{field}{index}"][()] for field in Level._fields] for index in range(LEVELS)]
        return Mesh([Level._make(level) for level in columns], frozenset(arrays["motions"].tolist()))
    mesh = _from_glb(path)
    tables = {f"{key}{n}": value for n, level in enumerate(mesh.levels) for key, value in level._asdict().items()}
    with suppress(JobFailed), replacing(kept) as draft, draft.open("wb") as file:
        np.savez(file, motions=sorted(mesh.motions), **tables)
    return mesh


def _from_glb(path: Path) -> Mesh:
    import trimesh

    levels: list[list[Part]] = [[] for _ in range(LEVELS)]
    for piece in trimesh.load_scene(path, process=False).geometry.values():
        rig = {key: piece.metadata[key] for key in ("motion", "pivot", "amount", "material", "solid")}
        part = Part(piece.vertices, piece.vertex_normals, piece.faces, piece.visual.vertex_colors, **rig)
        levels[piece.metadata["detail"]].append(part)
    return Mesh.of(levels)


def _from_drawing(path: Path) -> Mesh:
    from beeball.sketch.body import inflate
    from beeball.sketch.drawing import read_drawing

    bodies = [inflate(read_drawing(path), detail) for detail in range(3)]
    parts = [
        Part(
            body.vertices,
            body.normals,
            body.faces,
            uv=np.pad(body.uv, ((0, 0), (0, 1))),
            motion="swim",
            amount=1.0,
            solid=True,
        )
        for body in bodies
    ]
    return Mesh.of([[part] for part in (*parts, parts[-1])], bodies[0].texture[None])
