"""Instanced meshes. A batch takes up to three draw calls for each level of detail, however many animals it has."""

from itertools import pairwise

from beeball.meshes.mesh import LEVELS, Mesh
from beeball.render.frame import Frame
from beeball.render.geometry import Geometry
from beeball.render.gpu import Gpu, upload
from beeball.render.instances import INSTANCE, Instances

_MOST_FOR_FINER_SHADOWS = 800


class Batch:
    def __init__(self, gpu: Gpu, mesh: Mesh, is_scenery: bool) -> None:
        self.mesh, self._geometry, self._is_scenery = mesh, Geometry(gpu, mesh, "body"), is_scenery
        # GL 3.3 cannot start part-way through an instance buffer, so each level has one; the last is for shadows.
        self._rows = [gpu.ctx.buffer(reserve=4, dynamic=True) for _ in range(LEVELS + 1)]
        self._counts = [0] * (LEVELS + 1)

    def fill(self, instances: Instances, casts_shadow: bool) -> None:
        starts = instances.starts.tolist()
        spans = [*pairwise(starts[: LEVELS + 1]), (0, len(instances.rows) * casts_shadow)]
        for index, (first, last) in enumerate(spans):
            self._counts[index] = last - first
            if last > first:
                upload(self._rows[index], instances.rows[first:last])

    def draw_shadow(self) -> None:
        """A coarse level stands in for every animal."""
        level = LEVELS - 1 if self._counts[LEVELS] > _MOST_FOR_FINER_SHADOWS else LEVELS - 2
        self._draw(level, LEVELS, range(self.mesh.levels[level].first_translucent), ("SHADOW_PASS",))

    def draw(self, frame: Frame, translucent: bool) -> None:
        for index, level in enumerate(self.mesh.levels):
            by_pixel = index < frame.tier.per_pixel and not (translucent or self._is_scenery)
            defines = frame.defines if by_pixel or self.mesh.texture is not None else (*frame.defines, "PER_VERTEX")
            if translucent:
                self._draw(index, index, range(level.first_translucent, len(level.faces)), defines)
            else:
                self._draw(index, index, range(level.first_sheet), defines, closed=True)
                self._draw(index, index, range(level.first_sheet, level.first_translucent), defines)

    def _draw(self, level: int, rows: int, faces: range, defines: tuple[str, ...], closed: bool = False) -> None:
        if faces and self._counts[rows]:
            shape = self._geometry.shape(level, defines, (self._rows[rows], INSTANCE, True))
            self._geometry.draw(shape, faces, closed, self._counts[rows])
