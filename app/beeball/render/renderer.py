"""Draws each view with the passes, joins the views into a frame, and adds the HUD."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import moderngl
import numpy as np

from beeball.playback.composition import Composition, as_composition
from beeball.playback.snapshot import Snapshot
from beeball.render.colouring import Colouring, colour_animals, rgb
from beeball.render.environment.backdrop import BackdropPass
from beeball.render.environment.billboards import BillboardPass
from beeball.render.environment.textures import Textures
from beeball.render.gl.gpu import Gpu, depth_only, upload
from beeball.render.gl.targets import RenderTargets
from beeball.render.hud.cards import BACKGROUND
from beeball.render.hud.hud import Hud
from beeball.render.layout import views_of
from beeball.render.passes.ambient_occlusion import AmbientOcclusionPass
from beeball.render.passes.gizmos import GizmoPass
from beeball.render.passes.instanced_meshes import InstancedMeshPass
from beeball.render.passes.overlays import active_overlays, neighbour_lines
from beeball.render.passes.ribbons import RibbonPass, trail_strips
from beeball.render.passes.solids import SolidPass
from beeball.render.passes.sprites import SpritePass
from beeball.render.settings import Size, Tier
from beeball.render.view import Jitter, Rect, RenderView, clip_space

_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
_R2_STEP = (0.7548777, 0.5698403)  # of Roberts's low-discrepancy sequence


class Renderer:
    def __init__(self, ctx: moderngl.Context) -> None:
        self.gpu = gpu = Gpu(ctx)
        self._uniforms = ctx.buffer(reserve=4, dynamic=True)
        self._textures = Textures(gpu)
        self._meshes = InstancedMeshPass(gpu)
        self._solids = SolidPass(gpu)
        self._occlusion = AmbientOcclusionPass(gpu)
        self._backdrop = BackdropPass(gpu)
        self._billboards = BillboardPass(gpu)
        self._ribbons = RibbonPass(gpu)
        self._gizmos = GizmoPass(gpu)
        self._sprites = SpritePass(gpu)
        self._hud = Hud(gpu)
        self._targets: dict[tuple[Rect, str], RenderTargets] = {}  # by viewport and tier
        self._frame: Any = None

    def draw(self, moments: Sequence[Composition | Snapshot], size: Size, tier: Tier, transparent: bool = False) -> Any:
        """A framebuffer with the frame, premultiplied by alpha. Several `moments` give motion blur."""
        compositions = [as_composition(moment) for moment in moments]
        first = compositions[0]
        self.gpu.check_size(size)
        self.gpu.ctx.gc()
        self._solids.keep_only(solid for pane in first.panes for solid in pane.snapshot.solids.values())
        exposures = [
            views_of(compositions[index * len(compositions) // tier.exposures], size, tier, jitter, transparent)
            for index, jitter in enumerate(_jitters(tier.exposures))
        ]
        # The layout can change while the shutter is open, at a cut or as a chart slides in.
        viewports = [view.viewport for view in exposures[0]]
        if any([view.viewport for view in views] != viewports for views in exposures):
            return self.draw(compositions[:1], size, tier, transparent)

        previous = self._targets
        self._targets = {
            key: previous.get(key) or RenderTargets(self.gpu, key[0].size, tier)
            for key in ((viewport, tier.name) for viewport in viewports)
        }
        for targets, jittered in zip(self._targets.values(), zip(*exposures, strict=True), strict=True):
            self._draw_exposures(jittered, targets)
        frame = self._join_views(size, transparent)
        self.gpu.flush()
        self._hud.draw(first, exposures[0], size)
        return frame

    def _draw_exposures(self, jittered: Sequence[RenderView], targets: RenderTargets) -> None:
        """Draw one view into its own targets, as the mean of its jittered exposures."""
        for index, view in enumerate(jittered):
            self._prepare(view, colour_animals(view.snapshot))
            self._update_shadows(view, targets, animals_too=index == 0)
            if targets.scenery:
                self._draw_opaque_with_coarse_scenery(view, targets)
            else:
                self._draw_opaque(view, targets.scene)
            self._draw_translucent(view, targets.scene)
            targets.resolve()
            # The backdrop goes in last: with multisampling, llvmpipe shades even what is hidden, and more slowly.
            if not targets.scenery and view.shows_place and not view.is_enclosed:
                self._backdrop.draw(view, targets.picture_for_backdrop(mask_opaque=bool(view.solids)))
            targets.accumulate(index)
        targets.finish(bloom=jittered[0].shows_place)

    def _join_views(self, size: Size, transparent: bool) -> Any:
        """The frame's framebuffer, bound, with each view in its viewport. A view that fills it needs no copy."""
        pictures = {viewport: targets.picture for (viewport, _), targets in self._targets.items()}
        if whole := pictures.get(Rect(0, 0, *size)):
            whole.use()
            return whole
        if self._frame is None or self._frame.size != size:
            self._frame = self.gpu.framebuffer(size)
        self._frame.clear(color=(0, 0, 0, 0) if transparent else (*rgb(BACKGROUND), 1))
        self._frame.use()
        self.gpu.opaque(depth=False)
        for viewport, picture in pictures.items():
            left, top, right, bottom = clip_space(viewport, size)
            self.gpu.draw_texture(picture.color_attachments[0], (left, bottom, right, top))
        return self._frame

    def forget_mesh_files(self) -> None:
        """Notice mesh files and drawings that have changed on disk."""
        self._meshes.forget_mesh_files()

    def _prepare(self, view: RenderView, colouring: Colouring) -> None:
        upload(self._uniforms, view.uniform_block())
        self._uniforms.bind_to_uniform_block(0)
        self._textures.bind(view)
        self._meshes.prepare(view, colouring)

    def _update_shadows(self, view: RenderView, targets: RenderTargets, animals_too: bool) -> None:
        """The animals' shadows are too soft to change while the shutter is open, so the exposures share them."""
        if view.has_occlusion and animals_too:
            self._occlusion.update(view, self._meshes.animals)
        if view.animals_cast_shadows and animals_too:
            targets.shadows.update_animals(view, self._meshes.animals)
        if view.solids_cast_shadows:
            targets.shadows.update_solids(view, self._solids)

    def _draw_opaque(self, view: RenderView, target: Any) -> None:
        self._backdrop.clear(view, target)
        target.use()
        # The nearest things go first, which spares the shading of what they hide.
        self.gpu.opaque()
        self._meshes.draw(view, translucent=False)
        self._solids.draw(view, fading=False)

    def _draw_opaque_with_coarse_scenery(self, view: RenderView, targets: RenderTargets) -> None:
        """The backdrop and the solids fill most pixels, and lose little at a lower resolution. Animals stay sharp."""
        self._backdrop.clear(view, targets.scenery)
        targets.scenery.use()
        self.gpu.opaque()
        self._solids.draw(view, fading=False)
        self._backdrop.draw(view, targets.scenery)
        targets.enlarge_scenery()
        with depth_only(targets.scene):
            self._solids.draw_depth(view)
        self.gpu.flush()
        self._meshes.draw(view, translucent=False)

    def _draw_translucent(self, view: RenderView, target: Any) -> None:
        gpu = self.gpu
        gpu.flush()
        gpu.blend_over()
        self._solids.draw(view, fading=True)
        target.depth_mask = False
        self._billboards.draw(view)
        overlays = active_overlays(view.snapshot)
        trails = [strip for group in view.snapshot.groups for strip in trail_strips(view, group)]
        lines = [strip for overlay in overlays for strip in overlay.lines(view)]
        self._ribbons.draw([*trails, *lines, *neighbour_lines(view)])
        self._meshes.draw(view, translucent=True)
        self._sprites.draw_specks(view)
        gpu.blend_over(depth=False)  # a shell or a goal shows even inside a dense group
        self._gizmos.draw(view, [gizmo for overlay in overlays for gizmo in overlay.gizmos(view)])
        self._ribbons.draw([strip for overlay in overlays for strip in overlay.markers(view)])
        self._sprites.draw_bursts(view)
        target.depth_mask = True


@cache
def _jitters(exposures: int) -> list[Jitter]:
    """Evenly spread points in the pixel and on the lens, about the middle of each."""
    index = np.arange(exposures)
    pixel = 2 * ((0.5 + np.outer(index, _R2_STEP)) % 1)
    turn = np.concatenate([index[::2], index[1::2]])  # so that the lens's order does not follow the shutter's
    lens = np.sqrt((turn + 0.5) / exposures) * np.array([np.cos(turn * _GOLDEN_ANGLE), np.sin(turn * _GOLDEN_ANGLE)])
    return list(map(Jitter, map(tuple, pixel - pixel.mean(axis=0)), map(tuple, lens.T - lens.mean(axis=1))))
