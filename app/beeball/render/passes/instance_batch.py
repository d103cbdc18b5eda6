"""The instances of one mesh. They take up to three draw calls for each LOD, however many there are."""

import numpy as np

from beeball.geometry.mesh import Mesh
from beeball.render.gl.gpu import Gpu, VertexBuffer, upload
from beeball.render.gl.gpu_mesh import GpuMesh
from beeball.render.passes.instances import COARSEST, CULLED, INSTANCE, Instances
from beeball.render.view import RenderView


class InstanceBatch:
    def __init__(self, gpu: Gpu, mesh: Mesh) -> None:
        self.mesh = mesh
        self._gpu_mesh = GpuMesh(gpu, mesh, "passes/instanced_mesh")
        # GL 3.3 cannot start part-way through an instance buffer, so there is one for each LOD, and one for CULLED.
        self._buffers = [VertexBuffer(gpu, INSTANCE, per_instance=True) for _ in range(CULLED + 1)]

    def fill(self, instances: Instances, is_large: bool = False) -> None:
        """Call it before drawing. If the mesh `is_large` on screen, its finest LOD is lit per pixel."""
        self.rows, self._is_large = instances.rows, is_large
        self._rows_by_lod = np.split(self.rows, np.searchsorted(instances.lods, range(1, CULLED + 1)))
        for buffer, rows in zip(self._buffers, self._rows_by_lod, strict=True):
            if len(rows):
                upload(buffer.buffer, rows)

    def draw_shadow(self) -> None:
        """A coarse mesh stands in for the animals that are seen largest, and the coarsest for the rest."""
        for lod in range(CULLED + 1):
            self._draw_opaque(lod, COARSEST if lod else COARSEST - 1, ("SHADOW_PASS",), ("SHADOW_PASS",))

    def draw(self, view: RenderView, translucent: bool) -> None:
        cheapest = view.defines if self.mesh.texture is not None else (*view.defines, "PER_VERTEX")
        for lod, geometry in enumerate(self.mesh.lods):
            if translucent:
                self._draw(lod, lod, range(geometry.first_translucent, len(geometry.faces)), cheapest)
            else:
                defines = view.defines if lod == 0 and self._is_large else cheapest
                # A hair is a pixel or two wide, so it gains nothing from being lit per pixel.
                self._draw_opaque(lod, lod, defines, cheapest if "hair" in self.mesh.motions else defines)

    def _draw_opaque(self, lod: int, mesh_lod: int, defines: tuple[str, ...], sheet_defines: tuple[str, ...]) -> None:
        geometry = self.mesh.lods[mesh_lod]
        self._draw(lod, mesh_lod, range(geometry.first_sheet), defines, cull_back=True)
        self._draw(lod, mesh_lod, range(geometry.first_sheet, geometry.first_translucent), sheet_defines)

    def _draw(self, lod: int, mesh_lod: int, faces: range, defines: tuple[str, ...], cull_back: bool = False) -> None:
        """The instances of one `lod`, with the mesh of `mesh_lod`."""
        if faces and (count := len(self._rows_by_lod[lod])):
            vertex_array = self._gpu_mesh.vertex_array(mesh_lod, defines, self._buffers[lod])
            self._gpu_mesh.draw(vertex_array, faces, cull_back, count)
