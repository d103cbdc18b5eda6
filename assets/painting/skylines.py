"""What stands on the horizon. A picture goes half way round, and its ends meet."""

from functools import partial

import numpy as np
from PIL import Image

from modelling.kit import Array, rgba
from painting.plants import Canvas, broadleaf, cedar, paint

WIDTH, HEIGHT = 4096, 192  # shaders/include/skyline.glsl has the same proportions


def meadow() -> Image.Image:
    canvas = Canvas(WIDTH, HEIGHT, "#94b4d4")
    _hills(canvas, _ridge(1, 95, 36), "#94b4d4", "#c4dce8")
    _hills(canvas, _ridge(2, 55, 22), "#7ca4b8", "#b0d0d8")
    _wood(canvas, 3, 420, 36, "#94bcbc", 0.66)
    _wood(canvas, 4, 130, 54, "#9cc0b8", 0.42)
    return canvas.image()


def dusk() -> Image.Image:
    canvas = Canvas(WIDTH, HEIGHT, "#a87c8c")
    _hills(canvas, _ridge(5, 36, 15), "#a87c8c", "#d09890")
    _wood(canvas, 6, 620, 15, "#785a74", 0.96)
    _wood(canvas, 7, 120, 27, "#4c3850", 0.95)
    _hills(canvas, _ridge(8, 5, 1.2), "#4c3850", "#40304a")
    return canvas.image()


def _ridge(seed: int, mean: float, spread: float) -> Array:
    waves = np.arange(3, 120)
    phases = np.random.default_rng(seed).uniform(0, 2 * np.pi, len(waves))
    line = np.sin(np.outer(np.linspace(0, 2 * np.pi, WIDTH), waves) + phases) @ waves**-1.55
    return (mean + spread * line / line.std()).clip(0, HEIGHT - 8)


def _hills(canvas: Canvas, ridge: Array, crest: str, foot: str) -> None:
    """Mist lies in the valley, so a hill pales downward."""
    across = np.arange(WIDTH)
    for share in np.linspace(1, 0.04, 25):
        outline = [
            (0, 0),
            *zip(across, share * ridge, strict=True),
            (WIDTH - 0.01, share * ridge[0]),
            (WIDTH - 0.01, 0),
        ]
        canvas.fill(outline, _hazed(rgba(crest), foot, 1 - share))


def _wood(canvas: Canvas, seed: int, trees: int, height: float, haze: str, depth: float) -> None:
    """Trees stand in clumps, and undergrowth hides most of each trunk."""
    chance = np.random.default_rng(seed)
    clumps = chance.uniform(0, WIDTH, trees // 6)
    for across in chance.choice(clumps, trees) + chance.normal(0, 1.6 * height, trees):
        plant = cedar(chance) if chance.random() < 0.22 else broadleaf(chance, chance.uniform(0.28, 0.48))
        tall = height * chance.uniform(0.55, 1.25)
        foot = np.array([across % WIDTH, -tall * chance.uniform(0.08, 0.28)])
        paint(canvas, plant, foot, tall, 12, partial(_hazed, haze=haze, depth=depth))


def _hazed(colour: Array, haze: str, depth: float) -> Array:
    return colour * (1 - depth) + rgba(haze) * depth
