"""The places where a user might wait: many balls, and figures of the default size."""

from collections.abc import Callable

from crowds import STADIUM, Entry, Race, Show

FIVE_KEYS = "table = ellipse(a=sqrt(5), b=2)\np = 1.5, 0\nv = 0, 1\nbounces = 50\ntitle = Bounces\n"
SCATTERING = """[defaults]
table = plane
obstacle = circle(center=(1.45*cos(k*120deg), 1.45*sin(k*120deg))) for k in 1..3
vary b = linspace(-0.5, 0.5, 10000)
p = -4, b
v = 1, 0
plot = graph
[angle]
coordinates = b, exit_angle
[delay]
coordinates = b, bounces
"""
FALLING = "table = superellipse(a=1, b=1, exponent=4)\ngravity = 0, -1\nspeed = 2\n"
LATTICE = "table = square(side=2)\nwrap = yes\nobstacle = circle(r=0.5)\ngravity = 0, -1\n"
DENSITY = "plot = density\np = 0.7, 0.1\nv = 1, 0.3\n"
SURVIVAL = "door = (1, -0.001), (1, 0.001)\nplot = graph\ncoordinates = time, survival\n"
DEFAULT_SIZES = [
    ("survival, falling, superellipse", FALLING + SURVIVAL),
    ("density, falling, superellipse", FALLING + DENSITY),
    ("density, falling, lattice", LATTICE + DENSITY),
    ("map, falling, superellipse", FALLING + "plot = map\n"),
    ("map, falling, lattice", LATTICE + "plot = map\n"),
    ("map, limacon", "table = polar(r = 1 + 0.3*cos(theta))\nplot = map\n"),
    ("histogram, stadium", STADIUM + "plot = histogram\n"),
]


def measure(program: str, race: Race, show: Show, peak: Callable[[list[str], str], float]) -> None:
    def draw(config: str) -> Entry:
        return [program, "bench.ini", "-o", "."], config

    works = [("20,000 varied starts", SCATTERING, 15.0)]
    works += [(name, config, 60.0) for name, config in DEFAULT_SIZES]
    for name, config, most in works:
        large, small = race([draw(config), draw(FIVE_KEYS)])
        show(f"{name} / five keys", f"{large:.2f} s, {small:.3f} s", large / small, 0, most)
    checks = [([program, "check", "bench.ini"], f"{STADIUM}balls = {n}\n") for n in (100_000, 1)]
    many, one = race(checks)
    show("check of 100,000 balls / of one", f"{many:.3f} s, {one:.3f} s", many / one, 0, 1.5)
    show("  its memory, in MB", "", peak(*checks[0]), 0, 30)
