"""A glTF 2.0 or GLB file's tree of nodes, and the data that it points to."""

import base64
import json
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from beeball.core.errors import BadInput
from beeball.core.files.reading import check_file
from beeball.core.types import Array
from beeball.geometry.formats.images import ImageLibrary, find_file

TRIANGLES, STRIP, FAN = 4, 5, 6  # the modes of a primitive; the lower ones are points and lines
_KNOWN_EXTENSIONS = {
    *("KHR_mesh_quantization", "EXT_mesh_gpu_instancing", "KHR_texture_transform"),
    *("EXT_texture_webp", "EXT_texture_avif", "KHR_materials_pbrSpecularGlossiness", "KHR_materials_transmission"),
    *("KHR_lights_punctual", "KHR_materials_unlit"),  # the place lights every mesh
}
_DTYPES = {5120: "i1", 5121: "u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}


class GltfDocument:
    def __init__(self, path: Path, data: bytes, library: ImageLibrary) -> None:
        self.path, self.library = path, library
        self._buffers: dict[int, bytes] = {}
        self._binary = b""
        if data.startswith(b"glTF"):
            version, _, length = struct.unpack_from("<3I", data, 4)
            self._check_version(str(version))
            data, self._binary = data[20 : 20 + length], data[28 + length :]
        self.tree: dict[str, Any] = json.loads(data)
        self._check_version(str(self.tree.get("asset", {}).get("version", 2)))
        if lacking := [name for name in self.tree.get("extensionsRequired", ()) if name not in _KNOWN_EXTENSIONS]:
            raise BadInput(
                f"{path} needs the glTF extension {' and '.join(lacking)}, which beeball does not read. Export the "
                "mesh again without it: in Blender, as glTF 2.0 with compression off and images as PNG or JPEG."
            )

    def _check_version(self, version: str) -> None:
        if version.partition(".")[0] != "2":
            raise BadInput(f"{self.path} is in glTF {version}. Export the mesh again, as glTF 2.0.")

    def world_matrices(self) -> dict[int, Array]:
        """Each node's matrix, from its local axes to the scene's."""
        nodes = self.tree.get("nodes", [])
        matrices = dict.fromkeys(self._roots(), np.identity(4))
        for index in self._walk(self._roots()):
            node = nodes[index]
            local = np.reshape(node["matrix"], (4, 4)).T if "matrix" in node else _matrix(node)
            matrices[index] = matrices[index] @ local
            matrices |= dict.fromkeys(node.get("children", ()), matrices[index])
        return matrices

    def scene_nodes(self) -> Iterator[int]:
        scenes = self.tree.get("scenes")
        return self._walk(scenes[self.tree.get("scene", 0)].get("nodes", []) if scenes else self._roots())

    def _roots(self) -> list[int]:
        nodes = self.tree.get("nodes", [])
        return sorted(set(range(len(nodes))) - {child for node in nodes for child in node.get("children", ())})

    def _walk(self, roots: list[int]) -> Iterator[int]:
        """The roots and their descendants, parents before children."""
        waiting, seen = list(roots), set()
        for index in waiting:
            if index in seen:
                raise ValueError(f"node {index} has two parents")
            seen.add(index)
            waiting += self.tree["nodes"][index].get("children", ())
            yield index

    def instance_matrices(self, node: dict[str, Any]) -> list[Array]:
        columns = node.get("extensions", {}).get("EXT_mesh_gpu_instancing", {}).get("attributes", {})
        rows = zip(*map(self.accessor, columns.values()), strict=True)
        return [_matrix(dict(zip(map(str.lower, columns), row, strict=True))) for row in rows] or [np.identity(4)]

    def triangle_count(self, primitive: dict[str, Any]) -> int:
        count = self.tree["accessors"][primitive.get("indices", primitive["attributes"]["POSITION"])]["count"]
        return count // 3 if primitive.get("mode", TRIANGLES) == TRIANGLES else max(count - 2, 0)

    def accessor(self, index: int) -> Array:
        """A row for each element, with normalised integers scaled."""
        entry = self.tree["accessors"][index]
        dtype = np.dtype(_DTYPES[entry["componentType"]])
        shape = entry["count"], _WIDTHS[entry["type"]]
        values = self._array(entry, dtype, shape) if "bufferView" in entry else np.zeros(shape, dtype)
        if sparse := entry.get("sparse"):
            rows = self._array(sparse["indices"], _DTYPES[sparse["indices"]["componentType"]], (sparse["count"], 1))
            values[rows[:, 0]] = self._array(sparse["values"], dtype, (sparse["count"], shape[1]))
        if entry.get("normalized") and dtype.kind != "f":
            return np.maximum(values / np.iinfo(dtype).max, -1)
        return values

    def _array(self, entry: dict[str, Any], dtype: Any, shape: tuple[int, int]) -> Array:
        size = np.dtype(dtype).itemsize
        stride = self.tree["bufferViews"][entry["bufferView"]].get("byteStride") or size * shape[1]
        return np.ndarray(
            shape, dtype, self._view(entry["bufferView"]), entry.get("byteOffset", 0), (stride, size)
        ).copy()

    def _view(self, index: int) -> bytes:
        view = self.tree["bufferViews"][index]
        if view["buffer"] not in self._buffers:
            self._buffers[view["buffer"]] = self._buffer(self.tree["buffers"][view["buffer"]].get("uri"))
        start = view.get("byteOffset", 0)
        return self._buffers[view["buffer"]][start : start + view["byteLength"]]

    def _buffer(self, uri: str | None) -> bytes:
        if uri is None or uri.startswith("data:"):
            return self._binary if uri is None else _data_of(uri)
        if (file := find_file(uri, self.path.parent)) is None:
            raise BadInput(f"{self.path} keeps its vertices in {uri}, which is missing. Put that file beside it.")
        check_file(file)
        return file.read_bytes()

    def image(self, index: int) -> int | None:
        image = self.tree["images"][index]
        uri = image.get("uri", "")
        if uri and not uri.startswith("data:"):
            return self.library.from_file(uri)
        return self.library.from_bytes(f"number {index}", _data_of(uri) if uri else self._view(image["bufferView"]))


def _data_of(uri: str) -> bytes:
    return base64.b64decode(uri.partition(",")[2] + "==")


def _matrix(node: dict[str, Any]) -> Array:
    from scipy.spatial.transform import Rotation  # here, so that reading a bundled mesh does not wait for SciPy

    matrix = np.identity(4)
    matrix[:3, :3] = Rotation.from_quat(node.get("rotation", (0, 0, 0, 1))).as_matrix() * node.get("scale", 1)
    matrix[:3, 3] = node.get("translation", 0)
    return matrix
