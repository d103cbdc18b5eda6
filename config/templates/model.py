"""Watch it with `beeball play FILE`. Leave the window open: each time you save, it reloads."""

import numpy as np

from beeball.modelling import Model, Parameters, neighbours, random, setting, unit


class Settings(Parameters):
    """Each gets a slider: setting(default, meaning, lowest, highest). speed and turn_rate are built in."""

    sight: float = setting(5.0, "How far an animal sees", 0, 20, unit="units")
    room: float = setting(2.5, "Neighbours nearer than this are too near", 0, 10, unit="units")
    align: float = setting(1.0, "Wish to fly the same way as the neighbours", 0, 5)
    gather: float = setting(0.3, "Wish to join the neighbours", 0, 5)
    avoid: float = setting(1.5, "Wish to get away from those that are too near", 0, 5)
    homing: float = setting(0.6, "Wish to return to the middle of the world", 0, 5)
    noise: float = setting(0.3, "Random wandering", 0, 5)


# A rule returns the way that each animal wants to go: an array with a row (x, y, z) for each.
# The rules are added up, and every animal turns toward its total. Up is y.
def flock(world, animals):
    p = animals.parameters
    near = neighbours(world, animals, p.sight, nearest=10)  # a row for each pair: me, other, offset, distance
    crowding = near.where(near.distance < p.room)
    align = near.mean(animals.forward[near.other])
    gather = unit(near.mean(near.offset))
    avoid = -unit(crowding.sum(unit(crowding.offset)))
    return p.align * align + p.gather * gather + p.avoid * avoid


def go_home(world, animals):
    return animals.parameters.homing * -animals.position / (world.space.size / 2)


def wander(world, animals):
    return animals.forward + animals.parameters.noise * random(world, animals).normal(size=(len(animals), 3))


# A measure is one number for the whole group. It can be plotted, tested and studied.
def from_home(world, animals):
    return np.linalg.norm(animals.position, axis=1).mean()


MODEL = Model(
    "own",
    Settings,
    rules=[flock, go_home, wander],
    measures=[from_home],
    defaults={"count": 300, "mesh": "bee", "size": 1.5},
    scene={"view": {"place": "meadow", "plot": ["own.polarisation"]}},
)
