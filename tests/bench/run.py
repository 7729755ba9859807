"""Times billiards beside its peers, as whole processes, and prints the ratios.

Usage: run.py BUILD [article] [dense] [bounce] [fields] [long] [true] [period] [sections]
              [maps] [threads] [scaling] [crowds] [curves] [waits]
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import crowds as crowd_races
import curves as formula_walls
import waits as wait_races

HERE = Path(__file__).resolve().parent
BUILD = Path(sys.argv[1]).resolve()
CONFIGS = HERE.parent.parent / "configs"
PROGRAM = str(BUILD / "billiards")
FOUR = ["circle", "ellipse-annular", "ellipse-hyperbolic", "ellipse-focal"]
ANNULAR = "table = ellipse(a=sqrt(5), b=2)\np = 1.5, 0\nv = 0, 1\n"
STADIUM = "table = stadium(length=2, r=1)\np = 0.1, 0.2\nv = 3, 1\n"
HEART = "table = implicit\nH = (x^2 + y^2 - 1)^3 - x^2*y^3\np = 0, 0\nv = 1, 1\n"

Command = list[str]


class Run:
    """One process in an empty folder: its time, peak memory, output and files."""

    def __init__(self, command: Command, config: str = "") -> None:
        with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
            Path(folder, "bench.ini").write_text(config)
            began = time.perf_counter()
            subprocess.run(
                command, cwd=folder, stdout=output, stderr=subprocess.DEVNULL, check=True
            )
            self.seconds = time.perf_counter() - began
            output.seek(0)
            self.output = output.read().decode()
            self.sizes = {path.name: path.stat().st_size for path in Path(folder).iterdir()}

    def bytes_of(self, ending: str) -> int:
        return sum(size for name, size in self.sizes.items() if name.endswith(ending))


def race(entries: list[tuple[Command, str]], rounds: int) -> list[Run]:
    """Runs them in turn, so that all meet the same load, and keeps each one's median run."""
    runs = [Run(*entry) for _ in range(rounds) for entry in entries]
    by_entry = [runs[i::len(entries)] for i in range(len(entries))]
    return [sorted(each, key=lambda run: run.seconds)[rounds // 2] for each in by_entry]


def show(work: str, detail: str, ratio: float, at_least: float = 0, at_most: float = 0) -> None:
    target = f">= {at_least:g}" if at_least else f"<= {at_most:g}"
    met = ratio >= at_least if at_least else ratio <= at_most
    print(f"{work:<44} {detail:<26} {ratio:8.2f}  {target:<7} {'met' if met else 'MISSED'}")
    sys.stdout.flush()


def show_speed(work: str, ours: Run, peer: Run, at_least: float) -> None:
    detail = f"{ours.seconds:.3f} s, {peer.seconds:.3f} s"
    show(work, detail, peer.seconds / ours.seconds, at_least=at_least)


def show_size(work: str, ours: Run, peer: Run) -> None:
    mine, theirs = ours.bytes_of(".png"), peer.bytes_of(".png")
    show(work, f"{mine // 1000} kB, {theirs // 1000} kB", mine / theirs, at_most=1.2)


def python(script: str, *arguments: str) -> tuple[Command, str]:
    return [sys.executable, str(HERE / script), *arguments], ""


def draw(config: str, formats: str) -> tuple[Command, str]:
    return [PROGRAM, "bench.ini", "-o", ".", "-f", formats], config


def info(config: str) -> tuple[Command, str]:
    return [PROGRAM, "info", "--json", "bench.ini"], config


def article() -> None:
    command = [PROGRAM, str(CONFIGS / "article.ini"), "-o", "."] + [f"--only={n}" for n in FOUR]
    gnuplot = ["gnuplot", str(HERE / "peer_gnuplot.gp")]
    ours, plot, mpl = race([(command, ""), (gnuplot, ""), python("peer_matplotlib.py")], 9)
    show_speed("four figures, gnuplot / us", ours, plot, 4.4)
    show_speed("four figures, matplotlib / us", ours, mpl, 25)
    show_size("four PNGs, our size / matplotlib's", ours, mpl)


def dense() -> None:
    for count in (300_000, 1_000_000):
        config = f"{ANNULAR}bounces = {count}\ntitle = Bounces on an Elliptical Table\n"
        (ours,) = race([draw(config, "png")], 5)
        peer = Run(*python("peer_matplotlib.py", str(count)))
        show_speed(f"{count:,} bounces to PNG, matplotlib / us", ours, peer, 80)
        show_size("  its size / matplotlib's", ours, peer)


def bounce() -> None:
    square = "table = rectangle(length=2, breadth=2)\np = 0.013, 0.027\nv = 1, sqrt(0.7)\n"
    discs = "".join(
        f"obstacle = circle(r=0.008, center=({i % 40 / 20 - 0.975}, {i // 40 / 12.5 - 0.96}))\n"
        for i in range(1000)
    )
    tables = [
        (ANNULAR, 50_000_000),
        ("table = implicit\nH = x^4 + y^4 - 1\np = 0.3, 0.1\nv = 1, 0.8\n", 2_000_000),
        (square, 20_000_000),
        ("table = regular(sides=1000)\np = 0.3, 0.1\nv = 1, 0.8\n", 5_000_000),
        (square + discs, 5_000_000),
    ]
    entries = [([str(BUILD / "bare_loop"), "50000000"], "")]
    entries += [info(f"{table}bounces = {count}\nprecision = double\n") for table, count in tables]
    counts = [50_000_000] + [count for _, count in tables]
    costs = [1e9 * run.seconds / count for run, count in zip(race(entries, 3), counts)]
    for work, ours, base, most in [
        ("ellipse bounce / bare loop", 1, 0, 2),
        ("quartic bounce / bare loop", 2, 0, 50),
        ("1,000 sides / square", 4, 3, 10),
        ("1,000 obstacles / square", 5, 3, 10),
    ]:
        detail = f"{costs[ours]:.1f} ns, {costs[base]:.1f} ns"
        show(work, detail, costs[ours] / costs[base], at_most=most)


def fields() -> None:
    """Each table with the same start, flying straight and in each field."""
    plain = ["circle", "square(side=2)", "stadium(length=2, r=1)", "sinai(side=2, r=0.5)"]
    formulas = ["polar(r = 1 + 0.15*cos(2*theta))", "superellipse(a=1, b=1, exponent=4)"]
    for table in plain + formulas:
        count, most = (5_000_000, 4) if table in plain else (1_000_000, 3)
        config = f"table = {table}\np = 0.7, 0.1\nv = 1, sqrt(2)\nprecision = double\n"
        keys = ["", "magnetic = 0.7", "gravity = 0, -1"]
        straight, *curved = race([info(f"{config}bounces = {count}\n{key}") for key in keys], 5)
        for name, run in zip(["magnetic", "falling"], curved):
            detail = f"{1e9 * run.seconds / count:.1f} ns, {1e9 * straight.seconds / count:.1f} ns"
            work = f"{name} / straight bounce, {table.split('(')[0]}"
            show(work, detail, run.seconds / straight.seconds, at_most=most)


def peak_megabytes(command: Command, config: str) -> float:
    """Through a small parent, since a child's peak starts from its parent's."""
    script = (
        "import os, sys; pid = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ);"
        "print(os.wait4(pid, 0)[2].ru_maxrss)"
    )
    peak = int(Run([sys.executable, "-S", "-c", script, *command], config).output.split()[-1])
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def long() -> None:
    for name, table in (("ellipse", ANNULAR), ("stadium", STADIUM)):
        entries = [draw(f"{table}bounces = {count}\n", "svg,pdf,png") for count in ("1e6", "1e7")]
        small, large = race(entries, 1)
        less, more = (statistics.median(peak_megabytes(*e) for _ in range(3)) for e in entries)
        detail = f"{large.seconds:.2f} s, {small.seconds:.2f} s"
        show(f"{name}: time at 1e7 / at 1e6", detail, large.seconds / small.seconds, at_most=10)
        show("  memory at 1e7 / at 1e6", f"{more:.0f} MB, {less:.0f} MB", more / less, at_most=1.05)
        show("  memory at 1e7, in MB", "", more, at_most=100)
        larger = max(large.bytes_of(".svg"), large.bytes_of(".pdf"))
        show("  the larger of SVG and PDF, in MB", "", larger / 1e6, at_most=3)


def true() -> None:
    """The target is for the bounces: a run of 1,000 less a run of one, each checked by a second."""
    for name, table in (("stadium", STADIUM), ("heart", HEART)):
        config = f"{table}bounces = 1000\n"
        bits = str(json.loads(Run(*info(config)).output)[0]["precision_bits"])
        last = Run([PROGRAM, "orbit", "bench.ini"], config).output.split()[-1].split(",")[3:5]
        entries = [info(f"{table}bounces = 1\n"), info(config)]
        for prefix in (["env", "MPMATH_NOGMPY=1"], ["env"]):
            for count in ("1", "1000"):
                entries.append((prefix + python("peer_mpmath.py", name, bits, count, "2")[0], ""))
        idle, ours, *peers = race(entries, 15)
        if any(abs(float(a) - float(b)) > 1e-9 for a, b in zip(last, peers[-1].output.split())):
            sys.exit(f"the two orbits of the {name} differ: {last} and {peers[-1].output}")
        for label, (peer_idle, peer) in (("mpmath", peers[:2]), ("with gmpy2", peers[2:])):
            mine, theirs = ours.seconds - idle.seconds, peer.seconds - peer_idle.seconds
            work = f"1,000 true bounces, {name}, {label}"
            show(work, f"{mine:.3f} s, {theirs:.3f} s", theirs / mine, at_least=10)
            detail = f"{ours.seconds:.3f} s, {peer.seconds:.3f} s"
            print(f"{'  with start-up':<44} {detail:<26} {peer.seconds / ours.seconds:8.2f}")


def period() -> None:
    for wanted in ("50", "50/23"):
        config = f"table = ellipse(a=2, b=1)\nperiod = {wanted}\n"
        check = [PROGRAM, "check", "bench.ini"]
        bare, found, drawn = race([(check, ANNULAR), (check, config), draw(config, "png")], 21)
        finding, drawing = found.seconds - bare.seconds, drawn.seconds - found.seconds
        detail = f"{1e3 * finding:.1f} ms, {1e3 * drawing:.1f} ms"
        show(f"period {wanted}: finding / drawing", detail, finding / drawing, at_most=1)


def sections() -> None:
    entries = [
        draw("".join(f"[s{i}]\n{ANNULAR}title = Figure {i}\n" for i in range(count)), "svg")
        for count in (100, 1000)
    ]
    few, many = race(entries, 3)
    less, more = (peak_megabytes(*entry) for entry in entries)
    detail = f"{many.seconds:.2f} s, {few.seconds:.2f} s"
    show("time at 1,000 sections / at 100", detail, many.seconds / few.seconds, at_most=11)
    show("memory at 1,000 sections / at 100", f"{more:.0f} MB, {less:.0f} MB", more / less, 0, 10)


def maps() -> None:
    """A map's cost includes its starts and its sums, but not its picture."""
    cells, bounces = 50_000, 600
    tables = [
        ("ellipse", "ellipse(a=2, b=1)"),
        ("triangle", "triangle(alpha=40deg, beta=65deg)"),
        ("Sinai table", "sinai(side=2, r=0.5)"),
        ("stadium", "stadium(length=2, r=1)"),
        ("mushroom", "mushroom(r=1, stem_width=0.4, stem_length=1)"),
    ]
    alone = [PROGRAM, "info", "-j1", "bench.ini"]
    for name, table in tables:
        config = f"table = {table}\nplot = map\nballs = {cells}\nbounces = {bounces}\n"
        entries = [([str(BUILD / "bare_loop"), str(cells * bounces)], ""), (alone, config)]
        entries.append((["env", "BILLIARDS_PLAIN=1", *alone], config))
        bare, ours, plain = (1e9 * run.seconds / (cells * bounces) for run in race(entries, 3))
        detail = f"{ours:.1f} ({plain:.0f} plain), {bare:.1f} ns"
        show(f"map of the {name} / bare loop", detail, ours / bare, at_most=1)


MAP = "table = stadium(length=2, r=1)\nplot = map\nballs = {}\nbounces = {}\n"
SWEEP = (
    "table = stadium(r=1)\nvary length = linspace(0.5, 3, {})\nbounces = {}\n"
    "plot = graph\ncoordinates = length, lyapunov_per_bounce\n"
)
SURVIVAL = (
    "table = stadium(length=2, r=1)\ndoor = (0, 1), (0.05, 1)\nballs = {}\nbounces = {}\n"
    "plot = graph\ncoordinates = time, survival\n"
)
HISTOGRAM = "table = stadium(length=2, r=1)\nplot = histogram\nballs = {}\nbounces = {}\n"
MEANS = (
    "table = stadium(r=1)\nvary length = linspace(0.5, 3, 10)\nballs = {}\nbounces = 500\n"
    "plot = graph\ncoordinates = length, mean(lyapunov_per_bounce)\n"
)


def threads() -> None:
    for name, config in (("map", MAP.format(200_000, 600)), ("sweep", SWEEP.format(40, 1e6))):
        command = draw(config, "png")[0]
        two, one = race([([*command, "-j2"], config), ([*command, "-j1"], config)], 3)
        show_speed(f"{name}: two threads against one", two, one, 1.8)


def scaling() -> None:
    for work, less, more in (
        ("cells of a map", MAP.format(40_000, 600), MAP.format(400_000, 600)),
        ("bounces of a map", MAP.format(40_000, 600), MAP.format(40_000, 6000)),
        ("values of a sweep", SWEEP.format(400, 1e4), SWEEP.format(4000, 1e4)),
        ("balls of a survival curve", SURVIVAL.format(1e4, 1e4), SURVIVAL.format(1e5, 1e4)),
        ("balls of a histogram", HISTOGRAM.format(1e4, 200), HISTOGRAM.format(1e5, 200)),
        ("hits of a histogram", HISTOGRAM.format(100, 2e4), HISTOGRAM.format(100, 2e5)),
        ("balls of a mean", MEANS.format(1000), MEANS.format(10000)),
    ):
        small, large = race([draw(less, "png"), draw(more, "png")], 3)
        detail = f"{large.seconds:.2f} s, {small.seconds:.2f} s"
        show(f"ten times the {work}", detail, large.seconds / small.seconds, at_most=11)


def crowds() -> None:
    crowd_races.measure(PROGRAM, lambda entries: [run.seconds for run in race(entries, 5)], show)


def curves() -> None:
    formula_walls.measure(BUILD, show)


def waits() -> None:
    wait_races.measure(
        PROGRAM, lambda entries: [run.seconds for run in race(entries, 3)], show, peak_megabytes
    )


def main() -> None:
    parts: list[Callable[[], None]] = [article, dense, bounce, fields, long, true, period, sections]
    parts += [maps, threads, scaling, crowds, curves, waits]
    print(f"{os.cpu_count()} cores. Ours comes first in each pair.\n")
    print(f"{'work':<44} {'measured':<26} {'ratio':>8}  target")
    for part in parts:
        if len(sys.argv) < 3 or part.__name__ in sys.argv[2:]:
            part()


if __name__ == "__main__":
    main()
