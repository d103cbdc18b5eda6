"""A uniform grid (a spatial hash): it sorts animals by cell, so that a point's neighbours lie in a few spans of slots.

Cell coordinates always wrap round. On a periodic axis they wrap with the world. On any other, distant regions share
cells, which only adds candidates that the distance test then drops; so a stray a million units away costs nothing.
"""

import math
from typing import NamedTuple

import numpy as np

from beeball.core.jit.decorators import inline, kernel
from beeball.core.jit.threads import parallel_for
from beeball.core.jit.unchecked import unsigned
from beeball.core.types import Array
from beeball.core.vectors import Vector, read, write
from beeball.engine.ecs.space import Space

Cell = tuple[int, int, int]


class Grid(NamedTuple):
    """A slot is an index in cell order. `position` is a copy, so kernels may move animals while they search."""

    row: Array  # slot → the animal's row in its group
    position: Array  # slot → where it is
    cell_start: Array  # cell → its first slot; one more entry ends the last cell
    shape: Cell  # cells along each axis; x runs fastest in a cell's number
    inverse_size: Vector  # the inverse of a cell's size, on each axis
    period: Array  # the world's; 0 on an axis that is not periodic
    radius: float
    slices: int  # a cell's least size is radius / slices along x, and the radius along y and z
    payload: Array  # slot → its vector from the `carry` of `build_grid`; empty without one


def build_grid(space: Space, position: Array, radius: float, slices: int = 1, carry: Array | None = None) -> Grid:
    """`carry` is another column of vectors, such as the headings, to be copied into slot order."""
    position = np.ascontiguousarray(position, float)
    carry = position[:0] if carry is None else carry
    count = len(position)
    shape, inverse_size = _choose_cells(position, space.period, float(radius), slices)
    row = np.empty(count, np.int32)
    cell_start = np.zeros(math.prod(shape) + 2, np.int32)
    _sort_by_cell(position, shape, inverse_size, np.empty(count, np.uint32), cell_start, row)
    # One block, not two: the allocator then keeps it from tick to tick, and its pages need not be mapped again.
    block = np.empty((count + len(carry), 3))
    ordered, payload = block[:count], block[count:]
    parallel_for(_fill_slots, count, row, position, ordered, carry, payload, light=True)
    return Grid(row, ordered, cell_start[:-1], shape, inverse_size, space.period, float(radius), slices, payload)


@inline
def cell_at(point: Vector, shape: Cell, inverse_size: Vector) -> Cell:
    x = _wrapped_index(point[0] * inverse_size[0], shape[0])
    y = _wrapped_index(point[1] * inverse_size[1], shape[1])
    z = _wrapped_index(point[2] * inverse_size[2], shape[2])
    return x, y, z


@inline
def cell_number(cell: Cell, shape: Cell) -> int:
    return (cell[2] * shape[1] + cell[1]) * shape[0] + cell[0]


@inline
def new_spans() -> Array:
    """A buffer of (first, last) slots: for nine lines of cells along x, each of which may wrap and so split in two."""
    return np.empty((18, 2), np.uint32)


@inline
def spans_around(grid: Grid, cell: Cell, cells: int, spans: Array) -> int:
    """Fill `spans` with the slots that are in range of `cells` cells along x from `cell`. Return how many spans."""
    size_x, size_y, size_z = grid.shape
    # On a short axis, a step each way would meet the same cell twice.
    left = cell[0] - min(grid.slices, size_x)
    left += size_x * (left < 0)
    right = left + min(cells + 2 * grid.slices, size_x)
    count = 0
    for step_z in range(min(size_z, 3)):
        for step_y in range(min(size_y, 3)):
            y, z = _wrap_once(cell[1] + step_y - 1, size_y), _wrap_once(cell[2] + step_z - 1, size_z)
            line = cell_number((0, y, z), grid.shape)
            spans[count, 0], spans[count, 1] = grid.cell_start[line + left], grid.cell_start[line + min(right, size_x)]
            count += 1
            if right > size_x:
                spans[count, 0], spans[count, 1] = grid.cell_start[line], grid.cell_start[line + right - size_x]
                count += 1
    return count


@inline
def _wrap_once(index: int, cells: int) -> int:
    return cells - 1 if index < 0 else 0 if index == cells else index


@inline
def _wrapped_index(coordinate: float, cells: int) -> int:
    whole = np.floor(coordinate)
    index = whole - cells * np.floor((whole + 0.5) * (1.0 / cells))  # the remainder, without a slow integer division
    return int(index if 0.0 <= index < cells else 0.0)  # NaN too: a diverged run must not write outside the grid


@kernel
def _choose_cells(position: Array, period: Array, radius: float, slices: int) -> tuple[Cell, Vector]:
    """The grid's `shape` and `inverse_size`. The number of cells is limited by the number of animals."""
    width = max(radius, 1e-9) * (1 + 1e-9)
    max_cells = 4 * len(position) + 8
    x = _cells_wanted(position, 0, period[0], width / slices, max_cells)
    y = _cells_wanted(position, 1, period[1], width, max_cells)
    z = _cells_wanted(position, 2, period[2], width, max_cells)
    while float(x) * y * z > max_cells:
        if x >= slices * max(y, z):
            x = x * 3 // 4
        elif y >= z:
            y = y * 3 // 4
        else:
            z = z * 3 // 4
    inverse_x = _inverse_size(x, width / slices, period[0])
    return (x, y, z), (inverse_x, _inverse_size(y, width, period[1]), _inverse_size(z, width, period[2]))


@kernel
def _cells_wanted(position: Array, axis: int, period: float, width: float, max_cells: int) -> int:
    wanted = period / width if period > 0.0 else _extent(position, axis) / width + 2.0
    return int(min(wanted, max_cells)) if wanted >= 1.0 else 1


@inline
def _inverse_size(cells: int, width: float, period: float) -> float:
    # A large, empty world shares cells too: the grid repeats a whole number of times in the period.
    return cells * max(1.0, np.floor(period / (width * cells))) / period if period > 0.0 else 1.0 / width


@inline
def _extent(position: Array, axis: int) -> float:
    low, high = math.inf, -math.inf
    for row in range(len(position)):
        low, high = min(low, position[row, axis]), max(high, position[row, axis])
    return high - low if high > low else -math.inf  # a flat group needs one layer of cells


@kernel
def _sort_by_cell(
    position: Array, shape: Cell, inverse_size: Vector, cell: Array, cell_start: Array, rows: Array
) -> None:
    """A counting sort. It is stable, so sums over neighbours always run in the same order.

    `cell` is a buffer for the number of each animal's cell.
    """
    assert position.shape[1] == 3  # knowing the stride, the compiler vectorises the first loop
    for row in range(len(position)):
        cell[row] = cell_number(cell_at(read(position, row), shape, inverse_size), shape)
    for row in range(len(cell)):
        cell_start[cell[row] + 2] += 1
    total = 0
    for index in range(len(cell_start)):
        total += cell_start[index]
        cell_start[index] = total
    for row in range(len(cell)):
        rows[cell_start[cell[row] + 1]] = row
        cell_start[cell[row] + 1] += 1


@kernel
def _fill_slots(
    first: int, last: int, row: Array, position: Array, ordered: Array, carry: Array, payload: Array
) -> None:
    # A loop each: the shorter a loop is, the more of its cache misses the processor can wait for at once.
    for source, copy in ((position, ordered), (carry, payload)):
        assert source.shape[1] == copy.shape[1] == 3
        for slot in range(unsigned(first), unsigned(min(last, len(copy)))):
            write(copy, slot, read(source, unsigned(row[slot])))
