"""The bees' systems, which hand each kernel its grid."""

import math
from typing import Any

import numpy as np

from beeball.compiler.threads import in_parallel
from beeball.engine.components import Array
from beeball.engine.group import Group
from beeball.engine.model import Shell, Zone
from beeball.engine.world import World
from beeball.models.honeybee import alarm, attack, guards, moving, swarm
from beeball.models.honeybee.table import APPROACH, BALL, DEAD, DESCENDING, GUARDING, STANDING_HEIGHT, Bees
from beeball.motion.grid import build_grid

_PACKING = 0.4  # the share of a ball that bodies can fill and still move
_CONTACT_PASSES = 2
_MOST_SHELLS = 8


def outer_radius(bees: Group) -> float:
    """V, unless the bees are too many to fit inside it without overlap."""
    p = bees.parameters
    filled = p.hornet_radius**3 + len(bees) * (p.body_width / 2) ** 3 / _PACKING
    return max(p.ball_radius, filled ** (1 / 3)) if p.refinements else p.ball_radius


def lowest_height(world: World, parameters: Any) -> float:
    """Of an animal's centre. Only a reflecting floor is solid."""
    standing = world.space.floor + STANDING_HEIGHT * parameters.size
    return min(standing, 0.0) if world.space.reflects[1] else -math.inf


def steer(world: World, bees: Group) -> None:
    """It belongs to the sensing stage: hornets steer after it, so both read the other's previous tick."""
    p, space, dt, count = bees.parameters, world.space, world.dt, len(bees)
    columns, threats, outer = bees.columns(Bees), alarm.Threats.of(world), outer_radius(bees)
    alarm.notice(p.record, columns, threats, outer, space.period, world.key(bees, "recruit"), dt)

    present = np.bincount(bees.state, minlength=GUARDING + 1)
    swarming = present[: DESCENDING + 1].sum()
    for in_ball, reach, feeling in (
        (False, p.spacing, swarming + present[APPROACH]),
        (True, p.ball_spacing, present[BALL]),
    ):
        if feeling:
            grid = build_grid(space, bees.position, reach)
            in_parallel(swarm.feel_crowding, count, grid, columns, in_ball, p.refinements)
    if swarming:
        grid = build_grid(space, bees.position[: p.watched], p.sight)
        band = math.inf if space.period[1] else p.band
        in_parallel(swarm.fly_in_swarm, count, grid, p.record, columns, band, world.key(bees, "swerve"), dt)
    if swarming < count:
        in_parallel(attack.attack, count, p.record, columns, threats, outer, dt)
    if p.guard:
        in_parallel(guards.stand_guard, count, p.record, columns, guards.entrance(space), world.tick * dt, dt)


def move(world: World, bees: Group) -> None:
    p = bees.parameters
    lowest, time = lowest_height(world, p), world.tick * world.dt
    in_parallel(moving.move, len(bees), p.record, bees.columns(Bees), lowest, time, world.dt)


def resolve_contacts(world: World, bees: Group) -> None:
    p = bees.parameters
    if p.refinements and len(rows := np.flatnonzero(bees.state == BALL)):
        for _ in range(_CONTACT_PASSES):
            _part(world, bees, rows, p.body_width)
    if p.guard and len(rows := np.flatnonzero(bees.state == GUARDING)):
        heights = bees.position[rows, 1]
        _part(world, bees, rows, guards.GUARD_SPACING)
        bees.position[rows, 1] = heights  # a crush must not lift them off their feet


def _part(world: World, bees: Group, rows: Array, width: float) -> None:
    grid = build_grid(world.space, bees.position[rows], width)
    lowest, key = lowest_height(world, bees.parameters), world.key(bees, "contacts")
    in_parallel(moving.part, len(rows), grid, rows, bees.id, bees.position, lowest, key)


def shells(world: World, bees: Group) -> list[Shell]:
    threats = alarm.Threats.of(world)
    kinds = (
        ("attraction shell", outer_radius(bees), "#6fc8f0"),
        ("repulsion shell", bees.parameters.hornet_radius, "#ff6a4d"),
    )
    centres = threats.position[threats.state != DEAD][:_MOST_SHELLS]
    return [Shell(label, centre, radius, colour) for centre in centres for label, radius, colour in kinds]


def zones(world: World, bees: Group) -> list[Zone]:
    p = bees.parameters
    return [Zone("separation", p.spacing, "#e5533d"), Zone("sight", p.sight, "#4aa3df")]
