"""The whole application on the offscreen context, with the pointer and keys injected."""

import gc
import itertools

import numpy as np
import pytest
import trimesh
from imgui_bundle import imgui

from beeball.engine.declaration import declarations
from beeball.models import all_models
from beeball.playback.loop import Playback
from beeball.playback.tracking import Subject
from beeball.render.settings import tiers
from beeball.scenes.loading import load_scene
from beeball.scenes.playlist import load_playlist
from beeball.window.actions import open_dropped
from beeball.window.application import Application
from beeball.window.interface import Interface
from beeball.window.levels import Levels
from beeball.window.panels import sliders
from beeball.window.take import save_take
from support import FLOCK, decode


class Driver:
    def __init__(self, ctx, scene, folder, size, scale):
        self.app = Application(ctx, Levels(load_playlist(scene)), folder, tiers()["draft"])
        self.interface, self.scale = Interface(self.app), scale
        self.screen = ctx.simple_framebuffer((size[0] * scale, size[1] * scale))
        self.frames(2)

    def frames(self, count, seconds=1 / 30):
        for _ in range(count):
            self.interface.frame(self.screen, self.scale, seconds)

    def press(self, *keys):
        for key in keys:
            self.interface.key(key, True)
            self.interface.key(key, False)
            self.frames(2)

    def drag(self, start, *points):
        io = self.interface.io
        events = [(io.add_mouse_pos_event, start), (io.add_mouse_button_event, (0, True))]
        events += [*((io.add_mouse_pos_event, point) for point in points), (io.add_mouse_button_event, (0, False))]
        for event, arguments in events:
            event(*arguments)
            self.frames(2)

    @property
    def notices(self):
        return " ".join(notice.text for notice in self.app.notices.current())


@pytest.fixture
def drive(gl, tmp_path, monkeypatch):
    (cwd := tmp_path / "cwd").mkdir()
    monkeypatch.chdir(cwd)
    monkeypatch.setattr("beeball.window.application._TICK_BUDGET", np.inf)  # so that a slow machine changes nothing
    drivers = []

    def open_app(scene, size=(800, 600), scale=1):
        drivers.append(Driver(gl.gpu.ctx, scene, tmp_path / "saves", size, scale))
        return drivers[-1]

    with gl.gpu.ctx:
        yield open_app
        for driver in drivers:
            driver.app.close()
        assert gl.gpu.ctx.error == "GL_NO_ERROR"
    assert not list(cwd.iterdir())


def test_keys_pause_step_and_restart(drive, flock):
    driver = drive(flock)
    session = driver.app.session
    driver.press("space")
    paused_at = session.playback.tick
    driver.press("period", "period", "comma", "plus")
    assert (session.playback.tick, session.speed) == (paused_at + 1, 2)
    driver.press("r")
    assert session.playback.tick == 0


@pytest.fixture
def places(monkeypatch):
    """The bottom right corner of each parameter's widget, as last drawn."""
    places, draw = {}, sliders._widget

    def noting_its_place(key, *arguments):
        result = draw(key, *arguments)
        places[key.name] = tuple(imgui.get_item_rect_max())
        return result

    monkeypatch.setattr(sliders, "_widget", noting_its_place)
    return places


@pytest.mark.parametrize("scale", [1, 2])
def test_a_slider_takes_effect_at_once_and_does_not_move_the_camera(drive, flock, places, scale):
    driver = drive(flock, scale=scale)
    right, bottom = places["count"]
    driver.drag((right - 30, bottom - 8), (right - 10, bottom - 8))
    assert len(driver.app.session.playback.world.groups["birds"]) > 200
    assert driver.app.session.viewing.shot is None
    assert driver.app.picture.size == (520 * scale, 555 * scale)
    driver.drag((right + 14, bottom - 8))  # reset
    assert len(driver.app.session.playback.world.groups["birds"]) == 40


@pytest.mark.parametrize("model", all_models(), ids=lambda model: model.name)
def test_every_parameter_is_of_a_kind_that_has_a_widget(model):
    for name in sliders.rule_keys(model.parameters):
        key = declarations(model.parameters)[name]
        assert key.choices or key.types == (bool,) or (key.allowed and (key.is_number or dict in key.types)), name


@pytest.mark.parametrize("name", ["label", "colour", "mesh"])
def test_a_kind_of_parameter_that_has_no_widget_is_passed_over(drive, flock, places, monkeypatch, name):
    monkeypatch.setattr(sliders, "rule_keys", lambda parameters: [name, "count"])
    drive(flock)
    assert list(places) == ["count"]


def test_each_entry_of_a_table_has_its_own_slider_and_is_kept_in_a_take(drive, scene_file, places, tmp_path):
    types = "".join(f'[groups.{name}]\nmodel = "mixed"\ncount = 9\n' for name in "bc")
    first = '[groups.a]\nmodel = "mixed"\ncount = 9\nalign_with = { b = 0.1, c = 0.2 }\n'
    driver = drive(scene_file(first + types))
    right, bottom = places["align_with c"]
    driver.drag((right - 8, bottom - 8))
    playback = driver.app.session.playback
    weights = playback.world.groups["a"].parameters.align_with
    assert weights["b"] == 0.1
    assert weights["c"] > 0.2
    driver.frames(5)
    replay = Playback(load_scene(save_take(driver.app.session, tmp_path)).scene)
    replay.run_to(playback.tick)
    assert np.array_equal(replay.world.groups["a"].position, playback.world.groups["a"].position)
    driver.drag((right + 14, bottom - 8))  # reset
    assert playback.world.groups["a"].parameters.align_with == {"b": 0.1, "c": 0.2}


def test_dragging_orbits_the_wheel_zooms_and_a_click_inspects(drive, scene_file):
    driver = drive(scene_file(FLOCK + '[camera]\nmode = "follow"\ntarget = "birds"\nanimal = 7\nazimuth = 100'))
    session = driver.app.session
    driver.press("space")
    driver.drag((100, 300), (150, 300), (200, 320))
    driver.interface.io.add_mouse_wheel_event(0, 3)
    driver.frames(2)
    shot = session.viewing.shot
    assert (shot.azimuth, shot.elevation, session.viewing.selected) == (65, 22, None)
    assert shot.zoom > 1.3
    driver.drag((260, 277))
    assert session.viewing.selected == Subject("birds", 7)


def test_every_tab_and_dialog_draws_at_any_size(drive):
    driver = drive("sketchbook")
    for x in (620, 690, 560):
        driver.drag((x, 80))
    assert driver.app.session.playback.watched - {"slender.g", "plump.g", "round.g"}
    for key, size in itertools.product("lhb", [(800, 600), (330, 210), (40, 30), (0, 0)]):
        driver.screen.viewport = (0, 0, *size)
        driver.press(key, "escape")
    assert not driver.app.wants_to_quit


def test_a_released_hornet_is_steered_by_keys_and_attacked(drive):
    driver = drive("bee-swarm", size=(300, 190))
    groups = driver.app.session.playback.world.groups
    driver.press("x", "p")
    before = groups["hornet"].forward[0].copy()
    driver.interface.key("d", True)
    driver.frames(6)
    assert np.cross(before, groups["hornet"].forward[0])[1] < -0.1
    driver.press("p")
    in_ball = []
    for _ in range(60):
        driver.frames(1, 0.25)
        in_ball.append(driver.app.session.playback.measure("bees.in_ball"))
    assert max(in_ball) > 0.5


@pytest.mark.parametrize("leave", ["q", "right"])
def test_the_pad_forecasts_and_releases_a_creature_that_is_never_lost(drive, tmp_path, leave):
    driver = drive("sketchbook")
    driver.press("b")
    pad, turn = driver.interface.panels.pad, np.linspace(0, 2 * np.pi, 13)
    driver.drag(*zip(280 + 180 * np.cos(turn), 280 + 120 * np.cos(turn) + 30 * np.sin(turn), strict=True))
    assert pad.forecast == "Slender: it marches"
    pad.release()
    assert len(driver.app.session.playback.world.groups["creature1"]) == 10
    driver.press(leave)
    assert "creature1" in load_playlist(tmp_path / "saves/sketchbook-take.toml").clips[0].source.scene.groups


def test_a_playlist_waits_for_the_pad(drive, scene_file):
    driver = drive(scene_file('[[playlist]]\nscene = "sketchbook"\nseconds = 0.5\n[[playlist]]\nscene = "zones-swarm"'))
    driver.press("b")
    driver.frames(5, 0.2)
    assert driver.app.levels.index == 0
    driver.press("escape")
    assert driver.app.levels.index == 1


def test_an_edited_file_is_reloaded_and_a_mistake_leaves_the_scene_running(drive, flock):
    driver = drive(flock, size=(300, 190))
    driver.press("v")
    flock.write_text(FLOCK.replace("count = 40", "cuont = 7"))
    driver.frames(4, 0.2)
    assert 'Did you mean "count"?' in driver.notices
    assert driver.app.session.playback.tick > 40
    flock.write_text(FLOCK.replace("count = 40", "count = 7"))
    driver.frames(4, 0.2)
    assert len(driver.app.session.playback.world.groups["birds"]) == 7
    assert "Did you mean" not in driver.notices
    assert driver.app.snapshot.direction.view.colour == "state"


def test_dropped_files_are_opened_worn_or_refused(drive, flock, tmp_path):
    driver = drive("zones-swarm", size=(300, 190))
    trimesh.creation.box().export(mesh := tmp_path / "box.stl")
    (broken := tmp_path / "broken.glb").write_text("no")
    for path in (flock, mesh, broken):
        open_dropped(driver.app, path)
        driver.frames(2)
    assert driver.app.session.scene.groups["birds"].mesh == str(mesh)
    assert "broken.glb is not a readable" in driver.notices


def test_a_playlist_goes_on_by_itself_by_keys_and_round_again(drive, scene_file, flock):
    driver = drive(scene_file('[[playlist]]\nscene = "flock.toml"\nseconds = 0.5\n' * 3), size=(300, 190))
    driver.frames(3, 0.2)
    assert driver.app.levels.index == 1
    driver.press("pagedown", "o")
    assert driver.app.levels.index == 2
    driver.frames(3, 0.2)
    assert driver.app.levels.index == 0


def test_screenshot_and_record_keep_what_was_seen(drive, flock, tmp_path):
    driver = drive(flock, size=(300, 190))
    driver.press("space", "f12", "f9")
    assert driver.app.recorder.finish()[0]
    assert sorted(path.name for path in (tmp_path / "saves").iterdir()) == [
        "flock-take.mp4",
        "flock-take.toml",
        "flock.png",
    ]
    assert decode(tmp_path / "saves/flock-take.mp4").shape == (15, 720, 1280, 3)


def test_a_hundred_level_changes_leak_nothing(drive, gl):
    driver, ctx = drive("bee-swarm", size=(300, 190)), gl.gpu.ctx
    levels = itertools.cycle(["bee-ball", "fish-hunt", "wall-flock", "bee-swarm"])

    def census_after(changes):
        for name in itertools.islice(levels, changes):
            driver.app.change_level(lambda name=name: driver.app.levels.open(name))
            driver.frames(1)
        gc.collect()
        ctx.gc()
        kinds = [type(thing) for thing in gc.get_objects()]
        return sum(
            kind.__module__.startswith(("moderngl", "beeball")) for kind in kinds if isinstance(kind.__module__, str)
        )

    assert census_after(8) >= census_after(100) - 20
