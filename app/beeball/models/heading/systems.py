"""The fish of the `heading` model. They swim in the plane y = 0."""

import cmath
import math
from collections import deque
from collections.abc import Mapping
from typing import Any

import numpy as np

from beeball.compiler.threads import in_parallel
from beeball.engine.components import Array
from beeball.engine.group import Group
from beeball.engine.model import Mobility, Zone
from beeball.engine.space import Space
from beeball.engine.world import World
from beeball.errors import BadInput, BadKey
from beeball.files.kinds import DRAWING
from beeball.models.heading import kernels, tank
from beeball.models.heading.temperament import Habits, habits_of, turning_time
from beeball.motion import placing
from beeball.motion.beats import beat
from beeball.motion.chance import uniforms
from beeball.motion.grid import build_grid
from beeball.motion.measures import centre
from beeball.sketch.drawing import read_drawing

# Times are in r_c γ/a, which a lone animal takes to swim r_c.
STEP = 0.005
PATH_TIME = 40.0  # the stretch of the centre's path that is measured
_PATH_SAMPLES = 80
_MOST_STEPS = 100  # in a tick; past this the steps grow longer instead
_SWERVE = 2.0  # radians in that time, toward a goal or away from a solid
_SWERVE_PUSH = 3.0  # times the thrust, in the fastest such turn
_CURRENT_TIME = 1.5  # in which a current changes direction
_HOME_TIME = 3.0  # in which a group forgets where it has been


def check(name: str, groups: Mapping[str, Any], space: Space) -> None:
    try:
        _roundness(groups[name].sketch)
    except BadInput as error:
        raise BadKey("sketch", str(error)) from None


def spawn(world: World, fish: Group, rows: slice) -> None:
    """Drawn creatures appear anywhere in the tank; others start as one cluster."""
    p = fish.parameters
    if rows.start == 0:
        path = deque([(0.0, 0j)], maxlen=_PATH_SAMPLES + 1)
        fish.memory.update(
            roundness=_roundness(p.sketch), path=path, time=0.0, travelled=0j, strayed=0j, current=1 + 0j
        )
    if p.sketch:
        position = placing.in_box(world, fish, rows) * (0.7, 0, 0.7)
    else:
        position = placing.in_ball(world, fish, rows, 0.55 * math.sqrt(len(fish)) * p.spacing * p.size, planar=True)
        position += centre(world.space, fish.position[: rows.start]) if rows.start else 0
    placing.place(world, fish, rows, inside(world.space, position), placing.any_heading(world, fish, rows, planar=True))


def inside(space: Space, position: Array) -> Array:
    """The nearest positions that the bounds allow."""
    half = np.where(np.array(space.bounds) == "open", np.inf, 0.4999 * space.size)
    return np.clip(space.nearest_image(position), -half, half)


def character(fish: Group) -> tuple[float, Habits]:
    """P and the habits in force: the parameters', or those that a sketch's shape gives."""
    p, roundness = fish.parameters, fish.memory["roundness"]
    if p.sketch and p.shaped:
        agility, habits = 1 / turning_time(roundness), habits_of(roundness, len(fish))
    else:
        agility, habits = p.agility, Habits(p.drive, p.anisotropy, gathering=1 / (len(fish) * p.drive))
    return p.g * habits.drive or agility, habits


def make_way(world: World, kinds: list[Group]) -> None:
    counts = [len(fish) for fish in kinds]
    push = np.zeros(sum(counts), complex)
    if len(kinds) > 1:
        sizes = [fish.parameters.size for fish in kinds]
        grid = build_grid(world.space, np.concatenate([fish.position for fish in kinds]), tank.ELBOW_ROOM * max(sizes))
        kind, size = np.repeat(np.arange(len(kinds)), counts), np.repeat(sizes, counts)
        in_parallel(tank.avoid_other_kinds, len(push), grid, kind, size, push)
    for fish, count in zip(kinds, counts, strict=True):
        fish.push[:], push = push[:count], push[count:]


def steer(world: World, fish: Group) -> None:
    """A fish wishes to hold its course. The forces between fish are too stiff to be held through a tick: see `swim`."""
    space, habits = world.space, character(fish)[1]
    length, _, span = _scales(world, fish)
    school = kernels.School(_places(space, fish) / length, _flat(fish.velocity), _flat(fish.forward), fish.push)
    _act_on_habits(world, fish, school, habits, span)
    if space.reflects[0] or space.reflects[2]:
        half = np.where(space.reflects, space.size / (2 * length), np.inf)
        tank.keep_off_glass(school, complex(half[0], half[2]), span)
    fish.aim[:], fish.wish[:] = school.heading, fish.velocity


def mobility(world: World, fish: Group) -> Mobility:
    length, speed, _ = _scales(world, fish)
    return Mobility(speed, math.degrees(_SWERVE * speed / length), planar=True, turns_at_once=True)


def swim(world: World, fish: Group) -> None:
    p, space = fish.parameters, world.space
    agility, habits = character(fish)
    length, speed, span = _scales(world, fish)
    if span < 1e-12:
        fish.velocity[:] = 0
        return

    place = _places(space, fish) / length
    velocity = _flat(fish.velocity) / fish.memory.get("speed", speed)
    # A bend in the wish turns the heading. That would not hold a fish against the others' pull, so it also pushes.
    bend = np.angle(_flat(fish.wish) * _flat(fish.velocity).conjugate()) * (fish.wish != fish.velocity).any(axis=1)
    sideways = 1j * np.exp(1j * np.angle(velocity)) * (bend * _SWERVE_PUSH / (_SWERVE * span))
    school = kernels.School(place.copy(), velocity, fish.aim * np.exp(1j * bend), fish.push + sideways)
    steps = min(math.ceil(span / STEP), _MOST_STEPS)
    step = span / steps
    law = kernels.Law(
        step=step,
        velocity_kept=math.exp(-step / max(p.inertia, 1e-300)),
        slip_kept=math.exp(-step * agility),
        strength=1 / habits.drive,
        pull=habits.gathering * habits.drive,
        anisotropy=float(habits.anisotropy),
        period=complex(space.period[0], space.period[2]) / length,
    )
    kernels.swim(build_grid(space, fish.position, kernels.REACH * length), law, school, steps)

    moved = school.place - place
    fish.position[:, ::2] += _pairs(moved) * length
    fish.velocity[:, ::2] = _pairs(school.velocity) * speed
    fish.memory["speed"] = speed  # so that a new speed rescales the motion, and leaves no momentum behind
    fish.forward[:, ::2] = _pairs(school.heading)
    _beat_tails(world, fish, np.abs(school.velocity) * (speed / p.size))
    _remember_path(fish.memory, complex(moved.sum()) / len(fish), span)


def zones(world: World, fish: Group) -> list[Zone]:
    length = fish.parameters.spacing * fish.parameters.size
    return [Zone("repulsion", length, "#e5533d"), Zone("attraction", kernels.REACH * length, "#4aa3df")]


def _roundness(sketch: str) -> float | None:
    return read_drawing(DRAWING.find(sketch)).roundness if sketch else None


def _scales(world: World, fish: Group) -> tuple[float, float, float]:
    """r_c and a/γ in the world's units, and the tick in the equations' time."""
    p = fish.parameters
    length, speed = p.spacing * p.size, p.speed * p.size * character(fish)[1].haste
    return length, speed, world.dt * speed / length


def _places(space: Space, fish: Group) -> Array:
    """Unwrapped about the centre."""
    return _flat(space.about(centre(space, fish.position), fish.position) if space.period.any() else fish.position)


def _flat(vectors: Array) -> Array:
    return vectors[:, 0] + 1j * vectors[:, 2]


def _pairs(points: Array) -> Array:
    return points.view(float).reshape(-1, 2)


def _act_on_habits(world: World, fish: Group, school: kernels.School, habits: Habits, span: float) -> None:
    memory = fish.memory
    if habits.current:
        veer = uniforms(world.key(fish, "current"), fish.id[:1], 1)[0, 0] - 0.5
        memory["current"] *= cmath.exp(1j * veer * math.sqrt(24 * span / _CURRENT_TIME))
        school.outside_force[:] += habits.current * memory["current"]
    if habits.homing:
        to_home = school.place.mean() - memory["strayed"] - school.place
        school.outside_force[:] += habits.homing * to_home / np.maximum(np.abs(to_home), 0.5)


def _beat_tails(world: World, fish: Group, lengths_a_second: Array) -> None:
    beat(fish.phase, np.minimum(1.3 + 0.35 * lengths_a_second, 4.0), world.dt)


def _remember_path(memory: dict[str, Any], moved: complex, span: float) -> None:
    """The path is summed from the centre's moves, so a periodic seam does not break it."""
    memory["time"] += span
    memory["travelled"] += moved
    memory["strayed"] = (memory["strayed"] + moved) * math.exp(-span / _HOME_TIME)
    if memory["time"] - memory["path"][-1][0] >= PATH_TIME / _PATH_SAMPLES:
        memory["path"].append((memory["time"], memory["travelled"]))
