"""Opens a crowd at the camera's target, to show what is inside."""

import numpy as np

from beeball.playback.snapshot import Bodies, GroupSnapshot
from beeball.render.frame import Frame

_EDGE = 0.15  # in body lengths: an animal shrinks away over this distance as it crosses the cut


def bodies_shown(frame: Frame, group: GroupSnapshot) -> Bodies:
    """The targeted group stays whole, unless it is the crowd itself. So does a lone animal, which hides nothing."""
    snapshot, bodies = frame.snapshot, group.bodies
    is_subject = group.name == snapshot.direction.framing.shot.target and group is not snapshot.main_group
    if not snapshot.direction.view.cutaway or is_subject or len(bodies.id) == 1:
        return bodies
    beyond = frame.local(bodies.position) @ frame.forward / group.look.size
    return bodies._replace(scale=bodies.scale * np.clip(beyond / _EDGE, 0, 1).astype("f4"))
