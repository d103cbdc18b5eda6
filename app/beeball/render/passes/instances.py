"""Turns a group into instance rows for the GPU: culled to the frustum, and sorted by level of detail (LOD)."""

import math
from typing import Any, NamedTuple

import numpy as np

from beeball.core.jit.decorators import inline, kernel
from beeball.core.types import Array
from beeball.core.vectors import Vector, add_scaled, clamp, dot, nearest_image, read, subtract
from beeball.engine.random import uniform
from beeball.geometry.mesh import LOD_COUNT
from beeball.playback.snapshot import Bodies
from beeball.render.gl.gpu import vertex_format
from beeball.render.placement import SEAM_FADE
from beeball.render.view import RenderView

INSTANCE = vertex_format(position=3, length=1, forward=3, up=3, phase=1, effort=1, sway=1, jaw=1, brightness=1, tint=4)
COARSEST = LOD_COUNT - 1
CULLED = LOD_COUNT  # in place of a LOD, for an animal that is out of view. Its shadow may still be seen
_SMALLEST = 2.4 / 720  # of the frame's height: a distant animal is drawn this long, so that it does not flicker
_DEPTH_BINS = 32  # within a LOD. Drawing the nearest first spares the shading of what they hide


class Instances(NamedTuple):
    rows: Array  # of INSTANCE
    lods: Array  # of each row, in rising order


class _Frustum(NamedTuple):  # the attributes of a RenderView that the kernel needs
    origin: Vector
    eye: Vector
    right: Vector
    up: Vector
    forward: Vector
    half_width: float
    half_height: float
    pixel_size: float


def instances_of(view: RenderView, bodies: Bodies, size: float, pivot: float, tint: Array, varied: bool) -> Instances:
    """`varied` animals differ a little in size and brightness."""
    values = (getattr(view, name) for name in _Frustum._fields)
    frustum = _Frustum._make(tuple(value.tolist()) if np.ndim(value) else value for value in values)
    period, lod_pixels = view.snapshot.space.period, np.array(view.tier.lod_pixels, float)
    rows: Any = np.empty(len(bodies.id), INSTANCE)
    bins = np.empty(len(rows), np.uint8)
    _fill(rows, bins, bodies, size, pivot, tint, varied, frustum, period, lod_pixels)
    order = np.argsort(bins, kind="stable")
    return Instances(rows.take(order), bins[order] // _DEPTH_BINS)


@kernel
def _fill(
    rows: Array,
    bins: Array,
    bodies: Bodies,
    size: float,
    pivot: float,
    tint: Array,
    varied: bool,
    frustum: _Frustum,
    period: Array,
    lod_pixels: Array,
) -> None:
    """`bins` gets a key for each row, which sorts them by LOD and then by depth."""
    camera_distance = math.sqrt(dot(frustum.eye, frustum.eye))
    for row in range(len(rows)):
        position = nearest_image(subtract(read(bodies.position, row), frustum.origin), period)
        position = add_scaled(position, read(bodies.forward, row), -pivot * size)
        from_eye = subtract(position, frustum.eye)
        depth = dot(from_eye, frustum.forward)
        length = size * (1.0 + 0.14 * varied * (uniform(1, bodies.id[row], 0) - 0.5))
        length = max(length, _SMALLEST * 2.0 * min(frustum.half_width, frustum.half_height) * depth)
        length *= bodies.scale[row] * _seam_fade(position, period)
        length *= _near_fade(math.sqrt(dot(from_eye, from_eye)), length, camera_distance)
        depth_bin = int(clamp(depth / camera_distance - 0.5, 0.0, 0.999) * _DEPTH_BINS)
        bins[row] = _lod(from_eye, depth, length, frustum, lod_pixels) * _DEPTH_BINS + depth_bin
        instance = rows[row]
        for axis in range(3):
            instance.position[axis] = position[axis]
            instance.forward[axis] = bodies.forward[row, axis]
            instance.up[axis] = bodies.up[row, axis]
        instance.length = length
        instance.phase = bodies.phase[row]
        instance.effort = bodies.effort[row]
        instance.sway = bodies.sway[row]
        instance.jaw = bodies.jaw[row]
        instance.brightness = 1.0 + 0.3 * varied * (uniform(1, bodies.id[row], 1) - 0.5)
        for channel in range(4):
            instance.tint[channel] = tint[min(row, len(tint) - 1), channel]


@inline
def _seam_fade(position: Vector, period: Array) -> float:
    share = 1.0
    for axis in (0, 2):
        if period[axis] > 0.0:
            share = min(share, (0.5 - abs(position[axis]) / period[axis]) / SEAM_FADE)
    return share


@inline
def _near_fade(distance: float, length: float, camera_distance: float) -> float:
    """An animal that would fill the frame on its way past the camera shrinks away."""
    return clamp(2.5 * distance / max(min(0.27 * camera_distance, 3.0 * length), 1e-12) - 1.5, 0.0, 1.0)


@inline
def _lod(from_eye: Vector, depth: float, length: float, frustum: _Frustum, lod_pixels: Array) -> int:
    beside = abs(dot(from_eye, frustum.right)) > depth * frustum.half_width + 1.5 * length
    if length <= 0.0 or beside or abs(dot(from_eye, frustum.up)) > depth * frustum.half_height + 1.5 * length:
        return CULLED
    lod = 0
    while lod < COARSEST and length < lod_pixels[lod] * frustum.pixel_size * depth:
        lod += 1
    return lod
