"""Figures of many balls: a fan against one ball, and a portrait on two threads against one."""

from collections.abc import Callable

Entry = tuple[list[str], str]  # a command, and the text of its bench.ini
Race = Callable[[list[Entry]], list[float]]  # gives the seconds of each entry
Show = Callable[[str, str, float, float, float], None]  # work, detail, ratio, at least, at most

STADIUM = "table = stadium(length=2, r=1)\n"
POLAR = "table = polar(r = 1 + 0.15*cos(2*theta))\n"
BALLS, BOUNCES = 10_000, 20
MOST_FOR_A_FAN = 3
LEAST_FOR_TWO_THREADS = 1.8


def draw(program: str, config: str, *options: str) -> Entry:
    return [program, "bench.ini", "-o", ".", "-f", "png", *options], config


def measure(program: str, race: Race, show: Show) -> None:
    start = f"{STADIUM}p = 0.1, 0.2\n"
    fan = f"{start}vary angle = linspace(0deg, 359deg, {BALLS})\nbounces = {BOUNCES}\n"
    ball = f"{start}v = 3, 1\nbounces = {BALLS * BOUNCES}\n"
    many, one = race([draw(program, fan), draw(program, ball)])
    work = f"a fan of {BALLS:,} balls / one ball as long"
    show(work, f"{many:.3f} s, {one:.3f} s", many / one, 0, MOST_FOR_A_FAN)
    for name, table in (("stadium", STADIUM), ("polar curve", POLAR)):
        two, one = race([draw(program, f"{table}plot = phase\n", "-j", j) for j in ("2", "1")])
        work = f"portrait, {name}: 1 thread / 2"
        show(work, f"{two:.3f} s, {one:.3f} s", one / two, LEAST_FOR_TWO_THREADS, 0)
