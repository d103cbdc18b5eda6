import io

import numpy as np
import pytest
from PIL import Image
from pptx import Presentation

from beeball.models import find_model
from support import FLOCK, decode, difference

pytestmark = pytest.mark.usefixtures("gl")
SMALL = ("--size", "160x100", "--quality", "draft", "--fps", 4)
CAPTION = "<b>R&D</b> {0} %s"
TALK = """
[[playlist]]
scene = "told.toml"
seconds = 5

[[playlist]]
scene = "told.toml"
start = 4
seconds = 2
set = { title = "<a> & \\u0007b", "view.place" = "studio-dark" }
"""


@pytest.fixture
def talk(scene_file):
    scene_file(f'{FLOCK}[[timeline]]\nat = 1.5\nhold = 1\ncaption = "{CAPTION}"'.replace("= 2\n", "= 6\n"), "told.toml")
    return scene_file(TALK, "talk.toml")


def video_of(slide, folder):
    (link,) = slide.element.xpath("//a:videoFile/@r:link")
    (folder / "clip.mp4").write_bytes(slide.part.related_part(link).blob)
    return decode(folder / "clip.mp4")


def test_each_clip_is_a_slide_that_its_video_fills_and_starts_on(cli, talk, tmp_path):
    result = cli("record", talk, "-o", "talk.pptx", *SMALL)
    assert (result.status, "28/28 frames" in result.err, list(tmp_path.glob(".*"))) == (0, True, [])
    deck = Presentation(tmp_path / "talk.pptx")
    assert deck.slide_width / deck.slide_height == 1.6
    assert [slide.shapes.title.text for slide in deck.slides] == ["A flock", "<a> &  b"]
    videos = [video_of(slide, tmp_path) for slide in deck.slides]
    assert [len(video) for video in videos] == [20, 8]
    assert videos[1][0].mean() < 100 < videos[0][-1].mean()  # neither fades into the other
    for slide in deck.slides:
        movie = slide.shapes[-1]
        assert (movie.left, movie.top, movie.width, movie.height) == (0, 0, deck.slide_width, deck.slide_height)
        on_opening = "//p:cTn[p:stCondLst/p:cond/@evt='onBegin']//p:cmd[@cmd='playFrom(0.0)']//p:spTgt/@spid"
        assert slide.element.xpath(on_opening) == [str(movie.shape_id)]
        assert len(ids := slide.element.xpath("//p:cTn/@id")) == len(set(ids))

    first, second = (slide.notes_slide.notes_text_frame.text for slide in deck.slides)
    assert f"0:01  {CAPTION}\n" in first
    assert CAPTION not in second
    assert find_model("boids").source in second
    poster = Image.open(io.BytesIO(deck.slides[0].shapes[-1].poster_frame.blob))
    assert np.argmin([difference(frame, poster) for frame in videos[0]]) == 8  # the one with the whole caption


@pytest.mark.parametrize(("span", "frames"), [(("--seconds", 4.5), [18]), (("--start", 5, "--seconds", 2), [8])])
def test_a_part_of_a_playlist_has_no_slide_for_a_clip_that_only_fades(cli, talk, tmp_path, span, frames):
    cli("record", talk, "-o", "talk.pptx", *span, *SMALL)
    assert [len(video_of(slide, tmp_path)) for slide in Presentation(tmp_path / "talk.pptx").slides] == frames
