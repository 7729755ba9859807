"""Makes physics.txt with mpmath: `make reference`.

Each line is a number of bounces, the point at which the ball then is, and the config, with `;`
between its lines. Points are complex numbers. A flight is a rational curve z(u) / w(u), and a wall
is a homogeneous polynomial, so the hits are the roots of a polynomial in u.
"""

from collections.abc import Callable
from functools import partial
from operator import itemgetter
from typing import Any, NamedTuple

from mpmath import arg, atan, expj, floor, mp, mpc, mpf, nstr, pi, polyroots, sqrt

from reference import Polynomial

Number = Any  # an mpf or an mpc
State = tuple[Number, Number]  # position and velocity

PRECISIONS = (600, 900)  # in bits; the results must agree
DIGITS = 15
NEGLIGIBLE = mpf(2) ** -100


def dot(a: Number, b: Number) -> Number:
    return (a * b.conjugate()).real


def reflect(v: Number, normal: Number) -> Number:
    return v - 2 * dot(v, normal) * normal


class Wall(NamedTuple):
    h: Callable[[Number, Number, Number], Number]  # of the polynomials x w, y w and w
    normal: Callable[[Number], Number]
    counts: Callable[[Number], bool] = lambda z: True
    rule: Callable[[Number, Number], Number] = reflect


def ellipse(a: Number, b: Number, center: Number = 0) -> Wall:
    def normal(z: Number) -> Number:
        gradient = mpc((z - center).real / a**2, (z - center).imag / b**2)
        return gradient / abs(gradient)

    return Wall(lambda x, y, w: (x - w * center.real) ** 2 * b**2
                + (y - w * center.imag) ** 2 * a**2 - w**2 * (a * b) ** 2, normal)


def segment(a: Number, b: Number) -> Wall:
    normal = 1j * (b - a) / abs(b - a)
    return Wall(lambda x, y, w: x * normal.real + y * normal.imag - w * dot(a, normal),
                lambda z: normal, lambda z: bool(dot(z - a, z - b) < 0))


def polygon(*vertices: Number) -> list[Wall]:
    return [segment(mpc(a), mpc(b)) for a, b in zip(vertices, vertices[1:] + vertices[:1])]


def snell(index: Number, v: Number, outwards: Number) -> Number:
    ratio = 1 / index if dot(v, outwards) < 0 else index
    along = ratio * (v - dot(v, outwards) * outwards)
    if abs(along) >= 1:
        return reflect(v, outwards)
    return along + sqrt(1 - abs(along) ** 2) * outwards * (1 if dot(v, outwards) > 0 else -1)


def shrink_angle(factor: Number, v: Number, outwards: Number) -> Number:
    return -outwards * expj(factor * arg(reflect(v, outwards) / -outwards))


def bounce(walls: list[Wall], state: State, gravity: Number = 0, magnetic: Number = 0) -> State:
    """In a magnetic field B, u is (2 / B) tan(B t / 2); otherwise it is the time t."""
    p, v = state
    c = mpf(magnetic) ** 2 / 4
    terms = [p, v, p * c + 1j * v * magnetic / 2 + gravity / mpf(2)]
    x, y = Polynomial(*(z.real for z in terms)), Polynomial(*(z.imag for z in terms))
    hits = []
    for wall in walls:
        coefficients = wall.h(x, y, Polynomial(1, 0, c)).terms[::-1]
        while abs(coefficients[0]) < NEGLIGIBLE:
            coefficients.pop(0)
        for root in polyroots(coefficients, maxsteps=2000, extraprec=mp.prec):
            u = root.real
            time = atan(u * sqrt(c)) % pi / sqrt(c) if c else u
            z = (terms[0] + terms[1] * u + terms[2] * u**2) / (1 + c * u**2)
            if abs(root.imag) < NEGLIGIBLE < abs(u) and time > 0 and wall.counts(z):
                hits.append((time, z, wall))
    time, z, wall = min(hits, key=itemgetter(0))
    return z, wall.rule(v * expj(magnetic * time) + gravity * time, wall.normal(z))


def lattice_bounce(radius: Number, state: State) -> State:
    """Among discs at the points with whole coordinates. It flies on a unit at a time."""
    p, v = state
    while True:
        cell = mpc(floor(p.real), floor(p.imag))
        discs = [ellipse(radius, radius, cell + mpc(i, j))
                 for i in range(-1, 3) for j in range(-1, 3)]
        finish = segment(p + v * mpc(1, -1), p + v * mpc(1, 1))._replace(rule=lambda v, _: v)
        p, after = bounce(discs + [finish], (p, v))
        if after != v:
            return p, after


def outer_polygon_step(vertices: list[Number], state: State) -> State:
    """Through the vertex from which the polygon lies to the left."""
    p = state[0]
    return 2 * min(vertices, key=lambda z: float(arg((z - p) / -p))) - p, 0


def outer_ellipse_step(a: Number, b: Number, state: State) -> State:
    """The map commutes with the scaling that makes the ellipse a circle, where it is a rotation."""
    z = mpc(state[0].real / a, state[0].imag / b)
    z *= expj(2 * atan(sqrt(abs(z) ** 2 - 1)))
    return mpc(a * z.real, b * z.imag), 0


def cases() -> list[tuple[str, int, Callable[[State], State], State]]:
    def at(x: str, y: str) -> Number:
        return mpc(mpf(x), mpf(y))

    def unit(x: int, y: int) -> Number:
        return mpc(x, y) / abs(mpc(x, y))

    one = mpf(1)
    circle, oval = ellipse(one, one), ellipse(2 * one, one)
    lens = ellipse(one, mpf("0.6"))._replace(rule=partial(snell, mpf("1.5")))
    discs = [ellipse(one, one, z) for z in (at("0", "1.25"), at("0", "-1.25"), at("2.2", "0"))]
    pentagon = [expj(pi / 2 + 2 * pi * k / 5) for k in range(5)]
    usual = (at("0.5", "0"), unit(1, 2))
    return [
        ("table = circle; p = 0.5, 0; v = 1, 2; magnetic = 0.8", 100,
         partial(bounce, [circle], magnetic=mpf("0.8")), usual),
        ("table = ellipse(a=2, b=1); p = 0.5, 0; v = 1, 2; magnetic = -0.9", 200,
         partial(bounce, [oval], magnetic=mpf("-0.9")), usual),
        ("table = rectangle(length=2, breadth=2); p = 0.1, -0.9; v = 1, -2; magnetic = 5", 100,
         partial(bounce, polygon(1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j), magnetic=5),
         (at("0.1", "-0.9"), unit(1, -2))),
        ("table = circle; p = 0.3, 0.2; v = 0.4, 0; gravity = 0, -1", 200,
         partial(bounce, [circle], gravity=mpc(0, -1)), (at("0.3", "0.2"), at("0.4", "0"))),
        ("table = polygon; vertices = (0, 0), (6, 4), (-6, 4); p = 0.2, 1; v = 0.3, 0; "
         "gravity = 0, -1", 200, partial(bounce, polygon(0, 6 + 4j, -6 + 4j), gravity=mpc(0, -1)),
         (at("0.2", "1"), at("0.3", "0"))),
        ("table = square; wrap = yes; obstacle = circle(r=1/3); p = 0.5, 0.1; v = 1, 0", 100,
         partial(lattice_bounce, one / 3), (at("0.5", "0.1"), unit(1, 0))),
        ("table = plane; obstacle = circle(center=(0, 1.25)); obstacle = circle(center=(0, -1.25));"
         " obstacle = circle(center=(2.2, 0)); p = -3, 0.131; v = 1, 0", 15,
         partial(bounce, discs), (at("-3", "0.131"), unit(1, 0))),
        ("table = circle; mirror = (-0.3, -0.6), (-0.2, 0.5); p = 0.5, 0; v = 1, 2", 100,
         partial(bounce, [circle, segment(at("-0.3", "-0.6"), at("-0.2", "0.5"))]), usual),
        ("table = rectangle(length=4, breadth=3); lens = ellipse(a=1, b=0.6, index=1.5); "
         "p = -1.5, 0.2; v = 5, 1", 100,
         partial(bounce, polygon(2 + 1.5j, -2 + 1.5j, -2 - 1.5j, 2 - 1.5j) + [lens]),
         (at("-1.5", "0.2"), unit(5, 1))),
        ("table = ellipse(a=2, b=1); law = 0.9*theta; p = 1.8, 0; v = 0, 1", 50,
         partial(bounce, [oval._replace(rule=partial(shrink_angle, mpf("0.9")))]),
         (at("1.8", "0"), unit(0, 1))),
        ("table = regular(sides=5); outer = yes; p = 1.7, 0.31", 200,
         partial(outer_polygon_step, pentagon), (at("1.7", "0.31"), 0)),
        ("table = ellipse(a=2, b=1); outer = yes; p = 2.5, 0.4", 100,
         partial(outer_ellipse_step, 2, 1), (at("2.5", "0.4"), 0))]


def lines(bits: int) -> list[str]:
    mp.prec = bits
    result = []
    for config, bounces, step, state in cases():
        for _ in range(bounces):
            state = step(state)
        end = state[0]
        result.append(f"{bounces} {nstr(end.real, DIGITS)} {nstr(end.imag, DIGITS)} {config}")
    return result


if __name__ == "__main__":
    coarse, fine = (lines(bits) for bits in PRECISIONS)
    if coarse != fine:
        raise SystemExit("the two precisions disagree")
    print("\n".join(fine))
