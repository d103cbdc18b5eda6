"""A user's own mesh file: read through trimesh, centred, scaled to one unit, and simplified for distance."""

import codecs
import io
import json
import logging
import re
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

import numpy as np
import trimesh
from PIL import Image

from beeball import limits
from beeball.engine.components import Array
from beeball.errors import BadInput
from beeball.files.reading import check_file
from beeball.meshes.mesh import Mesh, Part

_TRIANGLES = (24_000, 1500, 300, 60)  # at most, in each level
_PLAIN = (200, 196, 188, 255)
_CREASE = np.cos(np.radians(42))
_TEXTURE_PIXELS = 2**25  # in all layers together


class _Soup(NamedTuple):
    """Triangles that share nothing. Each array is (triangles, 3 corners, …)."""

    corners: Array
    colours: Array
    uv: Array  # and the texture's layer; layer 0 is plain white


class _Resolver(trimesh.resolvers.Resolver):
    """Finds the files that a mesh refers to. A missing texture is only a warning."""

    def __init__(self, mesh: Path) -> None:
        self._mesh = mesh

    def get(self, key: str) -> bytes:
        name = unquote(key.strip()).replace("\\", "/")
        # A path from another machine, or an MTL line with options before the name, still ends in the file's name.
        places = [self._mesh.parent / part for part in (name, Path(name).name, name.rpartition(" ")[2])]
        found = next((path for path in places if path.is_file()), places[0])
        if found.suffix.lower() in (".bin", ".gltf"):
            check_file(found)
            return found.read_bytes()
        try:
            check_file(found)
            if found.suffix.lower() != ".mtl":
                with Image.open(found) as image:
                    image.load()
            return found.read_bytes()
        except (BadInput, OSError, Image.DecompressionBombError):
            kind = "material file" if found.suffix.lower() == ".mtl" else "texture"
            problem = "cannot be read" if found.exists() else "is missing"
            logging.getLogger("beeball").warning(f"{self._mesh}: its {kind} {name} {problem}; using plain colours.")
        white = io.BytesIO()
        Image.new("RGB", (1, 1), "white").save(white, "png")
        return b"" if kind == "material file" else white.getvalue()

    def write(self, name: str, data: bytes) -> None:
        raise OSError("beeball only reads meshes")

    def namespaced(self, namespace: str) -> "_Resolver":
        return self

    def keys(self) -> list[str]:
        return []


def read_mesh_file(path: Path, forward: str, up: str) -> Mesh:
    check_file(path)
    try:
        data = path.read_bytes().removeprefix(codecs.BOM_UTF8)
        _check_triangles(path, _triangles_declared(path.suffix.lower(), data))
        scene = trimesh.load_scene(io.BytesIO(data), path.suffix[1:].lower(), _Resolver(path), process=False)
        placed = [(scene.graph[node][0], scene.geometry[scene.graph[node][1]]) for node in scene.graph.nodes_geometry]
        placed = [(matrix, piece) for matrix, piece in placed if len(getattr(piece, "faces", ()))]
        _check_triangles(path, sum(len(piece.faces) for _, piece in placed))
        images: list[Image.Image] = [Image.new("RGB", (1, 1), "white")]
        soups = [_soup_of(piece, matrix, images) for matrix, piece in placed]
    except BadInput:
        raise
    except Exception as error:  # a damaged file can fail anywhere in a parser
        kind = path.suffix[1:].upper()
        raise BadInput(f"{path} is not a readable {kind} file ({error!s:.120}). Export the mesh again.") from None
    if not soups:
        raise BadInput(f"{path} has no triangles in it. Export the mesh again, with its faces.")
    soup = _Soup._make(np.concatenate(columns) for columns in zip(*soups, strict=True))
    soup = soup._replace(corners=_fitted(path, soup.corners, forward, up))
    layers = _layers(images)
    levels = [[_part(soup if len(soup.corners) <= most else _simplified(soup, layers, most))] for most in _TRIANGLES]
    return Mesh.of(levels, layers if len(images) > 1 else None)


def _triangles_declared(extension: str, data: bytes) -> int:
    """A quick count, so that a huge mesh is refused before it is parsed."""
    if extension == ".obj":
        return data.count(b"\nf ")
    if extension == ".stl":
        return data.count(b"endfacet") or len(data) // 50
    if extension == ".ply":
        return int(found[1]) if (found := re.search(rb"element face (\d+)", data[:10_000])) else 0
    tree = json.loads(data[20 : 20 + int.from_bytes(data[12:16], "little")] if extension == ".glb" else data)
    if packing := [name for name in tree.get("extensionsRequired", ()) if "compression" in name]:
        raise ValueError(f"it is packed with {packing[0]}, which beeball does not read")
    parts = [part for mesh in tree.get("meshes", ()) for part in mesh["primitives"]]
    return sum(tree["accessors"][part.get("indices", part["attributes"]["POSITION"])]["count"] for part in parts) // 3


def _check_triangles(path: Path, count: int) -> None:
    if count > limits.MESH_TRIANGLES:
        raise BadInput(f"{path} has {count:,} triangles; the limit is {limits.MESH_TRIANGLES:,}. Decimate it first.")


def _soup_of(piece: Any, matrix: Array, images: list[Image.Image]) -> _Soup:
    faces = piece.faces[:, ::-1] if np.linalg.det(matrix[:3, :3]) < 0 else piece.faces
    visual = piece.visual
    colours, uv = np.full((*faces.shape, 4), _PLAIN, "f4"), np.zeros((*faces.shape, 3), "f4")
    if visual.kind == "vertex":
        colours[:] = visual.vertex_colors[faces]
    elif visual.kind == "face":
        colours[:] = visual.face_colors[:, None]
    elif material := getattr(visual, "material", None):
        image: Any = getattr(material, "baseColorTexture", None) or getattr(material, "image", None)
        # trimesh invents a tiny image for a mesh that has UVs but no texture.
        textured = image is not None and visual.uv is not None and max(image.size) > 1 and not _is_flat(image)
        colours[:] = _base_colour(material, image, textured)
        if (painted := visual.vertex_attributes.get("color")) is not None:
            colours *= trimesh.visual.color.to_rgba(painted)[faces] / 255
        if textured:
            images += [image] * all(image is not other for other in images)
            uv[..., :2] = visual.uv[faces] * (1, -1) + (0, 1)
            uv[..., 2] = next(layer for layer, other in enumerate(images) if image is other)
    colours[..., 3] = 255
    return _Soup(trimesh.transform_points(piece.vertices, matrix)[faces], colours, uv)


def _is_flat(image: Any) -> bool:
    return all(low == high for low, high in image.convert("RGB").getextrema())


def _base_colour(material: Any, image: Any, textured: bool) -> Array:
    if isinstance(material, trimesh.visual.material.PBRMaterial):  # glTF's factor is linear
        factor = material.baseColorFactor
        colour = np.full(4, 255.0) if factor is None else (factor / 255) ** (1 / 2.2) * 255
    else:
        unset = (material.diffuse == trimesh.visual.color.DEFAULT_COLOR).all()
        colour = np.array((255,) * 4 if textured else _PLAIN if unset else material.diffuse, float)
    if image is not None and not textured and image.format:  # a real file, of one colour
        colour[:3] = image.convert("RGB").getpixel((0, 0))
    return colour


def _fitted(path: Path, corners: Array, forward: str, up: str) -> Array:
    ahead, above = (np.identity(3)["xyz".index(axis[1])] * (1 if axis[0] == "+" else -1) for axis in (forward, up))
    if not np.isfinite(corners).all():
        raise BadInput(f"{path} has vertices that are not finite numbers. Export the mesh again.")
    corners = corners @ np.column_stack([np.cross(ahead, above), above, -ahead])
    low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
    if not (high > low).any():
        raise BadInput(f"{path} has no size: all its vertices are on one point. Export the mesh again.")
    # Body length runs along the forward axis; a flat cut-out that faces forward has next to none.
    return (corners - (low + high) / 2) / max(high[2] - low[2], (high - low).max() / 5)


def _layers(images: list[Image.Image]) -> Array:
    side = min(max(max(image.size) for image in images), 2048, int((_TEXTURE_PIXELS / len(images)) ** 0.5))
    return np.stack([np.asarray(image.convert("RGB").resize((side, side))) for image in images])


def _welded(corners: Array) -> tuple[Array, Array]:
    points = corners.reshape(-1, 3)
    kept, faces = trimesh.grouping.unique_rows(points, digits=5)
    return points[kept], faces.reshape(-1, 3)


def _simplified(soup: _Soup, layers: Array, triangles: int) -> _Soup:
    """Simplifying loses the UVs, so the texture is averaged into the vertices' colours."""
    import fast_simplification
    from scipy.spatial import cKDTree

    points, faces = fast_simplification.simplify(*_welded(soup.corners), target_count=triangles)
    if not 0 < len(faces) <= 4 * triangles:  # loose triangles do not collapse; keep the largest
        largest = np.argsort(trimesh.triangles.area(soup.corners))[-2 * triangles :]
        return _Soup._make(column[largest] for column in soup)
    stride = max(1, len(soup.corners) // (20 * triangles))
    centres, colours, uv = (column[::stride].mean(axis=1) for column in soup)
    across, down = (uv[:, :2] % 1 * (layers.shape[1] - 1)).astype(int).T
    colours[:, :3] *= layers[uv[:, 2].round().astype(int), down, across] / 255
    nearest = cKDTree(centres).query(points, k=3)[1]
    return _Soup(points[faces], colours[nearest].mean(axis=1)[faces], np.zeros((len(faces), 3, 3)))


def _part(soup: _Soup) -> Part:
    """Smooth across gentle edges, and sharp across creases."""
    points, faces = _welded(soup.corners)
    facing = trimesh.triangles.cross(soup.corners)
    smooth = np.zeros_like(points)
    np.add.at(smooth, faces, facing[:, None])
    flat, smooth = trimesh.unitize(facing)[:, None], trimesh.unitize(smooth)[faces]
    normals = np.where((smooth * flat).sum(axis=2, keepdims=True) > _CREASE, smooth, flat) + 1e-6  # never zero
    table = np.concatenate([soup.corners, normals, soup.colours, soup.uv], axis=2).reshape(-1, 13)
    table, faces = np.unique(table, axis=0, return_inverse=True)
    return Part(table[:, :3], table[:, 3:6], faces.reshape(-1, 3), table[:, 6:10], table[:, 10:])
