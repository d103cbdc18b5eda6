"""The states and columns of bees and hornets, as the kernels see them."""

from typing import NamedTuple

import numpy as np

from beeball.compiler.jit import rule
from beeball.engine.components import Array, Component
from beeball.engine.model import State

NORMAL, RISING, DESCENDING, APPROACH, BALL, LEAVING, GUARDING = range(7)
BEE_STATES = [
    State("normal", "#f7d23e"),
    State("rising", "#e8452c"),
    State("descending", "#2456c9"),
    State("approach", "#f7f1dc"),
    State("ball", "#e88f24"),
    State("leaving", "#59c9b0"),
    State("guarding", "#6da33a"),
]

FLYING, SCOUTING, LANDING, WALKING, HELD, DEAD = range(6)
HORNET_STATES = [
    State("flying", "#f08a1d"),
    State("scouting", "#f5b971"),
    State("landing", "#b9772f"),
    State("walking", "#8a4b14"),
    State("held", "#7a1f1f"),
    State("dead", "#55555c"),
]

STANDING_HEIGHT = 0.22  # of an animal's centre above the floor, in body lengths

BEE_COMPONENTS = {
    "turn": Component(start=(0, 0)),  # yaw to the right and pitch up, in radians a second
    "slide": Component(start=(0, 0)),  # C + S, along L and along H
    "crowding": Component(start=(0, 0, 0)),  # Σ 1/|I| away from close bees along L and H; the least |I|
    "swerve": Component(),  # the yaw still owed to this descent
    "pace": Component(start=1),  # share of full flying speed: it builds up after a take-off
    "zigzag": Component(np.float32),  # recent reversals of the sideways slide, in a second
    "quarry": Component(np.int32, -1),  # the nearest living hornet, numbered through all their groups
    "to_hornet": Component(start=(0, 0, 0)),  # N
    "post": Component(start=(0, 0, 0)),  # where a guard stands when all is calm
    "shaking": Component(np.float32),  # how hard a guard swings its abdomen, 0 to 1
}

HORNET_COMPONENTS = {
    "load": Component(np.int64),  # bees in its ball
    "age": Component(),  # seconds alive
    "survived": Component(),  # seconds under a pilot
    "flown": Component(),  # seconds on the wing at full speed
    "minutes": Component(),  # in the ball, by the heat balance's clock
    "harm": Component(),  # minutes above the lethal temperature
    "temperature": Component(),  # `heat` in full precision, for steps too small to move a float32
    "whim": Component(),  # 0 to 1, drawn once: no two hornets take the same path
}


class Bees(NamedTuple):
    id: Array
    position: Array
    forward: Array
    up: Array
    velocity: Array
    state: Array
    phase: Array
    effort: Array
    sway: Array
    heat: Array
    turn: Array
    slide: Array
    crowding: Array
    swerve: Array
    pace: Array
    zigzag: Array
    quarry: Array
    to_hornet: Array
    post: Array
    shaking: Array


class Hornets(NamedTuple):
    position: Array
    forward: Array
    up: Array
    velocity: Array
    state: Array
    phase: Array
    effort: Array
    sway: Array
    load: Array
    age: Array
    survived: Array
    flown: Array
    whim: Array


@rule
def is_swarming(state: int) -> bool:
    return state <= DESCENDING
