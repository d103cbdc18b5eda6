"""A tick in the report's order: predators move, catches are judged, fish move."""

from collections.abc import Sequence

import numpy as np

from beeball.compiler.threads import in_parallel
from beeball.engine.components import Array
from beeball.engine.group import Group
from beeball.engine.model import Shell, Zone
from beeball.engine.world import World
from beeball.models.hunt import kernels
from beeball.models.hunt.parameters import FISH, PREDATOR
from beeball.models.hunt.swimming import Body
from beeball.motion import placing
from beeball.motion.beats import beat
from beeball.motion.bounds import keep_in_bounds
from beeball.motion.grid import build_grid

# For each state: tail beats in a second of playback, and their vigour.
_FISH_TAIL = np.array([(2.2, 0.75), (2.2, 0.75), (3.8, 1.0)], np.float32)
_PREDATOR_TAIL = np.array([(1.0, 0.7), (1.3, 0.9), (2.0, 1.0)], np.float32)
_MOST_SHELLS = 12
_BURST_LENGTHS = 0.6  # larger flashes hide a whale behind its own gulp


def spawn_fish(world: World, fish: Group, rows: slice) -> None:
    _scatter(world, fish, rows)


def spawn_predators(world: World, predators: Group, rows: slice) -> None:
    _scatter(world, predators, rows)
    if rows.start == 0 and predators is world.groups_of(PREDATOR)[0]:
        predators.position[0] = 0.0


def hunt(world: World, predators: Group) -> None:
    p, schools = predators.parameters, world.groups_of(FISH)
    prey = column_of(schools, "position")
    struck = np.full(len(predators), kernels.NOBODY)
    kernels.chase(
        build_grid(world.space, prey, p.find_range), p.record, world.key(predators), predators.columns(Body), struck
    )
    keep_in_bounds(world, predators)
    _beat_tails(world, predators, _PREDATOR_TAIL)

    taken, catches = column_of(schools, "taken", bool), np.zeros(len(predators), np.int64)
    kernels.swallow(build_grid(world.space, prey, p.eat_range), predators.position, struck, taken, catches)
    if catches.any():
        _tally(predators, "caught", catches.sum())
        _tally(predators, "score", catches[0] * p.piloted)
        for fish, its_part in zip(schools, np.split(taken, np.cumsum([*map(len, schools)])), strict=False):
            fish.taken[:] = its_part


def replace_eaten(world: World, fish: Group) -> None:
    rows = np.flatnonzero(fish.taken)
    if len(rows):
        world.burst(fish.position[rows], _BURST_LENGTHS * fish.parameters.size)
        _tally(fish, "eaten", len(rows))
        fish.position[rows] = _anywhere(world, fish, rows)
        fish.jumps[rows] += 1
        fish.taken[rows] = False


def swim(world: World, fish: Group) -> None:
    p, hunters = fish.parameters, world.groups_of(PREDATOR)
    school = build_grid(world.space, fish.position, p.cohere_range), fish.forward.copy()
    predators = build_grid(world.space, column_of(hunters, "position"), p.avoid_range), column_of(hunters, "forward")
    in_parallel(kernels.swim, len(fish), *school, *predators, p.record, world.key(fish), fish.columns(Body))
    _beat_tails(world, fish, _FISH_TAIL)


def column_of(groups: Sequence[Group], component: str, dtype: type = float) -> Array:
    """One component of several groups, end to end."""
    if not groups:
        return np.zeros((0, 3) if dtype is float else 0, dtype)
    return np.concatenate([getattr(group, component) for group in groups])


def fish_zones(world: World, fish: Group) -> list[Zone]:
    p = fish.parameters
    return [
        Zone("keep apart", p.separate_range, "#e5533d"),
        Zone("line up", p.align_range, "#f2c230"),
        Zone("draw near", p.cohere_range, "#4aa3df"),
    ]


def predator_zones(world: World, predators: Group) -> list[Zone]:
    p = predators.parameters
    return [Zone("mouth", p.eat_range, "#e5533d"), Zone("sight", p.find_range, "#4aa3df")]


def predator_shells(world: World, predators: Group) -> list[Shell]:
    alarm = max((fish.parameters.avoid_range for fish in world.groups_of(FISH)), default=0.0)
    rings = ("fright range", alarm, "#f2c230"), ("mouth", predators.parameters.eat_range, "#e5533d")
    return [
        Shell(label, centre, radius, colour)
        for centre in predators.position[:_MOST_SHELLS]
        for label, radius, colour in rings
        if radius > predators.parameters.size / 10  # a smaller one is hidden in the body
    ]


def _scatter(world: World, group: Group, rows: slice) -> None:
    heading = placing.any_heading(world, group, rows, planar=True)
    placing.place(world, group, rows, _anywhere(world, group, rows), heading)
    group.velocity[rows] = heading * group.parameters.speed


def _anywhere(world: World, group: Group, rows: Array | slice) -> Array:
    points = placing.in_box(world, group, rows)
    if group.parameters.planar:
        points[:, 1] = 0.0
    return points


def _beat_tails(world: World, group: Group, tail: Array) -> None:
    beats, group.effort[:] = tail[group.state].T
    beat(group.phase, np.ascontiguousarray(beats), world.dt)


def _tally(group: Group, name: str, more: int) -> None:
    group.memory[name] = group.memory.get(name, 0) + int(more)
