"""What acts on every moving model: its group's goal, and the world's solids.

A model lists `*SURROUNDINGS` among its systems, and declares its `mobility`.
"""

from beeball.engine.model import Stage, System
from beeball.motion.goals import inform

SURROUNDINGS = (System(Stage.SETTLE, inform),)
