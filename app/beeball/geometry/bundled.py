"""Reads the GLB files that assets/build_meshes.py writes, which hold every level of detail and how each part moves."""

from pathlib import Path

import numpy as np

from beeball.geometry.formats.gltf.document import GltfDocument
from beeball.geometry.formats.images import ImageLibrary
from beeball.geometry.mesh import LOD_COUNT, Mesh, Part


def read_bundled_mesh(path: Path) -> Mesh:
    """In the file, a part's lod is its "detail", and a closed part is "solid"."""
    document = GltfDocument(path, path.read_bytes(), ImageLibrary(path))
    lods: list[list[Part]] = [[] for _ in range(LOD_COUNT)]
    for stored in document.tree["meshes"]:
        (primitive,), extras = stored["primitives"], stored["extras"]
        columns = {name: document.accessor(index) for name, index in primitive["attributes"].items()}
        faces = document.accessor(primitive["indices"]).reshape(-1, 3)
        fields = {key: extras[key] for key in ("motion", "pivot", "amount", "material")}
        part = Part(columns["POSITION"], columns["NORMAL"], faces, np.rint(255 * columns["COLOR_0"]), **fields)
        lods[extras["detail"]].append(part._replace(closed=extras["solid"]))
    return Mesh.of(lods)
