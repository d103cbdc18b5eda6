"""The system that hands bodies to `contact`, and tells each bee and hornet what it now touches."""

import numpy as np

from beeball.compiler.jit import kernel
from beeball.engine.components import Array
from beeball.engine.group import Group
from beeball.engine.world import World
from beeball.models.honeybee import contact
from beeball.models.honeybee.body import easing
from beeball.models.honeybee.cores import HORNET_RADIUS, HORNET_REACH, resting_height
from beeball.models.honeybee.ground import feel_ground
from beeball.models.honeybee.parameters import HORNET
from beeball.models.honeybee.table import (
    BALL,
    DEAD,
    DESCENDING,
    GUARDING,
    HANGING,
    HELD,
    STANDING_HEIGHT,
    Bees,
    has_gathered,
    keep,
    vector,
)
from beeball.models.honeybee.walking import FOOTHOLD
from beeball.motion.bounds import keep_in_bounds
from beeball.motion.frames import carry_up
from beeball.motion.grid import build_grid
from beeball.vectors import UP, ZERO, add_scaled, dot, read, subtract, unit, write

_GUARD_SPACING = 0.95  # guards with no length to their bodies stand this far apart
_HORNET_GIVE = 1 / 20  # it weighs as much as twenty bees
_DRIFT_SECONDS = 0.2
_OCTANTS = np.array([bits.bit_count() for bits in range(256)])
_BACKED = 3  # a hornet or a solid at its feet shelters a bee on this many octants


def resolve_contacts(world: World, bees: Group) -> None:
    p = bees.parameters
    if bees.state.max() <= DESCENDING:
        return
    rows = np.flatnonzero(bees.footing["on_foot"] & (p.cures.contact | (bees.state != BALL)))
    if not len(rows):
        return
    hornets = world.groups_of(HORNET) if p.reach else []
    for group in hornets:
        _drag(world, bees, group, _first_of(group, hornets))
    bodies, standing = _bodies_of(bees, rows, hornets)
    span = 2 * (p.reach + bodies.radius[: len(rows)].max()) + contact.TOUCH
    pairs, sheltered = contact.find_pairs(build_grid(world.space, bodies.position[: len(rows)], span), bodies)
    ground = _ground_under(world, bodies, standing)
    contact.push_apart(bodies, pairs, ground, world.space.period, world.key(bees, "contacts"))
    heat = np.concatenate([bees.heat[rows], *(group.heat for group in hornets)])
    _feel(bees.columns(Bees), rows, bodies, pairs, _OCTANTS[sheltered], heat, ground, world.dt)
    for group in hornets:
        first = _first_of(group, hornets)
        _tell_hornets(group, bees, rows, pairs, first)
        group.position[:] = bodies.position[len(rows) + first :][: len(group)]
        keep_in_bounds(world, group)


def _first_of(group: Group, hornets: list[Group]) -> int:
    return sum(map(len, hornets[: hornets.index(group)]))


def _give_of(hornets: Group) -> Array:
    return (
        _HORNET_GIVE * ((hornets.state == HELD) | (hornets.state == DEAD)) * (hornets.parameters.behaviour != "still")
    )


def _drag(world: World, bees: Group, hornets: Group, first: int) -> None:
    """A grip pulls both ways. So the hornet is drawn to the middle of its ball, and sinks with it."""
    for row, give in enumerate(_give_of(hornets)):
        if give:
            pull = ((bees.state == BALL) & (bees.alert["quarry"] == first + row)) @ bees.footing["pull"]
            hornets.position[row] -= give * world.dt * pull
            hornets.position[row, 1] -= bees.parameters.weight / 2 * world.dt


def _bodies_of(bees: Group, rows: Array, hornets: list[Group]) -> tuple[contact.Bodies, Array]:
    """And how high each one's axis stands above the ground."""
    p = bees.parameters
    table = np.empty((4, len(rows) + sum(map(len, hornets))))
    table[:, : len(rows)] = [[p.reach], [p.body_width / 2], [1.0], [STANDING_HEIGHT * p.size]]
    if not p.reach:
        table[1, np.flatnonzero(bees.state[rows] == GUARDING)] = _GUARD_SPACING / 2
    for group in hornets:
        own = table[:, len(rows) + _first_of(group, hornets) :][:, : len(group)]
        own[0], own[1] = HORNET_REACH * group.parameters.size, HORNET_RADIUS * group.parameters.size
        own[2], own[3] = _give_of(group), resting_height(group)
    position = np.concatenate([bees.position[rows], *(group.position for group in hornets)])
    forward = np.concatenate([bees.forward[rows], *(group.forward for group in hornets)])
    return contact.Bodies(position, forward, *table[:3]), table[3]


def _ground_under(world: World, bodies: contact.Bodies, standing: Array) -> contact.Ground:
    half = bodies.forward * bodies.reach[:, None]
    ends, standing = np.concatenate([bodies.position + half, bodies.position - half]), np.concatenate([standing] * 2)
    gap, normal = feel_ground(world, ends, standing[0] + FOOTHOLD)
    return contact.Ground(normal, np.einsum("ij,ij->i", ends, normal) - gap + standing)


@kernel
def _feel(
    bees: Bees,
    rows: Array,
    bodies: contact.Bodies,
    pairs: Array,
    octants: Array,
    heat: Array,
    ground: contact.Ground,
    dt: float,
) -> None:
    """Moves the bees to where their bodies have been pushed, and fills in their footing."""
    count = len(bodies.give)
    for body, me in enumerate(rows):
        footing, here, forward = bees.footing[me], read(bodies.position, body), read(bodies.forward, body)
        velocity = add_scaled(read(bees.velocity, me), subtract(here, read(bees.position, me)), 1.0 / dt)
        drift = vector(footing.drift)
        keep(footing.drift, add_scaled(drift, subtract(velocity, drift), easing(dt, _DRIFT_SECONDS)))
        write(bees.position, me, here)
        write(bees.forward, me, forward)
        write(bees.up, me, carry_up(forward, read(bees.up, me), ZERO, 0.0))

        gap, outward = np.inf, ZERO
        for end in range(2):
            point, plane = add_scaled(here, forward, bodies.reach[body] * (1 - 2 * end)), end * count + body
            height = dot(read(ground.normal, plane), point) - ground.level[plane]
            if height < FOOTHOLD:
                gap, outward = min(gap, height), add_scaled(outward, read(ground.normal, plane), FOOTHOLD - height)
        footing.ground_gap = gap
        keep(footing.ground, unit(outward, UP))
        footing.holding = gap < contact.TOUCH and bees.state[me] == HANGING
        footing.touching, footing.warmth = 0, 0.0
        footing.exposure = max(8 - octants[body] - _BACKED * (gap < contact.TOUCH), 0) / 8

    for pair in range(len(pairs)):
        for side in range(2):
            body, other = pairs[pair, side], pairs[pair, 1 - side]
            if body < len(rows):
                footing, is_hornet = bees.footing[rows[body]], other >= len(rows)
                footing.touching += 1
                footing.warmth += heat[other]
                footing.holding |= is_hornet or has_gathered(bees.state[rows[other]])
                footing.exposure = max(footing.exposure - is_hornet * _BACKED / 8, 0.0)


def _tell_hornets(hornets: Group, bees: Group, rows: Array, pairs: Array, first: int) -> None:
    hornet = pairs[:, 1] - len(rows) - first
    against = (hornet >= 0) & (hornet < len(hornets))
    hornet, bee = hornet[against], rows[pairs[against, 0]]
    hornets.touching += np.bincount(hornet, minlength=len(hornets))
    hornets.warmth += np.bincount(hornet, bees.heat[bee], len(hornets))
    resting = bees.alert["quarry"][(bees.state == BALL) & (bees.footing["ground_gap"] < contact.TOUCH)] - first
    hornets.supported[resting[(resting >= 0) & (resting < len(hornets))]] = True
