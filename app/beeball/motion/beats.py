"""Wing and tail beats. They are for the picture, and never feed back into the motion."""

from beeball.compiler.jit import kernel, rule
from beeball.engine.components import Array

_MOST_IN_A_TICK = 0.45  # turns; more would look like a slower beat, or one that runs backward


@rule
def next_phase(phase: float, beats_a_second: float, dt: float) -> float:
    return (phase + min(beats_a_second * dt, _MOST_IN_A_TICK)) % 1.0


@kernel
def beat(phase: Array, beats_a_second: Array, dt: float) -> None:
    for row in range(len(phase)):
        phase[row] = next_phase(phase[row], beats_a_second[row], dt)
