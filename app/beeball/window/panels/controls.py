"""The side panel: the animals' parameters, the picture, and live measures."""

from typing import Any, get_args

import numpy as np
from imgui_bundle import icons_fontawesome_6 as icons
from imgui_bundle import imgui, implot

from beeball.engine.group import Group
from beeball.motion.measures import measures_of
from beeball.render.settings import tiers
from beeball.scenes.view import BEHIND_AN_ANIMAL, CameraMode, ColourMode, Overlay
from beeball.window import piloting
from beeball.window.actions import sketch_model
from beeball.window.application import Application
from beeball.window.gui import ACCENT
from beeball.window.panels import sliders
from beeball.window.panels.widgets import action_button, choice, docked, heading, hint, label_row, tooltip, words

_FOOTER = 26.0
_OVERLAY_NAMES = {"axes": "local axes", "box": "world's box"}


class Controls:
    def __init__(self, app: Application) -> None:
        self._app = app
        self._waiting: dict[str, Any] = {}
        self._plotted: dict[str, list[str]] = {}  # by scene

    def draw(self, left: float, width: float, height: float) -> None:
        app = self._app
        with docked("controls", (left, 0), (width, height)):
            imgui.push_font(None, 18.0)
            words(app.gui.cover(app.session.scene.title or app.session.source.name), ACCENT)
            imgui.pop_font()
            if app.session.scene.summary and height > 600:
                hint(app.gui.cover(app.session.scene.summary))
            self._taking_part()
            if imgui.begin_tab_bar("tabs"):
                for name, draw in (
                    ("Animals", self._animals),
                    ("Picture", self._picture),
                    ("Measures", self._measures),
                ):
                    if imgui.begin_tab_item(name)[0]:
                        imgui.begin_child(name, (0, -_FOOTER))
                        draw()
                        imgui.end_child()
                        imgui.end_tab_item()
                imgui.end_tab_bar()
            frame, tick = app.frame_seconds * 1000, app.session.tick_seconds * 1000
            hint(f"frame {frame:.0f} ms  ·  tick {tick:.2f} ms  ·  {app.governor.tier.name}")

    def _taking_part(self) -> None:
        app = self._app
        if sketch_model(app):
            action_button(app, f"{icons.ICON_FA_PENCIL}  Draw a creature", "sketch_pad", -1, lit=True)
        if any(group.model.controls.pointer for group in self._groups()):
            hint("Move the pointer over the picture to be the visitor.")
        if (predator := piloting.predator(app.session)) is None:
            return
        name = predator.parameters.mesh if predator.parameters.mesh.isalpha() else predator.model.name
        width = imgui.get_content_region_avail().x
        if piloting.can_release(app.session):
            width = width / 2 - 3
            action_button(
                app, "Release another" if len(predator) else f"Release the {name}", "release", width, lit=True
            )
            imgui.same_line()
        steering = piloting.piloted(app.session) is not None
        action_button(app, "Let go" if steering else f"Steer the {name}", "pilot", width, lit=True)

    def _groups(self) -> list[Group]:
        return list(self._app.session.playback.world.groups.values())

    def _animals(self) -> None:
        app = self._app
        label_row("seed")
        imgui.set_next_item_width(-1)
        changed, seed = imgui.input_int("##seed", app.session.scene.seed % 2**31)
        if changed:
            self._waiting["seed"] = max(seed, 0)
        tooltip("Another seed gives another run of the same rules. Changing it restarts the scene.")
        if "seed" in self._waiting and not imgui.is_any_item_active():
            with app.reporting():
                app.session.restart({"seed": self._waiting.pop("seed")})
        for index, group in enumerate(self._groups()):
            if self._group_header(group, index):
                for name in sliders.rule_keys(group.parameters):
                    sliders.draw_parameter(app, group, name, self._waiting)

    def _group_header(self, group: Group, index: int) -> bool:
        label = self._app.gui.cover(group.parameters.label or group.name).replace("##", "# #")
        return imgui.collapsing_header(f"{label}###{index}", imgui.TreeNodeFlags_.default_open if index == 0 else 0)

    def _picture(self) -> None:
        app, session = self._app, self._app.session
        shot = session.direction().framing.shot
        view = session.direction().view
        if mode := choice("colour", view.colour, get_args(ColourMode)):
            session.choose("colour", mode)
        if mode := choice(
            "camera", shot.mode if session.viewing.shot else "the scene's", ("the scene's", *get_args(CameraMode))
        ):
            self._set_camera(mode, shot.target)
        targets = ("all", "world", *(group.name for group in self._groups()))
        if target := choice("target", shot.target if isinstance(shot.target, str) else "", targets):
            self._set_camera(shot.mode, target)
        current = "automatic" if app.governor.is_automatic else app.governor.tier.name
        if quality := choice("quality", current, ("automatic", *tiers())):
            app.governor.choose(tiers().get(quality))
        heading("Overlays")
        for index, overlay in enumerate(get_args(Overlay)):
            if index % 2:
                imgui.same_line(130)
            if imgui.checkbox(_OVERLAY_NAMES.get(overlay, overlay), overlay in view.overlays)[0]:
                session.choose("overlays", tuple(sorted({*view.overlays} ^ {overlay})))
        heading("Size and trails")
        for index, group in enumerate(self._groups()):
            if self._group_header(group, index):
                for name in sliders.LOOK_KEYS:
                    sliders.draw_parameter(app, group, name, self._waiting)

    def _set_camera(self, mode: str, target: Any) -> None:
        session = self._app.session
        if mode not in get_args(CameraMode):
            session.choose("camera", None)
            return
        if mode in BEHIND_AN_ANIMAL and target not in session.scene.groups:
            target = max(self._groups(), key=len).name
        session.aim_afresh(mode, target)

    def _measures(self) -> None:
        session = self._app.session
        playback = session.playback
        known = {
            f"{group.name}.{key}": measure
            for group in self._groups()
            for key, measure in measures_of(group.model).items()
        }
        largest = max(self._groups(), key=len).name
        usual = [*session.scene.view.plot, f"{largest}.polarisation", f"{largest}.spread"]
        plotted = self._plotted.setdefault(session.source.name, list(dict.fromkeys(usual))[:2])
        plotted[:] = [name for name in plotted if name in known]
        playback.watched |= set(plotted)
        for name in plotted:
            self._plot(name, known[name].unit)
        heading("Plot")
        for name, measure in known.items():
            if imgui.checkbox(name.replace("##", "# #"), name in plotted)[0]:
                plotted.remove(name) if name in plotted else plotted.append(name)
            tooltip(measure.meaning)

    def _plot(self, name: str, unit: str) -> None:
        session = self._app.session
        samples = np.array(session.playback.state.history.get(name, ()), float).reshape(-1, 2)
        words(f"{name}   {f'{samples[-1, 1]:.4g} {unit}' if len(samples) else ''}", wrap=False)
        on_screen = session.direction().view.plot
        imgui.same_line(imgui.get_content_region_avail().x - 26)
        if imgui.small_button(f"{icons.ICON_FA_EYE_SLASH if name in on_screen else icons.ICON_FA_EYE}##{name}"):
            session.choose("plot", tuple(sorted({*on_screen} ^ {name})))
        tooltip("Show or hide this plot in the picture, and so in a take")
        if implot.begin_plot(
            f"##{name}", (-1, 120), implot.Flags_.canvas_only | implot.Flags_.no_inputs | implot.Flags_.no_frame
        ):
            implot.setup_axes("", "", implot.AxisFlags_.auto_fit, implot.AxisFlags_.auto_fit)
            line = implot.Spec(line_color=imgui.ImVec4(*ACCENT), line_weight=2.0)
            implot.plot_line("##line", samples[:, 0].copy(), samples[:, 1].copy(), line)
            implot.end_plot()
