import numpy as np

from beeball.modelling import Model, Parameters, neighbours, random, setting, unit


class Moth(Parameters):
    sight: float = setting(50.0, "How far a moth sees", 0, 100, unit="units")


def hatch(world, moths, rows):
    moths.age[rows] = 1


def grow(world, moths):
    moths.age += world.dt
    moths.state[:] = moths.age > 1.5
    moths.pace[:] = 0.5


def circle_the_lamp(world, moths):
    near = neighbours(world, moths, moths.parameters.sight, nearest=2)
    crowding = near.where(near.distance < 1)
    to_lamp = unit(world.solids["lamp"].position - moths.position)
    flutter = random(world, moths).normal(0, 0.1, (len(moths), 3))
    return to_lamp + near.mean(moths.forward[near.other]) - crowding.sum(crowding.offset) + flutter


def company(world, moths):
    return np.mean(neighbours(world, moths, moths.parameters.sight, among=world.groups["fish"]).count)


moths = Model(
    "moths",
    Moth,
    rules=[circle_the_lamp],
    updates=[grow],
    measures=[company],
    start=hatch,
    columns={"age": 0.0},
    states={"young": "gold", "old": "#804020"},
    defaults={"count": 4, "speed": 6},
    source="Made up for this test",
)
