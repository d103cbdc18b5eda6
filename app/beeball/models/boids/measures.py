import numpy as np

from beeball.compiler.jit import kernel
from beeball.engine.group import Group
from beeball.engine.world import World
from beeball.motion.grid import Grid, build_grid
from beeball.motion.neighbours import find_neighbours, new_search


def neighbours(world: World, birds: Group) -> float:
    return _count_neighbours(build_grid(world.space, birds.position, birds.parameters.radius)) / len(birds)


def from_roost(world: World, birds: Group) -> float:
    return float(np.linalg.norm(birds.position, axis=1).mean())


def strikes(world: World, falcons: Group) -> float:
    return falcons.memory.get("strikes", 0)


@kernel
def _count_neighbours(grid: Grid) -> int:
    near = new_search(grid)
    total = 0
    for slot in range(len(grid.row)):
        total += find_neighbours(grid, slot, near)
    return total
