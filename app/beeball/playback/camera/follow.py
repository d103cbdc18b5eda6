"""Damped estimates of where the camera's subjects are.

They advance with the ticks, not the frames, so a still is framed exactly as that moment of a video is.
"""

import math
from typing import NamedTuple

import numpy as np

from beeball.core.jit.decorators import inline, kernel
from beeball.core.types import Array
from beeball.core.vectors import ZERO, add, add_scaled, cross, nearest_image, read, scale, subtract, write
from beeball.engine.ecs.world import World
from beeball.engine.measures import centre

# A follow state is one array, so that it can be interpolated whole. These are its rows, each a vector.
# The centre is continuous across periodic seams, and MILL is the axis that the subject circles.
CENTRE, VELOCITY, HEADING, MILL, EXTENT = range(5)
RADIUS, HALF_HEIGHT, BODY_LENGTH = range(3)  # the columns of EXTENT; the radius is horizontal
# HORIZON's state has more rows: where the centre is shown, and the rotation that makes its heading horizontal.
SHOWN_CENTRE = 5
ROTATION = slice(6, 9)

_MAX_SAMPLES = 200
_SHARE_IN_FRAME = 0.98  # a stray should not shrink the whole swarm
# The time constants of the damping, in seconds.
_GROUP_LAG = 0.3
_ANIMAL_LAG = 0.07
_HEADING_LAG = 0.6
_WIDEN_LAG, _NARROW_LAG = 0.25, 1.0
_HORIZON_LAG = 0.7
_MAX_CANDIDATES = 8  # animals near the camera's target, among which it looks for an encounter
_PAN_COST = 0.35  # of each unit that the camera would move, against each unit by which an encounter is closer
_DISORDERED, _TRAVELLING = 0.4, 0.7  # polarisations: a swarm or a ring has no heading to turn


class Subject(NamedTuple):
    """What a camera follows: a group, or one animal of it by id."""

    group: str  # or "all"
    animal: int | None = None
    keeps_horizontal: bool = False
    nearest: int = 0  # animals of other groups that are framed with one of this group


class _Sample(NamedTuple):
    """The points that a camera frames, and the headings and length of the animals there."""

    position: Array
    forward: Array
    body_length: float


HORIZON = Subject("all", keeps_horizontal=True)


def update_follow_state(world: World, subject: Subject, state: Array | None, speed: float = 1.0) -> Array | None:
    """The follow state one tick later, at a playback `speed`. It stays as it was while the subject is absent."""
    sample = _sample_animals(world, subject)
    if not len(sample.position):
        return state
    if subject.nearest:
        sample = _encounter(world, subject, sample, None if state is None else state[CENTRE])
    position, forward, body_length = sample
    is_new = state is None
    state = (
        _new_follow_state(centre(world.space, position), subject.keeps_horizontal) if state is None else state.copy()
    )
    old_centre = state[CENTRE].copy()
    # In a time-lapse a group is followed more slowly, or the camera would shake. One animal must stay in frame.
    is_one_animal = len(position) == 1
    lag = _ANIMAL_LAG if is_one_animal else _GROUP_LAG
    seconds = world.dt if is_one_animal else world.dt / max(speed, 1.0)
    reach = np.empty((2, len(position)))
    _filter(state, position, forward, world.space.period, body_length, math.inf if is_new else seconds, lag, reach)
    if subject.keeps_horizontal:
        _turn_toward_horizontal(state, 1.0 if is_new else -math.expm1(-world.dt / _HORIZON_LAG))
        state[SHOWN_CENTRE] += state[ROTATION] @ (state[CENTRE] - old_centre)
    return state


def _new_follow_state(estimate: Array, keeps_horizontal: bool) -> Array:
    state = np.vstack([estimate, np.zeros((4, 3))])
    return np.vstack([state, estimate, np.identity(3)]) if keeps_horizontal else state


def _turn_toward_horizontal(state: Array, share: float) -> None:
    """Take a share of the pitch out of the heading as it is shown. Small turns add up with no flip at the vertical."""
    x, y, z = state[ROTATION] @ state[HEADING]
    share *= min(max((math.hypot(x, y, z) - _DISORDERED) / (_TRAVELLING - _DISORDERED), 0.0), 1.0)
    bearing = math.atan2(x, z)
    angle = share * math.atan2(y, math.hypot(x, z))
    ahead = np.array([math.sin(bearing), 0.0, math.cos(bearing)])
    up = np.array([0.0, 1.0, 0.0])
    along, above = ahead @ state[ROTATION], up @ state[ROTATION]
    state[ROTATION] += np.outer(ahead, along * (math.cos(angle) - 1) + above * math.sin(angle))
    state[ROTATION] += np.outer(up, above * (math.cos(angle) - 1) - along * math.sin(angle))


def _sample_animals(world: World, subject: Subject) -> _Sample:
    groups = [group for name, group in world.groups.items() if subject.group in ("all", name) and len(group)]
    if not groups:
        return _Sample(np.zeros((0, 3)), np.zeros((0, 3)), 0.0)
    if subject.animal is None:
        rows = slice(None, None, math.ceil(sum(map(len, groups)) / _MAX_SAMPLES))
    else:
        groups = groups[:1]
        row = min(int(np.searchsorted(groups[0].id, subject.animal)), len(groups[0]) - 1)
        rows = slice(row, row + 1)
    position = np.concatenate([group.position[rows] for group in groups])
    forward = np.concatenate([group.forward[rows] for group in groups])
    return _Sample(position, forward, max(groups, key=len).parameters.size)


def _encounter(world: World, subject: Subject, sample: _Sample, looking_at: Array | None) -> _Sample:
    """One of the sampled animals, from nose to tail, together with its nearest in other groups.

    It is the one that has them closest, unless the camera, which is `looking_at` a point, would have far to go.
    """
    others = [group for name, group in world.groups.items() if subject.group not in ("all", name) and len(group)]
    if not others:
        return sample
    space = world.space
    pan = np.zeros(len(sample.position))
    if looking_at is not None:
        pan = np.linalg.norm(space.nearest_image(sample.position - looking_at), axis=1)
    candidates = np.argsort(pan, kind="stable")[:_MAX_CANDIDATES]
    other_positions = np.concatenate([group.position for group in others])
    offsets = np.array([space.nearest_image(other_positions - sample.position[row]) for row in candidates])
    distances = np.linalg.norm(offsets, axis=2)
    count = min(subject.nearest, len(other_positions))
    nearest = np.argpartition(distances, count - 1, axis=1)[:, :count]
    best = np.argmin(np.take_along_axis(distances, nearest, axis=1).mean(axis=1) + _PAN_COST * pan[candidates])

    row = candidates[best]
    pivot = world.groups[subject.group].parameters.pivot
    nose_and_tail = np.outer((0.5 - pivot, -0.5 - pivot), sample.forward[row]) * sample.body_length
    # The two sides have as many points each, so that the centre lies halfway between them.
    points = np.concatenate([nose_and_tail.repeat(count, axis=0), offsets[best, nearest[best]].repeat(2, axis=0)])
    forward = np.tile(sample.forward[row], (len(points), 1))
    return _Sample(sample.position[row] + points, forward, max(others, key=len).parameters.size)


@kernel
def _filter(
    state: Array,
    position: Array,
    forward: Array,
    period: Array,
    body_length: float,
    dt: float,
    lag: float,
    reach: Array,
) -> None:
    """`reach` is a buffer for each animal's horizontal and vertical distance from the centre."""
    count = len(position)
    predicted = add(read(state, CENTRE), read(state, VELOCITY))  # the velocity is for a tick
    residual = heading = mill = ZERO
    for row in range(count):
        outward = nearest_image(subtract(read(position, row), predicted), period)
        residual = add_scaled(residual, outward, 1.0 / count)
        mill = add_scaled(mill, cross(outward, read(forward, row)), 1.0 / count)
        heading = add_scaled(heading, read(forward, row), 1.0 / count)

    # A critically damped alpha-beta filter: smooth, and with no lag behind steady flight.
    decay = math.exp(-dt / lag)
    estimate = add_scaled(predicted, residual, 1.0 - decay**2)
    write(state, CENTRE, estimate)
    write(state, VELOCITY, add_scaled(read(state, VELOCITY), residual, (1.0 - decay) ** 2 * (decay > 0.0)))
    decay = math.exp(-dt / _HEADING_LAG)
    write(state, HEADING, add(scale(read(state, HEADING), decay), scale(heading, 1.0 - decay)))
    write(state, MILL, add(scale(read(state, MILL), decay), scale(mill, 1.0 - decay)))

    for row in range(count):
        x, y, z = nearest_image(subtract(read(position, row), estimate), period)
        reach[RADIUS, row] = math.hypot(x, z)
        reach[HALF_HEIGHT, row] = abs(y)
    for side in range(len(reach)):
        extent = _drop_largest(reach[side], int(count * (1.0 - _SHARE_IN_FRAME))) + 0.6 * body_length
        decay = math.exp(-dt / (_WIDEN_LAG if extent > state[EXTENT, side] else _NARROW_LAG))
        state[EXTENT, side] = extent + (state[EXTENT, side] - extent) * decay
    state[EXTENT, BODY_LENGTH] = body_length


@inline
def _drop_largest(values: Array, count: int) -> float:
    """The largest value that is left after the `count` largest are dropped. NumPy's argmax is slow to compile."""
    for _ in range(count):
        values[_row_of_largest(values)] = 0.0
    return values[_row_of_largest(values)]


@inline
def _row_of_largest(values: Array) -> int:
    largest = 0
    for row in range(len(values)):
        if values[row] > values[largest]:
            largest = row
    return largest
