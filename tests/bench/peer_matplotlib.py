"""What a user of matplotlib would write, drawing into the current folder.

With no argument: the article's four figures as SVG, PDF and PNG.
With a number: that many bounces of the annular orbit as a PNG.
"""

import math
import sys

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.patches import Ellipse

Pair = tuple[float, float]
ELLIPSE = (math.sqrt(5), 2.0)


def orbit(axes: Pair, start: Pair, heading: Pair, bounces: int) -> list[Pair]:
    p, q = axes[0] ** -2, axes[1] ** -2
    (x, y), (vx, vy) = start, heading
    points = [start]
    for _ in range(bounces):
        a, b, c = p * vx * vx + q * vy * vy, p * x * vx + q * y * vy, p * x * x + q * y * y - 1
        t = (math.sqrt(b * b - a * c) - b) / a
        x, y = x + t * vx, y + t * vy
        k = 2 * (vx * p * x + vy * q * y) / ((p * x) ** 2 + (q * y) ** 2)
        vx, vy = vx - k * p * x, vy - k * q * y
        points.append((x, y))
    return points


def draw(name: str, title: str, axes: Pair, points: list[Pair], formats: list[str]) -> None:
    figure, frame = plt.subplots(figsize=(89 / 25.4, 89 / 25.4))
    figure.subplots_adjust(left=0.1, right=0.99, bottom=0.07, top=0.88)
    path = np.array(points)
    count = len(points)
    # The least opacity that 8-bit compositing still shows.
    alpha = 1 if count < 100 else max(min(0.7, 300 / count), 1 / 255)
    width = max(0.24, min(0.95, 1.9 * count**-0.28))
    chords = np.stack([path[:-1], path[1:]], axis=1)
    frame.add_collection(LineCollection(chords, linewidths=width, colors="#1a5fa8", alpha=alpha))
    frame.add_patch(Ellipse((0, 0), 2 * axes[0], 2 * axes[1], fill=False, zorder=3))
    focus = math.sqrt(axes[0] ** 2 - axes[1] ** 2)
    frame.plot([-focus, focus], [0, 0], "o", color="#cc2f2a", markersize=4)
    frame.set(xlim=(-1.05 * axes[0], 1.05 * axes[0]), ylim=(-1.05 * axes[1], 1.05 * axes[1]))
    frame.set(aspect=1, axisbelow=True)
    frame.set_title(title, fontsize=9)
    frame.tick_params(labelsize=9)
    frame.grid(color="#e3e6eb", linewidth=0.4)
    for ending in formats:
        figure.savefig(f"{name}.{ending}", dpi=300)
    plt.close(figure)


def main() -> None:
    plt.switch_backend("Agg")
    if len(sys.argv) > 1:
        points = orbit(ELLIPSE, (1.5, 0), (0, 1), int(sys.argv[1]))
        draw("ellipse-annular", "Bounces on an Elliptical Table", ELLIPSE, points, ["png"])
        return
    cases: list[tuple[str, Pair, Pair, Pair, int, str]] = [
        ("circle", (1, 1), (0.5, -0.5), (1, 1.4), 50, "p=(0.5, -0.5); v=(0.58, 0.81)"),
        ("ellipse-annular", ELLIPSE, (1.5, 0), (0, 1), 250, "Ball Does Not Pass Between Foci"),
        ("ellipse-hyperbolic", ELLIPSE, (0, 0), (1, 1), 250, "Ball Passes Between Foci"),
        ("ellipse-focal", ELLIPSE, (1, -1), (0, 1), 10, "Ball Passes Through a Focal Point"),
    ]
    for name, axes, start, heading, bounces, subtitle in cases:
        title = f"{bounces} Bounces on an Elliptical Table\n{subtitle}"
        draw(name, title, axes, orbit(axes, start, heading, bounces), ["svg", "pdf", "png"])


if __name__ == "__main__":
    main()
