"""Finds an animal's neighbours on a grid. A kernel uses it like this:

search = new_search(grid)
for slot in range(first, last):
    me = grid.row[slot]
    for k in range(find_neighbours(grid, slot, search)):
        other, offset, distance = neighbour(search, k)
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from beeball.core.jit.decorators import inline, kernel
from beeball.core.jit.simd import WIDTH, Lanes, bitmask, broadcast, load, rint, square, store
from beeball.core.jit.unchecked import unsigned
from beeball.core.types import Array
from beeball.core.vectors import Vector, read
from beeball.engine.ecs.space import Space
from beeball.engine.spatial.grid import Cell, Grid, build_grid, cell_at, cell_number, new_spans, spans_around

_BLOCK = 64  # candidates whose bits fit in an integer
_CELL, _COUNT = 0, 1
_SQUARED = 3  # the row of `NeighbourSearch.offset` that follows x, y and z


class NeighbourSearch(NamedTuple):
    """One thread's scratch buffers. The candidates round a cell are gathered once and serve all its animals."""

    gathered: Array  # at `_CELL`, the cell that the candidates surround; at `_COUNT`, how many there are
    spans: Array
    row: Array  # candidate → its row in its group
    position: Array  # (3, candidates), to be loaded into SIMD lanes
    offset: Array  # (4, candidates): x, y, z and squared distance from the point asked about
    hits: Array  # the candidates that are within the radius


@inline
def new_search(grid: Grid) -> NeighbourSearch:
    fullest = 0
    for cell in range(len(grid.cell_start) - 1):
        fullest = max(fullest, grid.cell_start[cell + 1] - grid.cell_start[cell])
    capacity = min(9 * (2 * grid.slices + 1) * fullest, len(grid.row)) + WIDTH
    rows, hits = np.empty(capacity, np.int32), np.empty(capacity, np.uint32)
    return NeighbourSearch(np.full(2, -1), new_spans(), rows, np.empty((3, capacity)), np.empty((4, capacity)), hits)


@inline
def find_neighbours(grid: Grid, slot: int, search: NeighbourSearch) -> int:
    """Find the others within the grid's radius of the animal in `slot`, and return how many there are."""
    row: Any = np.int64(grid.row[slot])  # as other callers give it, so that `find_around` is compiled once
    return find_around(grid, read(grid.position, slot), row, search)


@inline
def find_around(grid: Grid, point: Vector, except_row: int, search: NeighbourSearch) -> int:
    """Like `find_neighbours`, for any point, such as an animal of another group. `except_row` is -1 for none."""
    cell = cell_at(point, grid.shape, grid.inverse_size)
    if cell_number(cell, grid.shape) != search.gathered[_CELL]:
        search.gathered[_CELL] = cell_number(cell, grid.shape)
        search.gathered[_COUNT] = _gather(grid, cell, search)
    candidates = search.gathered[_COUNT]
    radius_squared = grid.radius**2
    found = 0
    period = grid.period[0], grid.period[1], grid.period[2]
    for block in range(0, candidates, _BLOCK):
        in_range = 0  # a bit for each candidate, because a branch on each would often be mispredicted
        for first in range(block, min(block + _BLOCK, candidates), WIDTH):
            x = _store_offsets(search.position, search.offset, 0, first, point[0], period[0])
            y = _store_offsets(search.position, search.offset, 1, first, point[1], period[1])
            z = _store_offsets(search.position, search.offset, 2, first, point[2], period[2])
            squared = square(x) + square(y) + square(z)
            store(search.offset, _SQUARED, first, squared)
            in_range |= bitmask(squared < radius_squared) << (first - block)
        while in_range:
            candidate = unsigned(block + trailing_zeros(in_range))
            search.hits[unsigned(found)] = candidate
            found += search.row[candidate] != except_row
            in_range &= in_range - 1
    return found


@inline
def neighbour(search: NeighbourSearch, k: int) -> tuple[int, Vector, float]:
    """The row of the k-th neighbour found, the offset to its nearest image, and its distance."""
    hit = search.hits[k]
    offset = search.offset[0, hit], search.offset[1, hit], search.offset[2, hit]
    return search.row[hit], offset, math.sqrt(search.offset[_SQUARED, hit])


@inline
def _gather(grid: Grid, cell: Cell, search: NeighbourSearch) -> int:
    count = 0
    for span in range(spans_around(grid, cell, 1, search.spans)):
        for slot in range(unsigned(search.spans[span, 0]), unsigned(search.spans[span, 1])):
            at = unsigned(count)
            search.row[at] = grid.row[slot]
            search.position[0, at], search.position[1, at], search.position[2, at] = read(grid.position, slot)
            count += 1
    for axis in range(3):
        store(search.position, axis, count, broadcast(math.nan))  # lanes past the last candidate are never in range
    return count


@inline
def _store_offsets(position: Array, offset: Array, axis: int, first: int, origin: float, period: float) -> Lanes:
    offsets = load(position, axis, first) - origin
    offsets = offsets - period * rint(offsets * (1.0 / period if period > 0.0 else 0.0))
    store(offset, axis, first, offsets)
    return offsets


def nearest_distances(space: Space, position: Array, radius: float) -> Array:
    """Each animal's distance to its nearest neighbour, or `radius` if there is none closer."""
    return _nearest_distances(build_grid(space, position, radius))


@kernel
def _nearest_distances(grid: Grid) -> Array:
    nearest = np.full(len(grid.row), grid.radius)
    search = new_search(grid)
    for slot in range(len(grid.row)):
        for k in range(find_neighbours(grid, slot, search)):
            nearest[grid.row[slot]] = min(nearest[grid.row[slot]], neighbour(search, k)[2])
    return nearest
