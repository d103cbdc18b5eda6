"""How the shape of a drawing decides the way that its creatures swim."""

import math
from typing import NamedTuple

from beeball.sketch.drawing import Drawing

# τ = C₁ − C₂ / (1 + exp(−β (κ − C_c))), in units of r_c γ/a. The paper gives no constants.
_C1, _C2, _BETA, _CC = 2.4, 2.25, 16.0, 0.42
_SLENDER_UP_TO, _ROUND_FROM = 0.4, 0.75


class Habits(NamedTuple):
    """What τ alone cannot ensure for any number of creatures. Forces are in units of the thrust."""

    drive: float
    anisotropy: float
    gathering: float  # the pull toward the centre; the paper's c/N is too weak to hold a large group together
    haste: float = 1.0  # multiplies the speed
    current: float = 0.0  # pushes the whole group, from a direction that drifts at random
    homing: float = 0.0  # pulls toward where the group has lately been


_HABITS = {
    "marches": Habits(drive=0.3, anisotropy=0.1, gathering=0.65),
    "wanders": Habits(drive=0.3, anisotropy=0.5, gathering=0.5, haste=0.8, current=0.35),
    "swarms": Habits(drive=0.3, anisotropy=1.0, gathering=0.5, haste=0.6, homing=0.4),
}


def temperament(roundness: float) -> str:
    """What creatures of this shape do: "marches", "wanders" or "swarms"."""
    return "marches" if roundness <= _SLENDER_UP_TO else "wanders" if roundness < _ROUND_FROM else "swarms"


def forecast(drawing: Drawing, count: int) -> tuple[str, str]:
    behaviour = temperament(drawing.roundness)
    shape = {"marches": "Slender", "wanders": "Plump", "swarms": "Round"}[behaviour]
    return f"{shape}: it {behaviour}", "Slender creatures march, plump ones wander, and round ones swarm."


def habits_of(roundness: float, count: int) -> Habits:
    habits = _HABITS[temperament(roundness)]
    # Two or three who heed only those ahead would lock into single file, and march whatever their shape.
    return habits._replace(anisotropy=habits.anisotropy * min(1.0, (count - 1) / 6))


def turning_time(roundness: float) -> float:
    """τ."""
    return _C1 - _C2 / (1 + math.exp(-_BETA * (roundness - _CC)))
