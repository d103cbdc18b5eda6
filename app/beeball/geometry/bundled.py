"""Reads the GLB files that assets/build_meshes.py writes, and no others. Importing trimesh would take a second."""

import json
import struct
from pathlib import Path

import numpy as np

from beeball.core.types import Array
from beeball.geometry.mesh import LOD_COUNT, Mesh, Part

_HEADER = struct.Struct("<12xI4x")  # up to the JSON chunk, whose length it gives
_CHUNK_HEADER_BYTES = 8
_COMPONENTS = {5121: "u1", 5125: "<u4", 5126: "<f4"}  # by glTF's codes
_WIDTHS = {"SCALAR": 1, "VEC3": 3, "VEC4": 4}


def read_bundled_mesh(path: Path) -> Mesh:
    """In the file, a part's lod is its "detail", and a closed part is "solid"."""
    content = path.read_bytes()
    (length,) = _HEADER.unpack_from(content)
    document = json.loads(content[_HEADER.size : _HEADER.size + length])
    data_start = _HEADER.size + length + _CHUNK_HEADER_BYTES

    def array(index: int) -> Array:
        accessor = document["accessors"][index]
        start = data_start + document["bufferViews"][accessor["bufferView"]]["byteOffset"]
        item = np.dtype((_COMPONENTS[accessor["componentType"]], (_WIDTHS[accessor["type"]],)))
        return np.frombuffer(content, item, accessor["count"], start)

    lods: list[list[Part]] = [[] for _ in range(LOD_COUNT)]
    for stored in document["meshes"]:
        (primitive,), extras = stored["primitives"], stored["extras"]
        vertices, normals, colours = (array(primitive["attributes"][key]) for key in ("POSITION", "NORMAL", "COLOR_0"))
        faces = array(primitive["indices"]).reshape(-1, 3)
        fields = {key: extras[key] for key in ("motion", "pivot", "amount", "material")}
        lods[extras["detail"]].append(Part(vertices, normals, faces, colours, closed=extras["solid"], **fields))
    return Mesh.of(lods)
