"""Instanced meshes. A batch takes up to three draw calls for each level of detail, however many animals it has."""

from itertools import pairwise
from typing import Any

import moderngl

from beeball.meshes.mesh import LEVELS, VERTEX, Mesh
from beeball.render.frame import Frame
from beeball.render.gpu import TEXTURE_UNITS, Gpu, upload
from beeball.render.instances import INSTANCE, Instances

_MOST_FOR_FINER_SHADOWS = 800


class Batch:
    def __init__(self, gpu: Gpu, mesh: Mesh) -> None:
        self.mesh, self._gpu = mesh, gpu
        ctx = gpu.ctx
        self._levels = [(ctx.buffer(level.vertices), ctx.buffer(level.faces)) for level in mesh.levels]
        # GL 3.3 cannot start part-way through an instance buffer, so each level has one; the last is for shadows.
        self._rows = [ctx.buffer(reserve=4, dynamic=True) for _ in range(LEVELS + 1)]
        self._counts = [0] * (LEVELS + 1)
        self._shapes: dict[tuple, moderngl.VertexArray] = {}
        self._defines = tuple(f"HAS_{motion.upper()}" for motion in sorted(mesh.motions - {"rigid", "hair"}))
        self._skin = None
        if mesh.texture is not None:
            self._skin = ctx.texture_array(mesh.texture.shape[2::-1], 3, mesh.texture.tobytes())
            self._skin.build_mipmaps()

    def fill(self, instances: Instances, casts_shadow: bool) -> None:
        starts = instances.starts.tolist()
        spans = [*pairwise(starts[: LEVELS + 1]), (0, len(instances.rows) * casts_shadow)]
        for index, (first, last) in enumerate(spans):
            self._counts[index] = last - first
            if last > first:
                upload(self._rows[index], instances.rows[first:last])

    def draw_shadow(self) -> None:
        """A coarse level stands in for every animal."""
        if count := self._counts[LEVELS]:
            level = LEVELS - 1 if count > _MOST_FOR_FINER_SHADOWS else LEVELS - 2
            shape = self._shape(level, LEVELS, ("SHADOW_PASS",))
            self._gpu.draw(shape, moderngl.TRIANGLES, 3 * self.mesh.levels[level].first_translucent, instances=count)

    def draw(self, frame: Frame, translucent: bool) -> None:
        if self._skin:
            self._skin.use(TEXTURE_UNITS["skin"])
        for index, level in enumerate(self.mesh.levels):
            if translucent:
                self._draw_faces(frame, index, range(level.first_translucent, len(level.faces)), translucent)
            elif self._counts[index]:
                self._gpu.ctx.enable(moderngl.CULL_FACE)
                self._draw_faces(frame, index, range(level.first_sheet))
                self._gpu.ctx.disable(moderngl.CULL_FACE)
                self._draw_faces(frame, index, range(level.first_sheet, level.first_translucent))

    def _draw_faces(self, frame: Frame, level: int, faces: range, translucent: bool = False) -> None:
        if not faces or not self._counts[level]:
            return
        motions = self.mesh.motions
        by_pixel = "timber" in motions or (level < frame.tier.per_pixel and not translucent and "grow" not in motions)
        lighting = ("TEXTURED",) if self._skin else () if by_pixel else ("PER_VERTEX",)
        shape = self._shape(level, level, (*frame.defines, *lighting))
        self._gpu.draw(shape, moderngl.TRIANGLES, 3 * len(faces), 3 * faces.start, self._counts[level])

    def _shape(self, level: int, rows: int, defines: tuple[str, ...]) -> Any:
        key = level, rows, defines
        if key not in self._shapes:
            program = self._gpu.program("body.vert", "body.frag", (*self._defines, *defines))
            vertices, faces = self._levels[level]
            buffers = (vertices, VERTEX, False), (self._rows[rows], INSTANCE, True)
            self._shapes[key] = self._gpu.vertex_array(program, *buffers, indices=faces)
        return self._shapes[key]
