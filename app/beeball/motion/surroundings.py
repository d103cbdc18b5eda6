"""What acts on every moving model: its group's goal, and the world's solids.

A model lists `*SURROUNDINGS` among its systems, and declares its `mobility`.
"""

from beeball.engine.model import Stage, System
from beeball.motion.avoiding import avoid_solids
from beeball.motion.clearing import keep_out_of_solids
from beeball.motion.goals import inform, seek_goal

SURROUNDINGS = (
    System(Stage.GUIDE, seek_goal),
    System(Stage.GUIDE, avoid_solids),  # after the goal, which must not pull an animal back into danger
    System(Stage.SETTLE, inform),
    System(Stage.SETTLE, keep_out_of_solids),
)
