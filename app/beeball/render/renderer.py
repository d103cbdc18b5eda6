"""Puts the passes together into a picture."""

import math
from collections.abc import Sequence
from typing import Any

import moderngl

from beeball.engine.parameters import Parameters
from beeball.meshes.sources import MeshSource, load_mesh, source_of
from beeball.playback.snapshot import Snapshot
from beeball.render.backdrop import Backdrop
from beeball.render.bodies import Batch
from beeball.render.colouring import NATURAL, Colouring, colour_animals, rgb
from beeball.render.cutaway import bodies_shown
from beeball.render.frame import Frame, Jitter, frames_of
from beeball.render.gpu import TEXTURE_UNITS, Gpu, upload
from beeball.render.hud import Hud
from beeball.render.instances import instances_of
from beeball.render.occlusion import Occlusion
from beeball.render.overlays import Bubbles, overlay_strips
from beeball.render.paintings import Paintings
from beeball.render.ribbons import Ribbons, trail_strips
from beeball.render.scenery import scenery
from beeball.render.settings import Size, Tier
from beeball.render.solids import Solids
from beeball.render.sprites import Sprites
from beeball.render.targets import Targets

_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
_BLOOM_THRESHOLD = 0.8
_BATCHES_KEPT = 16


class Renderer:
    def __init__(self, ctx: moderngl.Context) -> None:
        self.gpu = gpu = Gpu(ctx)
        self._block = ctx.buffer(reserve=4, dynamic=True)
        self._backdrop, self._ribbons, self._bubbles = Backdrop(gpu), Ribbons(gpu), Bubbles(gpu)
        self._sprites, self._hud = Sprites(gpu), Hud(gpu)
        self._solids, self._occlusion, self._paintings = Solids(gpu), Occlusion(gpu), Paintings(gpu)
        self._batches: dict[tuple[str, MeshSource], Batch] = {}
        self._sources: dict[tuple[str, ...], MeshSource] = {}
        self._targets: Targets | None = None

    def draw(self, moments: Sequence[Snapshot], size: Size, tier: Tier, transparent: bool = False) -> Any:
        """A framebuffer with the picture, premultiplied by alpha. Several `moments` blur the motion."""
        gpu = self.gpu
        if self._targets is None or (self._targets.size, self._targets.tier) != (size, tier):
            self._targets = Targets(gpu, size, tier)
        gpu.ctx.gc()
        targets = self._targets
        self._solids.keep_only(solid for snapshot in moments for solid in snapshot.solids.values())
        colouring, background = colour_animals(moments[0]), moments[0].direction.view.background
        for index in range(tier.passes):
            snapshot = moments[index * len(moments) // tier.passes]
            targets.scene.viewport = (0, 0, *size)
            targets.scene.clear(*((*rgb(background), 1.0) if background and not transparent else ()), depth=1.0)
            for frame in frames_of(snapshot, size, tier, _jitter(index, tier.passes), transparent):
                self._draw_view(frame, colouring if snapshot is moments[0] else colour_animals(snapshot), targets)
            targets.scene.viewport = (0, 0, *size)
            targets.keep_pass(index)
        targets.finish(bloom_threshold=None if transparent or background else _BLOOM_THRESHOLD)
        targets.picture.use()
        self._hud.draw(moments[0], colouring, size)
        return targets.picture

    def look_again(self) -> None:
        """Notice mesh files and drawings that have changed on disk."""
        self._sources.clear()

    def _draw_view(self, frame: Frame, colouring: Colouring, targets: Targets) -> None:
        gpu, snapshot = self.gpu, frame.snapshot
        upload(self._block, frame.block())
        self._block.bind_to_uniform_block(0)
        self._paintings.use(frame)
        self._backdrop.noise.use(TEXTURE_UNITS["noise"])
        batches = self._fill_batches(frame, colouring)
        if frame.shadows:
            targets.shadows.map_animals(batches)
        if frame.solids_cast_shadows:
            targets.shadows.map_solids(frame, self._solids)

        # The nearest things go first, which spares the shading of what they hide.
        targets.scene.viewport = frame.viewport
        targets.scene.use()
        gpu.solid()
        for batch in batches:
            batch.draw(frame, translucent=False)
        self._solids.draw(frame, fading=False)
        if frame.shows_place:
            self._backdrop.draw(frame, targets.scene)

        gpu.blended()
        self._solids.draw(frame, fading=True)
        targets.scene.depth_mask = False
        self._ribbons.draw(
            [*(strip for group in snapshot.groups for strip in trail_strips(frame, group)), *overlay_strips(frame)]
        )
        for batch in batches:
            batch.draw(frame, translucent=True)
        self._bubbles.draw(frame)
        if frame.place.water and frame.shows_place:
            self._sprites.draw_specks()
        gpu.blended(depth=False)  # a catch shows even inside a school
        self._sprites.draw_bursts(frame)
        targets.scene.depth_mask = True

    def _fill_batches(self, frame: Frame, colouring: Colouring) -> list[Batch]:
        batches, crowds = [], []
        for group in frame.snapshot.groups:
            if len(group.bodies.id):
                batch = self._batch(group.name, self._source(group.look))
                variety = 0.0 if "slide" in batch.mesh.motions or len(group.bodies.id) == 1 else 1.0
                tint, period = colouring.tints.get(group.name, NATURAL), frame.snapshot.space.period
                instances = instances_of(bodies_shown(frame, group), group.look, tint, frame, period, variety)
                batch.fill(instances, frame.shadows)
                batches.append(batch)
                crowds.append((batch.mesh, instances.rows))
        if frame.occlusion:
            self._occlusion.update(frame, crowds)
        for source, instances in scenery(frame) if frame.shows_place else ():
            batches.append(self._batch("", source))
            batches[-1].fill(instances, casts_shadow=False)
        # The least recently used go first.
        for key in list(self._batches)[: -max(_BATCHES_KEPT, len(batches))]:
            del self._batches[key]
        return batches

    def _source(self, look: Parameters) -> MeshSource:
        key = look.mesh, look.sketch, look.mesh_forward, look.mesh_up, look.mesh_motion
        if key not in self._sources:
            self._sources[key] = source_of(look)
        return self._sources[key]

    def _batch(self, name: str, source: MeshSource) -> Batch:
        batch = self._batches.pop((name, source), None) or Batch(self.gpu, load_mesh(source), is_scenery=not name)
        self._batches[name, source] = batch
        return batch


def _jitter(index: int, passes: int) -> Jitter:
    if passes == 1:
        return Jitter()
    # Evenly spread points in the pixel and on the lens, in an order that does not follow the shutter's.
    turn = index * 5 % passes
    radius, angle = math.sqrt((turn + 0.5) / passes), turn * _GOLDEN_ANGLE
    pixel = 2 * ((0.5 + index * 0.7548777) % 1) - 1, 2 * ((0.5 + index * 0.5698403) % 1) - 1
    return Jitter(pixel, (radius * math.cos(angle), radius * math.sin(angle)))
