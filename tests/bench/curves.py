"""The part `curves` of run.py: walls that are formulas, in processor time."""

import resource
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

BOUNCES = 500_000
BARE_BOUNCES = 10_000_000
ROUNDS = 3
PORTRAIT_SECONDS = 3
START = "p = 0.3, 0.1\nv = 1, 0.8\nprecision = double\n"
GIELIS = "polar(r=(abs(cos(5*theta/4))^7 + abs(sin(5*theta/4))^7)^(-1/2))"
# Each with the most bare bounces that one of its own may cost.
WALLS = [
    ("limacon", "polar(r=1 + 0.4*cos(theta))", 20),
    ("five petals", "polar(r=1 + 0.3*cos(5*theta))", 20),
    ("quadrupole", "polar(r=1 + 0.1*cos(2*theta))", 20),
    ("Gielis", GIELIS, 20),
    ("Gielis, 3 roots", "polar(r=(abs(cos(1.5*theta))^1.7 + abs(sin(1.5*theta))^1.7)^(-3.3))", 20),
    ("cardioid", "cardioid", 20),
    ("parametric egg", "curve(x=1.5*cos(t), y=sin(t)*(1 + 0.2*cos(t)))", 20),
    ("parametric petals", "curve(x=(1 + 0.3*cos(5t))*cos(t), y=(1 + 0.3*cos(5t))*sin(t))", 20),
    ("superellipse", "superellipse(a=1.5, b=1, exponent=2.5)", 20),
    ("heart", "implicit(H=(x^2 + y^2 - 1)^3 - x^2*y^3)", 40),
    ("quartic", "implicit(H=x^4 + y^4 - 1)", 40),
]


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def seconds(command: list[str], config: str = "") -> float:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "bench.ini").write_text(config)
        before = children_seconds()
        subprocess.run(command, cwd=folder, capture_output=True, check=True)
        return children_seconds() - before


def measure(build: Path, show: Callable[..., None]) -> None:
    """A bounce is a long run less a run of one. All take turns, and each keeps its least time."""
    program = str(build / "billiards")
    for name, table, most in WALLS:
        entries = [([str(build / "bare_loop"), str(BARE_BOUNCES)], "")] + [
            ([program, "info", "bench.ini"], f"table = {table}\n{START}bounces = {count}\n")
            for count in (1, BOUNCES)
        ]
        rounds = [[seconds(*entry) for entry in entries] for _ in range(ROUNDS)]
        bare, idle, busy = (min(times) for times in zip(*rounds))
        ours, base = 1e9 * (busy - idle) / BOUNCES, 1e9 * bare / BARE_BOUNCES
        show(f"{name} bounce / bare loop", f"{ours:.0f} ns, {base:.1f} ns", ours / base, 0, most)
    portrait = seconds([program, "bench.ini", "-o", "."], f"table = {GIELIS}\nplot = phase\n")
    show("portrait of a Gielis curve, in seconds", "", portrait, 0, PORTRAIT_SECONDS)
