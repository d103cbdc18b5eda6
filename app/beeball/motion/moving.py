"""The plainest way to follow a wish: turn toward it as fast as the group's mobility allows, and go on."""

from typing import NamedTuple

from beeball.compiler.jit import kernel
from beeball.engine.components import Array
from beeball.engine.group import Group
from beeball.engine.model import Stage, System
from beeball.engine.world import World
from beeball.motion.beats import next_phase, own_tempo
from beeball.motion.frames import carry_up, turn_toward
from beeball.motion.mobility import Limits, limits_of, no_steeper
from beeball.vectors import UP, add_scaled, read, scale, subtract, unit, write

# For the picture only.
_BEATS_A_SECOND = 3.0
_LEAN = 0.3  # tangent of the bank in a turn of a radian a second
_ROLL_SECONDS = 0.15


class _Animals(NamedTuple):
    id: Array
    wish: Array
    position: Array
    forward: Array
    up: Array
    velocity: Array
    phase: Array


def follow_wish(world: World, group: Group) -> None:
    """An animal that wishes nothing goes straight on."""
    _follow(group.columns(_Animals), limits_of(world, group), group.tick_length(world), world.dt)


FOLLOW_WISH = System(Stage.MOVE, follow_wish)


@kernel
def _follow(animals: _Animals, limits: Limits, span: float, dt: float) -> None:
    for me in range(len(animals.id)):
        was = read(animals.forward, me)
        wanted = no_steeper(unit(read(animals.wish, me), was), limits.climb, was)
        heading = turn_toward(was, wanted, limits.turn[me])
        lean = add_scaled(UP, subtract(heading, was), _LEAN / dt)
        write(animals.up, me, carry_up(heading, read(animals.up, me), lean, dt / _ROLL_SECONDS))
        write(animals.forward, me, heading)
        write(animals.velocity, me, scale(heading, limits.step[me] / span))
        write(animals.position, me, add_scaled(read(animals.position, me), heading, limits.step[me]))
        animals.phase[me] = next_phase(animals.phase[me], _BEATS_A_SECOND * own_tempo(animals.id[me]), dt)
