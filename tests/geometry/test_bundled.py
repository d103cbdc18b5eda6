import numpy as np
import pytest
import trimesh

from beeball.core import paths
from beeball.geometry.bundled import read_bundled_mesh


@pytest.mark.parametrize("path", sorted(paths.ASSETS.glob("*/*.glb")), ids=lambda path: path.stem)
def test_our_reader_finds_the_triangles_that_trimesh_does(path):
    parts = trimesh.load_scene(path, process=False).geometry.values()
    for index, lod in enumerate(read_bundled_mesh(path).lods):
        expected = np.concatenate([part.triangles for part in parts if part.metadata["detail"] == index])
        found = lod.columns["position"][lod.faces]
        assert np.array_equal(np.unique(found, axis=0), np.unique(expected, axis=0))
