"""Recent positions, sampled by the tick so that a trail does not depend on the frame rate."""

import math
from typing import NamedTuple

import numpy as np

from beeball import limits
from beeball.engine.components import Array

PATH_SAMPLES = 400


class TrailSnapshot(NamedTuple):
    """Newest first. Sample 0 is where the animal is now."""

    position: Array  # (samples, animals, 3)
    state: Array  # (samples, animals)
    jumps: Array  # (samples, animals): the ribbon breaks where this changes
    age: Array  # (samples,), from 0 at the head to 1 at the tail


class Trail:
    """A ring buffer for the first few animals of a group."""

    def __init__(self, animals: int, ticks: float, samples: int = limits.TRAIL_SAMPLES, carried: bool = False) -> None:
        """A `carried` trail is given offsets from its group's centre, and is drawn about where that is now."""
        self.animals, self.ticks, self.carried = animals, ticks, carried
        self._stride = max(1, math.ceil(ticks / samples))
        self._tick = np.full(samples + 1, -math.inf)
        self._position = np.zeros((samples + 1, animals, 3), np.float32)
        self._state = np.zeros((samples + 1, animals), np.int8)
        self._jumps = np.zeros((samples + 1, animals), np.uint8)

    def record(self, tick: int, position: Array, state: Array, jumps: Array) -> None:
        if tick % self._stride == 0:
            slot = tick // self._stride % len(self._tick)
            self._tick[slot] = tick
            self._position[slot] = position[: self.animals]
            self._state[slot] = state[: self.animals]
            self._jumps[slot] = jumps[: self.animals]

    def snapshot(self, tick: float, position: Array, state: Array, jumps: Array) -> TrailSnapshot | None:
        age = (tick - self._tick) / self.ticks
        slots = np.flatnonzero((age > 0) & (age <= 1))
        if not len(slots) or len(position) < self.animals:
            return None
        slots = slots[np.argsort(age[slots])]
        pairs = (position, self._position), (state, self._state), (jumps, self._jumps)
        columns = [np.concatenate([now[None, : self.animals], past[slots]], dtype=past.dtype) for now, past in pairs]
        return TrailSnapshot(columns[0], columns[1], columns[2], np.append(0.0, age[slots]))
