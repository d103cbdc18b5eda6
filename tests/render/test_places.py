from fractions import Fraction

import numpy as np
import pytest

from beeball.playback.loop import Playback
from beeball.playback.snapshot import Snapshots
from beeball.render.frame import frames_of
from beeball.render.offscreen import render
from beeball.render.settings import tiers
from beeball.render.shrubbery import cards_in_view
from beeball.scenes.loading import load_scene

SIZE = (320, 180)
LUMA = np.array([0.2126, 0.7152, 0.0722]) / 255


def snapshot(scene, keys):
    return Snapshots(Playback(load_scene(scene, overrides={"view.text": False, **keys}).scene)).at(Fraction(0))


@pytest.mark.parametrize(
    ("place", "mesh", "elevation"),
    [
        ("meadow", "bee", -15),
        ("meadow", "bee", 30),
        ("hive", "bee", 45),
        ("sea", "sardine", 0),
        ("sea", "sardine", 55),
        ("sea", "shark", 0),
        ("sea", "shark", 55),
        ("dusk", "starling", -15),
        ("dusk", "starling", 15),
    ],
)
def test_animals_differ_from_their_place_in_lightness(gl, flock, place, mesh, elevation):
    keys = {"view.place": place, "groups.birds.mesh": mesh, "groups.birds.size": 1, "camera.elevation": elevation}
    moment = snapshot(flock, keys)
    animals = render([moment], SIZE, tiers()["standard"], transparent=True)[..., 3] == 255
    seen = render([moment], SIZE, tiers()["standard"])[animals, :3] @ LUMA
    moment.groups[0].bodies.scale[:] = 0
    behind = render([moment], SIZE, tiers()["standard"])[animals, :3] @ LUMA
    assert abs(seen.mean() - behind.mean()) > 0.15


def cards_from(flock, target):
    keys = {"view.place": "meadow", "groups.birds.size": 1, "camera.target": target, "camera.distance": 30}
    frame = frames_of(snapshot(flock, keys), SIZE, tiers()["draft"])[0]
    return cards_in_view(frame), frame


def test_plants_stay_where_they_are_as_the_camera_travels(flock):
    here, there = (cards_from(flock, [x, 0, 0])[0] for x in (0, 20))
    moved = np.linalg.norm(here[:, None, :3] - there[:, :3] - (20, 0, 0), axis=2).min(axis=1)
    assert len(here) > 20
    assert np.median(moved) < 0.01


def test_no_plant_stands_among_the_animals(flock):
    x, _, z, size = cards_from(flock, [0, 0, 0])[0][-1, :4].tolist()
    cards, frame = cards_from(flock, [x, 0, z + size])
    assert (np.hypot(cards[:, 0], cards[:, 2]) - cards[:, 3] > frame.distance).all()
