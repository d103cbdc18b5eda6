"""Instanced meshes. A batch takes up to three draw calls for each level of detail, however many animals it has."""

from itertools import pairwise

import numpy as np

from beeball.engine.components import Array
from beeball.meshes.mesh import LEVELS, Mesh
from beeball.render.frame import Frame
from beeball.render.geometry import Geometry
from beeball.render.gpu import Gpu, upload
from beeball.render.instances import INSTANCE, Instances


class Batch:
    def __init__(self, gpu: Gpu, mesh: Mesh) -> None:
        self.mesh, self._geometry = mesh, Geometry(gpu, mesh, "body")
        self.rows: Array = np.empty((0, sum(INSTANCE.values())), "f4")
        # GL 3.3 cannot start part-way through an instance buffer, so each level has one.
        # The last is for the animals that are out of sight, whose shadows may not be.
        self._buffers = [gpu.ctx.buffer(reserve=4, dynamic=True) for _ in range(LEVELS + 1)]
        self._is_large = False
        self._counts = [0] * (LEVELS + 1)

    def fill(self, instances: Instances, is_large: bool = False) -> None:
        """Where it `is_large` on screen, the finest level is lit by the pixel. A texture always is."""
        self.rows, self._is_large = instances.rows, is_large
        for index, (first, last) in enumerate(pairwise(instances.starts.tolist())):
            self._counts[index] = last - first
            if last > first:
                upload(self._buffers[index], instances.rows[first:last])

    def draw_shadow(self) -> None:
        """A coarse level stands in for the animals that are seen large, and the coarsest for the rest."""
        for rows in range(LEVELS + 1):
            index = LEVELS - 2 if rows < LEVELS - 2 else LEVELS - 1
            level = self.mesh.levels[index]
            self._draw(index, rows, range(level.first_sheet), ("SHADOW_PASS",), closed=True)
            self._draw(index, rows, range(level.first_sheet, level.first_translucent), ("SHADOW_PASS",))

    def draw(self, frame: Frame, translucent: bool) -> None:
        for index, level in enumerate(self.mesh.levels):
            by_pixel = (index == 0 and self._is_large and not translucent) or self.mesh.texture is not None
            defines = frame.defines if by_pixel else (*frame.defines, "PER_VERTEX")
            if translucent:
                self._draw(index, index, range(level.first_translucent, len(level.faces)), defines)
            else:
                self._draw(index, index, range(level.first_sheet), defines, closed=True)
                self._draw(index, index, range(level.first_sheet, level.first_translucent), defines)

    def _draw(self, level: int, rows: int, faces: range, defines: tuple[str, ...], closed: bool = False) -> None:
        if faces and self._counts[rows]:
            shape = self._geometry.shape(level, defines, (self._buffers[rows], INSTANCE, True))
            self._geometry.draw(shape, faces, closed, self._counts[rows])
