"""Works out where a shot puts the camera. The renderer makes the matrices from that pose."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from beeball.core.types import Array
from beeball.engine.ecs.space import Space
from beeball.playback.camera.follow import CENTRE, EXTENT, HEADING, MILL, Subject
from beeball.scenes.schema.timeline import eased
from beeball.scenes.schema.view import BEHIND_AN_ANIMAL, Shot

_MARGIN = 1.12  # room round a subject that is fitted to the frame
_ENCOUNTER_MARGIN = 1.25  # more room round a chase, which changes faster than the camera follows
_DIAGRAM_FOV = 20.0  # top and front views are nearly free of perspective
_CHASE_LENGTHS = 4.5


class Pose(NamedTuple):
    """The camera is `distance` from `target`. Angles are in degrees."""

    target: Array
    distance: float
    azimuth: float
    elevation: float
    fov: float

    @property
    def backward(self) -> Array:
        azimuth, elevation = math.radians(self.azimuth), math.radians(self.elevation)
        horizontal = math.cos(elevation)
        return np.array([horizontal * math.sin(azimuth), math.sin(elevation), horizontal * math.cos(azimuth)])

    @property
    def eye(self) -> Array:
        return self.target + self.backward * self.distance


class Framing(NamedTuple):
    """A shot at one moment, and the framing that it is still easing out of."""

    shot: Shot
    azimuth: float
    before: "Framing | None" = None
    progress: float = 1.0
    ease: str = "smooth"

    @property
    def subjects(self) -> list[Subject]:
        """Those on which its pose depends."""
        earlier = self.before.subjects if self.before else []
        return [subject, *earlier] if (subject := subject_of(self.shot)) else earlier

    def pose(self, followed: Mapping[Subject, Array], space: Space, aspect: float, mode: str = "") -> Pose:
        """`mode` picks one of the shot's cameras. A shot with several cameras is cut to, and never eased to."""
        pose = _pose(self.shot, mode or self.shot.mode, self.azimuth, followed, space, aspect)
        if self.before is None or len(self.shot.cameras) > 1 or len(self.before.shot.cameras) > 1:
            return pose
        return _blend(self.before.pose(followed, space, aspect), pose, eased(self.progress, self.ease), space)


def subject_of(shot: Shot) -> Subject | None:
    if not isinstance(shot.target, str) or shot.target == "world":
        return None
    if shot.mode in BEHIND_AN_ANIMAL:
        return Subject(shot.target, shot.animal or 0)
    return Subject(shot.target, shot.animal, nearest=shot.nearest)


def _pose(
    shot: Shot, mode: str, azimuth: float, followed: Mapping[Subject, Array], space: Space, aspect: float
) -> Pose:
    subject = subject_of(shot)
    follow_state = followed.get(subject) if subject else None
    elevation = shot.elevation
    fov = shot.fov
    if mode in ("top", "front"):
        azimuth = 0.0
        elevation = 89.9 if mode == "top" else 0.0
        fov = min(fov, _DIAGRAM_FOV)
    # The narrower lens of a diagram stands further back, to show as much as the shot asked for.
    distance_asked = shot.distance and shot.distance * half_extents(shot.fov, 1)[0] / half_extents(fov, 1)[0]

    if follow_state is None:
        target = np.zeros(3) if isinstance(shot.target, str) else np.array(shot.target)
        fit = _fit_box(space.size / 2, Pose(target, 0.0, azimuth, elevation, fov), aspect)
    else:
        target = follow_state[CENTRE]
        radius, half_height, body_length = follow_state[EXTENT]
        if mode in ("orbit", "follow") and shot.relative_to == "mill":
            azimuth, elevation = _measured_from(follow_state[MILL], azimuth, elevation, tilt=1.0)
        elif mode in ("orbit", "follow") and shot.relative_to == "heading":
            azimuth, elevation = _measured_from(-follow_state[HEADING], azimuth, elevation, tilt=0.0)
        fit = _fit_ellipsoid(radius, half_height, elevation, fov, aspect)
        if subject and subject.nearest:
            distance_asked = max(distance_asked or 0.0, _ENCOUNTER_MARGIN * fit)
        elif subject and subject.animal is not None:
            fit = _CHASE_LENGTHS * body_length
        if mode in BEHIND_AN_ANIMAL:
            azimuth, elevation = _measured_from(-follow_state[HEADING], azimuth, elevation, tilt=0.6)
        if mode == "ride":  # just over the animal's shoulders, looking where it is going
            ahead = -Pose(target, 0.0, azimuth, elevation - shot.elevation, fov).backward
            target = target + ahead * 2.4 * body_length
            distance_asked = 3.3 * body_length
            fov = max(fov, 60.0)
            elevation -= shot.elevation - 7.0
    distance = max(distance_asked or fit, shot.width / 2 / half_extents(fov, aspect)[0]) / shot.zoom
    return Pose(target + shot.offset, distance, azimuth, min(max(elevation, -89.9), 89.9), fov)


def _measured_from(axis: Array, azimuth: float, elevation: float, tilt: float) -> tuple[float, float]:
    """Convert angles from an axis to angles from +z. The camera takes on the share `tilt` of the axis's own slope."""
    x, y, z = axis
    return azimuth + math.degrees(math.atan2(x, z)), elevation + tilt * math.degrees(math.atan2(y, math.hypot(x, z)))


def half_extents(fov: float, aspect: float) -> tuple[float, float]:
    """Half the frame's width and height, at a distance of 1."""
    shorter = math.tan(math.radians(fov) / 2)
    return (shorter * aspect, shorter) if aspect >= 1 else (shorter, shorter / aspect)


def _fit_ellipsoid(radius: float, half_height: float, elevation: float, fov: float, aspect: float) -> float:
    across, upward = half_extents(fov, aspect)
    sine, cosine = math.sin(math.radians(elevation)), math.cos(math.radians(elevation))
    tall = math.hypot(half_height * cosine, radius * sine)
    deep = math.hypot(half_height * sine, radius * cosine)
    return _MARGIN * math.hypot(max(radius / across, tall / upward), deep)


def _fit_box(half_size: Array, pose: Pose, aspect: float) -> float:
    across, upward = half_extents(pose.fov, aspect)
    corners = half_size * [(x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)]
    backward = pose.backward
    right = pose._replace(azimuth=pose.azimuth + 90, elevation=0.0).backward
    up = pose._replace(elevation=pose.elevation + 90).backward
    needed = np.maximum(abs(corners @ right) / across, abs(corners @ up) / upward)
    return float((1.04 * needed + corners @ backward).max())


def _blend(start: Pose, end: Pose, share: float, space: Space) -> Pose:
    turn = (end.azimuth - start.azimuth + 180) % 360 - 180
    return Pose(
        end.target + space.nearest_image(start.target - end.target) * (1 - share),
        start.distance * (end.distance / start.distance) ** share,
        start.azimuth + turn * share,
        start.elevation + (end.elevation - start.elevation) * share,
        start.fov + (end.fov - start.fov) * share,
    )
