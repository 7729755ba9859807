"""True orbits in mpmath: `peer_mpmath.py stadium|heart BITS BOUNCES RUNS` prints the last hit.

With RUNS = 2 it checks the orbit against a second with 64 more bits, as billiards does. On the
heart, doubles find the first root and Newton's method in mpmath polishes it.
"""

import sys
from typing import Any

from mpmath import mp, mpf, sqrt

State = tuple[Any, Any, Any, Any]


def reflect(x: Any, y: Any, vx: Any, vy: Any, nx: Any, ny: Any) -> State:
    k = 2 * (vx * nx + vy * ny) / (nx * nx + ny * ny)
    return x, y, vx - k * nx, vy - k * ny


def stadium_bounce(x: Any, y: Any, vx: Any, vy: Any) -> State:
    side = 1 if vy > 0 else -1
    along = x + (side - y) / vy * vx
    if abs(along) <= 1:
        return along, mpf(side), vx, -vy
    center = 1 if along > 0 else -1
    dx = x - center
    b = dx * vx + y * vy
    t = sqrt(b * b - (dx * dx + y * y - 1)) - b
    x, y = x + t * vx, y + t * vy
    return reflect(x, y, vx, vy, x - center, y)


def heart(x: Any, y: Any) -> tuple[Any, Any, Any]:
    xx, yy = x * x, y * y
    u = xx + yy - 1
    uu = u * u
    return uu * u - xx * yy * y, x * (6 * uu - 2 * yy * y), 6 * y * uu - 3 * xx * yy


def first_root(x: float, y: float, vx: float, vy: float) -> float:
    import numpy as np  # here, so that the stadium is not charged for loading it

    px, py = np.array([vx, x]), np.array([vy, y])
    xx, yy = np.convolve(px, px), np.convolve(py, py)
    u = xx + yy - np.array([0, 0, 1])
    h = np.convolve(np.convolve(u, u), u)
    h[1:] -= np.convolve(np.convolve(xx, yy), py)
    return float(min(r.real for r in np.roots(h) if abs(r.imag) < 1e-9 and r.real > 1e-7))


def heart_bounce(x: Any, y: Any, vx: Any, vy: Any) -> State:
    t = mpf(first_root(float(x), float(y), float(vx), float(vy)))
    while True:
        h, hx, hy = heart(x + t * vx, y + t * vy)
        step = h / (hx * vx + hy * vy)
        if not step or mp.mag(step) < 40 - mp.prec:
            return reflect(x + t * vx, y + t * vy, vx, vy, hx, hy)
        t -= step


def orbit(table: str, bits: int, bounces: int) -> list[complex]:
    mp.prec = bits
    state: State
    if table == "stadium":
        state, bounce = (mpf("0.1"), mpf("0.2"), 3 / sqrt(10), 1 / sqrt(10)), stadium_bounce
    else:
        state, bounce = (mpf(0), mpf(0), 1 / sqrt(2), 1 / sqrt(2)), heart_bounce
    hits = []
    for _ in range(bounces):
        state = bounce(*state)
        hits.append(complex(float(state[0]), float(state[1])))
    return hits


def main() -> None:
    bits, bounces, runs = map(int, sys.argv[2:5])
    hits = [orbit(sys.argv[1], bits + 64 * run, bounces) for run in range(runs)]
    if any(abs(a - b) > 1e-9 for a, b in zip(hits[0], hits[-1])):
        sys.exit("the two runs disagree")
    print(hits[0][-1].real, hits[0][-1].imag)


if __name__ == "__main__":
    main()
