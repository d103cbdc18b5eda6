"""One tick of the world."""

from functools import lru_cache

from beeball.engine.model import Model, System
from beeball.engine.world import World


def run_tick(world: World) -> None:
    models = tuple(dict.fromkeys(group.model for group in world.groups.values()))
    for model, system in _in_order(models):
        if groups := world.groups_of(model.name):
            for subject in [groups] if system.joint else groups:
                system.run(world, subject)
    world.tick += 1


@lru_cache(maxsize=64)
def _in_order(models: tuple[Model, ...]) -> list[tuple[Model, System]]:
    """Within a stage, models keep the order of their groups, and systems that of their model's list."""
    systems = [(model, system) for model in models for system in model.systems]
    return sorted(systems, key=lambda pair: (not pair[0].moves_first, pair[1].stage))
