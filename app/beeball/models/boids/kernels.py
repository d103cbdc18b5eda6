"""The three rules, and flight. Each `Vectors` holds one vector for each of eight birds: see `motion.batches`."""

from typing import Any, NamedTuple

from beeball.compiler.jit import kernel, rule
from beeball.compiler.lanes import every, where
from beeball.compiler.uncounted import uncounted_rule, unsigned
from beeball.engine.components import Array
from beeball.motion.batches import (
    Batch,
    Vectors,
    add_where,
    batch_at,
    first_batch,
    offsets_from,
    read_slots,
    units,
    write_rows,
)
from beeball.motion.beats import fraction, next_phase, own_tempo, quirk
from beeball.motion.frames import carry_up
from beeball.motion.grid import Grid, new_runs
from beeball.vectors import UP, add, add_scaled, clamp, dot, read, reject, scale, write

BEATS_A_SECOND = 3.5
SECONDS_IN_A_BOUT = 2.5  # of flapping and then gliding
LEAN = 1.3  # tangent of the bank in a turn of a radian a second: speed over gravity, for a starling
ROLL_SECONDS = 0.15
HALF_SPAN = 1.0  # body lengths from the middle of a bird to the tip of a wing


class Birds(NamedTuple):
    id: Array
    wish: Array
    position: Array
    forward: Array
    up: Array
    velocity: Array
    phase: Array
    effort: Array


@kernel
def flock(first: int, last: int, grid: Grid, p: Any, wish: Array) -> None:
    """Each bird wishes to turn by the three rules. The grid carries the headings of the tick before."""
    assert grid.position.shape[1] == grid.carried.shape[1] == wish.shape[1] == 3  # known strides are quicker
    runs = new_runs()
    slot = first_batch(grid, first)
    while slot < last:
        batch = batch_at(grid, slot, runs)
        heading = read_slots(grid.carried, batch.first, batch.last)
        write_rows(wish, grid, batch, units(add(heading, _steer(grid, batch, runs, heading, p)), heading))
        slot = batch.last


@uncounted_rule
def _steer(grid: Grid, batch: Batch, runs: Array, heading: Vectors, p: Any) -> Vectors:
    """The mean over the neighbours of w_align v + w_cohere d − [too close] w_separate d, for eight birds at once."""
    count, headings = every(-1.0), scale(heading, -1.0)  # each bird meets itself below
    pull = every(0.0), every(0.0), every(0.0)
    for run in range(batch.runs):
        for other in range(unsigned(runs[run, 0]), unsigned(runs[run, 1])):
            away = offsets_from(read(grid.position, other), batch)
            squared = dot(away, away)
            seen, too_close = squared < p.radius**2, squared < p.separation_radius**2
            count = where(seen, count + 1.0, count)
            headings = add_where(seen, headings, read(grid.carried, other))
            pull = add_where(seen, pull, scale(away, where(too_close, p.w_separate - p.w_cohere, -p.w_cohere)))
    return scale(add_scaled(pull, headings, p.w_align), 1.0 / where(count < 1.0, 1.0, count))


@kernel
def fly(first: int, last: int, birds: Birds, step: float, time: float, dt: float) -> None:
    """Fly as wished, bank into the turn, and beat the wings."""
    # Knowing the strides, and that no index is negative, the compiler vectorises the loop.
    assert birds.position.shape[1] == birds.forward.shape[1] == birds.up.shape[1] == birds.velocity.shape[1] == 3
    assert birds.wish.shape[1] == 3
    for row in range(unsigned(first), unsigned(last)):
        heading = read(birds.wish, row)
        write(birds.forward, row, heading)
        skid = reject(read(birds.velocity, row), heading)  # the old velocity points out of the turn
        lean = add_scaled(UP, skid, -LEAN / (max(step, 1e-9) * dt))
        write(birds.up, row, carry_up(heading, read(birds.up, row), lean, dt / ROLL_SECONDS))
        write(birds.velocity, row, scale(heading, step))
        write(birds.position, row, add_scaled(read(birds.position, row), heading, step))
        _beat_wings(birds, row, time, dt)


@rule
def _beat_wings(birds: Birds, row: int, time: float, dt: float) -> None:
    """Each bird flaps and glides by turns, in its own time. A climb takes more flapping, and a dive less."""
    entity = birds.id[row]
    bout = abs(2.0 * fraction(quirk(entity) + time / SECONDS_IN_A_BOUT) - 1.0)
    birds.effort[row] = clamp(4.0 * bout - 1.0 + 4.0 * birds.forward[row, 1], 0.0, 1.0)
    birds.phase[row] = next_phase(birds.phase[row], BEATS_A_SECOND * own_tempo(entity), dt)
