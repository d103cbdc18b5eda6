"""The desktop application.

    pyglet_window → contents (keyboard, pointer, panels) → actions → application → levels → session → playback

Only the `pyglet_` files, `platforms` and `speaker` touch pyglet. All the rest runs, and is tested, with no display.
"""
