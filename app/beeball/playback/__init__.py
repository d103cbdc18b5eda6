"""Plays a scene, and directs what is seen of it. No GL is needed here or below.

loop → recording (trails, tracking) → snapshot (director, camera), which is all that the renderer sees.
"""
