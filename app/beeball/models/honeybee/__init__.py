"""Japanese honeybees: swarm flight, and the ball in which they cook a giant hornet.

`swarm` and `attack` are the thesis's rules, on the frame of `body`. `alarm` moves bees between them.
`guards`, `hornet` and `heat` add the raid. `systems` and `moving` run it all on the columns of `table`.
"""

from beeball.engine.model import Controls, Model, Stage, System
from beeball.models.honeybee import heat, hornet, measures, spawning, systems, table
from beeball.models.honeybee.parameters import BEE, HORNET, BeeParameters, HornetParameters
from beeball.motion.bounds import KEEP_IN_BOUNDS

MODELS = [
    Model(
        name=BEE,
        summary="Honeybees swarm in a fountain, and ball any hornet that comes near",
        parameters=BeeParameters,
        defaults={"mesh": "bee", "size": 1.0},
        spawn=spawning.spawn_bees,
        systems=[
            System(Stage.SENSE, systems.steer),
            System(Stage.MOVE, systems.move),
            System(Stage.MOVE, systems.resolve_contacts),
            KEEP_IN_BOUNDS,
        ],
        states=table.BEE_STATES,
        components=table.BEE_COMPONENTS,
        measures=measures.BEE_MEASURES,
        shells=systems.shells,
        zones=systems.zones,
    ),
    Model(
        name=HORNET,
        summary="A giant hornet, which dies of the heat in a ball of honeybees",
        parameters=HornetParameters,
        defaults={"mesh": "hornet", "size": 3.0, "count": 1},
        spawn=spawning.spawn_hornets,
        systems=[
            System(Stage.STEER, hornet.weigh),
            System(Stage.STEER, hornet.steer),
            System(Stage.MOVE, hornet.move),
            KEEP_IN_BOUNDS,
            System(Stage.REACT, heat.warm),
        ],
        states=table.HORNET_STATES,
        components=table.HORNET_COMPONENTS,
        measures=measures.HORNET_MEASURES,
        controls=Controls(score="survived"),
    ),
]
