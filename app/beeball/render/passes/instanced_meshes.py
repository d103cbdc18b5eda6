"""Draws the animals and the grass, with one batch of instances for each group."""

from beeball.core.types import Array
from beeball.engine.ecs.parameters import GroupParameters
from beeball.engine.meshes import mesh_source_of
from beeball.geometry.loading import MeshSource, load_mesh
from beeball.playback.snapshot import GroupSnapshot
from beeball.render.colouring import NO_TINT, Colouring
from beeball.render.environment.grass import GRASS, grass_instances
from beeball.render.gl.gpu import Gpu
from beeball.render.passes.cutaway import cut_away, is_revealed
from beeball.render.passes.instance_batch import InstanceBatch
from beeball.render.passes.instances import instances_of
from beeball.render.passes.occlusion_lod import coarser_where_hidden
from beeball.render.view import RenderView

_BATCHES_KEPT = 16


class InstancedMeshPass:
    def __init__(self, gpu: Gpu) -> None:
        self._gpu = gpu
        self._batches: dict[tuple[str, MeshSource], InstanceBatch] = {}  # the least recently used first
        self._sources: dict[tuple[str, ...], MeshSource] = {}
        self._grass: list[InstanceBatch] = []
        self.animals: list[InstanceBatch] = []

    def forget_mesh_files(self) -> None:
        self._sources.clear()

    def prepare(self, view: RenderView, colouring: Colouring) -> None:
        groups = [group for group in view.snapshot.groups if len(group.bodies.id)]
        self.animals = [self._group_batch(view, group, colouring.tints.get(group.name, NO_TINT)) for group in groups]
        self._grass = [self._batch("", GRASS)] if view.shows_plants else []
        for batch in self._grass:
            batch.fill(grass_instances(view))
        for key in list(self._batches)[: -max(_BATCHES_KEPT, len(self.animals) + len(self._grass))]:
            del self._batches[key]

    def draw(self, view: RenderView, translucent: bool) -> None:
        for batch in (*self.animals, *self._grass):
            batch.draw(view, translucent)

    def _group_batch(self, view: RenderView, group: GroupSnapshot, tint: Array) -> InstanceBatch:
        batch = self._batch(group.name, self._source(group.parameters))
        is_machine = "swivel" in batch.mesh.motions  # machines do not vary in size and colour, as animals do
        varied = not is_machine and len(group.bodies.id) > 1
        if is_revealed(view, group):  # in the colour of those round it, it would be lost
            tint = NO_TINT
        instances = instances_of(
            view, cut_away(view, group), group.parameters.size, group.parameters.pivot, tint, varied
        )
        pixels = group.parameters.size / (view.distance * view.pixel_size)
        batch.fill(coarser_where_hidden(instances, batch.mesh, view), is_large=pixels >= view.tier.per_pixel_lighting)
        return batch

    def _source(self, parameters: GroupParameters) -> MeshSource:
        key = parameters.mesh, parameters.sketch, parameters.mesh_forward, parameters.mesh_up, parameters.mesh_motion
        if key not in self._sources:
            self._sources[key] = mesh_source_of(parameters)
        return self._sources[key]

    def _batch(self, name: str, source: MeshSource) -> InstanceBatch:
        batch = self._batches.pop((name, source), None) or InstanceBatch(self._gpu, load_mesh(source))
        self._batches[name, source] = batch
        return batch
