from fractions import Fraction

import numpy as np
import pytest

from beeball.export.frame_source import FrameSource
from beeball.playback.sound import Sound
from beeball.render.settings import tiers
from beeball.scenes.loading.playlist import load_playlist

TALK = """
fade = 1
playlist = [{ scene = "flock.toml" }, { scene = "flock.toml", set = { "groups.birds.count" = 8 } }]
"""


def test_the_sound_fades_from_the_earlier_clip_to_the_later(flock, scene_file, monkeypatch):
    def as_loud_as_the_count(sound, samples):
        return np.full((samples, 2), len(sound._playback.world.groups["birds"]), "f4")

    monkeypatch.setattr(Sound, "next", as_loud_as_the_count)
    source = FrameSource(load_playlist(scene_file(TALK, "talk.toml")), (16, 9), tiers()["draft"])
    loudness = []
    for time in map(Fraction, (0.5, 1.25, 1.75, 2.25)):
        source.frame(time)
        loudness.append(source.sound(time, 4).mean())
    assert loudness == pytest.approx([40, 32, 16, 8])


@pytest.mark.parametrize("tier", ["draft", "standard"])
def test_a_frame_that_is_read_back_late_is_not_drawn_over(gl, flock, tier):
    times = [Fraction(index, 5) for index in range(3)]
    one_by_one, overlapped = (FrameSource(load_playlist(flock), (96, 54), tiers()[tier]) for _ in range(2))
    # Each of the expected pictures is drawn while one of the others is still waiting to be read.
    pairs = [
        (picture, one_by_one.picture(time)) for time, picture in zip(times, overlapped.pictures(times), strict=True)
    ]
    assert all((picture == expected).all() for picture, expected in pairs)
    assert (pairs[0][0] != pairs[1][0]).any()
