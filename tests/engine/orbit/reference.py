"""Makes reference.csv with mpmath: `make reference`.

It shares no method with the program. Each wall is a polynomial H with a test of which part of
H = 0 counts. Along a ray H is a polynomial in t, whose roots are all found; the least is the hit.
"""

import sys
from collections.abc import Callable, Iterator
from operator import itemgetter
from typing import Any, NamedTuple

from mpmath import diff, mp, mpf, nstr, polyroots, polyval, sqrt

Number = Any  # an mpf, or a Polynomial with such coefficients
Point = tuple[Number, Number]

BITS = 1200  # the stadium loses some 700 in 500 bounces
DIGITS = 15
OWN_ROOT = 1e-9  # a root nearer than this is the wall that the ball stands on


class Polynomial:
    """In t, with the constant term first."""

    def __init__(self, *terms: Number) -> None:
        self.terms = list(terms)

    def __add__(self, other: Number) -> "Polynomial":
        theirs = other.terms if isinstance(other, Polynomial) else [other]
        longer, shorter = sorted((self.terms, theirs), key=len, reverse=True)
        return Polynomial(*(a + b for a, b in zip(longer, shorter + [0] * len(longer))))

    def __mul__(self, other: Number) -> "Polynomial":
        theirs = other.terms if isinstance(other, Polynomial) else [other]
        product: list[Number] = [0] * (len(self.terms) + len(theirs) - 1)
        for i, a in enumerate(self.terms):
            for j, b in enumerate(theirs):
                product[i + j] += a * b
        return Polynomial(*product)

    def __sub__(self, other: Number) -> "Polynomial":
        negated: Number = other * -1
        return self.__add__(negated)

    def __pow__(self, exponent: int) -> "Polynomial":
        return self if exponent == 1 else self * self ** (exponent - 1)


class Wall(NamedTuple):
    h: Callable[[Number, Number], Number]
    counts: Callable[[Number, Number], bool] = lambda x, y: True


def cross(a: Point, b: Point, c: Point) -> Number:
    """Positive if c is to the left of the line from a to b."""
    return (c[1] - a[1]) * (b[0] - a[0]) - (c[0] - a[0]) * (b[1] - a[1])


def segment(a: Point, b: Point) -> Wall:
    return Wall(lambda x, y: cross(a, b, (x, y)),
                lambda x, y: bool((x - a[0]) * (x - b[0]) + (y - a[1]) * (y - b[1]) <= 0))


def arc(a: Point, via: Point, b: Point) -> Wall:
    """By the inscribed angle theorem, the chord looks the same from every point of the arc."""
    def dot(x: Number, y: Number) -> Number:
        return (x - a[0]) * (x - b[0]) + (y - a[1]) * (y - b[1])

    return Wall(lambda x, y: dot(x, y) * cross(a, b, via) - cross(a, b, (x, y)) * dot(*via),
                lambda x, y: bool(cross(a, b, (x, y)) * cross(a, b, via) >= 0))


def point(text: str) -> Point:
    x, y = text.split()
    return mpf(x), mpf(y)


def sides(*texts: str) -> list[Wall]:
    """Each is two points, or three for an arc, with commas between."""
    lists = [[point(part) for part in text.split(",")] for text in texts]
    return [segment(*points) if len(points) == 2 else arc(*points) for points in lists]


def times(wall: Wall, p: Point, v: Point) -> Iterator[Number]:
    terms = wall.h(Polynomial(p[0], v[0]), Polynomial(p[1], v[1])).terms[::-1]
    while terms and not terms[0]:
        terms.pop(0)
    with mp.workprec(80):
        roots = polyroots(terms, maxsteps=500, extraprec=80) if len(terms) > 1 else []
    for root in roots:
        if abs(root.imag) < OWN_ROOT < root.real:
            t = root.real
            for _ in range(mp.prec.bit_length()):
                value, slope = polyval(terms, t, derivative=True)
                t -= value / slope
            yield t


def orbit(walls: list[Wall], p: Point, v: Point, bounces: int) -> Iterator[Point]:
    for _ in range(bounces):
        t, wall = min(((t, wall) for wall in walls for t in times(wall, p, v)
                       if wall.counts(p[0] + t * v[0], p[1] + t * v[1])), key=itemgetter(0))
        p = p[0] + t * v[0], p[1] + t * v[1]
        n = diff(wall.h, p, (1, 0)), diff(wall.h, p, (0, 1))
        k = 2 * (v[0] * n[0] + v[1] * n[1]) / (n[0] ** 2 + n[1] ** 2)
        v = v[0] - k * n[0], v[1] - k * n[1]
        yield p


def shots() -> list[tuple[str, list[Wall], str, str, int, int]]:
    """Those of configs/article.ini and reference.ini: walls, p, v, bounces, and every how many."""
    circle = [Wall(lambda x, y: x**2 + y**2 - 1)]
    ellipse = [Wall(lambda x, y: x**2 * 4 + y**2 * 5 - 20)]
    stadium = sides("-1 -1, 1 -1", "1 -1, 2 0, 1 1", "1 1, -1 1", "-1 1, -2 0, -1 -1")
    sinai = sides("-.5 -.5, .5 -.5", ".5 -.5, .5 .5", ".5 .5, -.5 .5", "-.5 .5, -.5 -.5")
    sinai.append(Wall(lambda x, y: (x**2 + y**2) * 16 - 1))
    mushroom = sides("1 0, 0 1, -1 0", "-1 0, -.2 0", "-.2 0, -.2 -1", "-.2 -1, .2 -1",
                     ".2 -1, .2 0", ".2 0, 1 0")
    lens = sides("0 0, 1 .2, 2 0", "2 0, 2.5 1", "2.5 1, 1.2 2, 0 1.5", "0 1.5, 0 0")
    cardioid = [Wall(lambda x, y: (x**2 + y**2 - x) ** 2 - x**2 - y**2)]
    heart = [Wall(lambda x, y: (x**2 + y**2 - 1) ** 3 - x**2 * y**3)]
    return [("square", circle, ".5 -.5", "1 1", 5, 1),
            ("circle", circle, ".5 -.5", "1 1.4", 50, 10),
            ("ellipse-annular", ellipse, "1.5 0", "0 1", 250, 10),
            ("ellipse-hyperbolic", ellipse, "0 0", "1 1", 250, 10),
            ("ellipse-focal", ellipse, "1 -1", "0 1", 10, 1),
            ("focal-250", ellipse, "1 -1", "0 1", 250, 25),
            ("stadium", stadium, ".1 .2", "3 1", 500, 25),
            ("sinai", sinai, ".4 .1", "1 2.3", 500, 25),
            ("mushroom", mushroom, ".05 -.5", "1 3.1", 300, 25),
            ("lens", lens, "1 1", "1 .37", 300, 25),
            ("cardioid", cardioid, ".5 .1", "1 2", 250, 25),
            ("heart", heart, "0 0", "1 1", 250, 25),
            ("squircle", [Wall(lambda x, y: x**4 + y**4 - 1)], ".3 .1", "1 .8", 250, 25)]


def rows(bits: int) -> list[str]:
    mp.prec = bits
    lines = []
    for name, walls, start, direction, bounces, every in shots():
        v = point(direction)
        speed = sqrt(v[0] ** 2 + v[1] ** 2)
        hits = orbit(walls, point(start), (v[0] / speed, v[1] / speed), bounces)
        for bounce, hit in enumerate(hits, 1):
            if bounce <= 3 or bounce % every == 0:
                x, y = (nstr(mp.chop(part, 1e-30), DIGITS) for part in hit)
                lines.append(f"{name},{bounce},{x},{y}")
    return lines


def main() -> None:
    lines = rows(BITS)
    if lines != rows(BITS + 200):
        sys.exit("two precisions disagree")
    print("name,bounce,x,y", *lines, sep="\n")


if __name__ == "__main__":
    main()
