"""Keys and the pointer in; picture and panels out. A window, or a test, drives this."""

import math
from typing import Any

from imgui_bundle import imgui

from beeball.engine.declaration import declarations
from beeball.scenes.view import BEHIND_AN_ANIMAL, Shot
from beeball.window import piloting
from beeball.window.actions import perform
from beeball.window.application import Application
from beeball.window.keys import action_for, bindings
from beeball.window.panels import Panels
from beeball.window.picking import pick

_DEGREES_A_POINT = 0.35
_ZOOM_A_NOTCH = 1.12
_CLICK_SLOP = 4.0  # points that a click may move
_EDITING_KEYS = {
    "return": "enter",
    "enter": "enter",
    "num_enter": "enter",
    "left": "left_arrow",
    "right": "right_arrow",
}


class Interface:
    def __init__(self, app: Application) -> None:
        self.app, self.io = app, app.gui.io
        self.panels = Panels(app)
        self._held: set[str] = set()
        self._dragging = False

    def key(self, name: str, down: bool) -> None:
        """`name` is pyglet's, in lower case."""
        if name in (*_EDITING_KEYS, "backspace", "delete", "home", "end", "escape"):
            self.io.add_key_event(getattr(imgui.Key, _EDITING_KEYS.get(name, name)), down)
        elif name in ("lctrl", "rctrl"):
            self.io.add_key_event(imgui.Key.mod_ctrl, down)
        if not down:
            self._held.discard(name)
        elif not self.io.want_text_input:
            self._held.add(name)
            action = action_for(name, steering=piloting.piloted(self.app.session) is not None)
            if action and not bindings()[action].held:
                perform(self.app, action)

    def let_go(self) -> None:
        """The window has lost the keyboard, and will not hear the keys come up."""
        self._held.clear()
        self.io.clear_input_keys()

    def frame(self, target: Any, scale: float, seconds: float) -> None:
        """`target` is a framebuffer whose viewport covers it, with `scale` pixels to a point."""
        app = self.app
        app.update(seconds)
        width, height = target.viewport[2:]
        if min(width, height) < 2:
            return
        app.gui.begin((width, height), scale, seconds)
        view_width, view_height = self.panels.draw()
        with app.reporting():
            self._use_pointer_and_keys(view_width, view_height)
        size = min(round(view_width * scale), width), min(round(view_height * scale), height)
        target.clear(0.085, 0.095, 0.115)
        app.draw(target, (0, height - size[1], *size))
        target.use()
        app.gui.draw(target)

    def _use_pointer_and_keys(self, width: float, height: float) -> None:
        io, session = self.io, self.app.session
        free = not io.want_capture_mouse and imgui.is_mouse_pos_valid() and min(width, height) > 0
        under = self.app.frame_under(io.mouse_pos.x / width, io.mouse_pos.y / height) if free and _is_busy(io) else None
        steering = piloting.piloted(session) is not None
        if steering and not session.paused and not session.is_seeking:
            self._steer(under[1:] if under and imgui.is_mouse_down(0) else (0.0, 0.0))
        if not free:
            return
        if io.mouse_wheel:
            zoom = session.direction().framing.shot.zoom * _ZOOM_A_NOTCH**io.mouse_wheel
            session.aim(zoom=_within("zoom", zoom))
        buttons = (1,) if steering else (0, 1)
        if any(imgui.is_mouse_dragging(button, _CLICK_SLOP) for button in buttons):
            self._dragging = True
            self._orbit(io.mouse_delta.x, io.mouse_delta.y)
        elif under and imgui.is_mouse_released(0) and not self._dragging and not steering:
            session.viewing.selected = pick(*under)
        elif under and any(io.mouse_delta) and not session.paused and session.time >= session.reached:
            piloting.point_at(session, *under)
        self._dragging &= imgui.is_any_mouse_down()

    def _steer(self, pointer: tuple[float, ...]) -> None:
        held = {action_for(key, steering=True) for key in self._held}
        turn = ("turn_right" in held) - ("turn_left" in held) + 2 * pointer[0]
        climb = ("climb" in held) - ("dive" in held) + 2 * pointer[1]
        session = self.app.session
        if turn or climb or "brake" in held or session.time >= session.reached:  # hands off, the past replays
            piloting.steer(session, turn, climb, 0.3 if "brake" in held else 1.0)

    def _orbit(self, across: float, down: float) -> None:
        if not across and not down:
            return
        session = self.app.session
        framing = session.direction().framing
        mode, azimuth, elevation = framing.shot.mode, framing.azimuth, framing.shot.elevation
        if mode in ("top", "front", "split"):
            azimuth, elevation = 0.0, 89.0 if mode == "top" else 0.0
        session.aim(
            mode=mode if mode in BEHIND_AN_ANIMAL else "follow",
            azimuth=round((azimuth - across * _DEGREES_A_POINT) % 360, 2),
            elevation=_within("elevation", elevation + down * _DEGREES_A_POINT),
        )


def _is_busy(io: imgui.IO) -> bool:
    return any(io.mouse_delta) or imgui.is_mouse_down(0) or imgui.is_mouse_released(0)


def _within(key: str, value: float) -> float:
    declared = declarations(Shot)[key]
    return round(min(max(value, declared.low or -math.inf), declared.high or math.inf), 3)
