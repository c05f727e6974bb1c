"""Sizer's speed on a rotating shaft with Goodman fatigue, as ratios to other ways of sizing it.

    pip install -e '.[bench]'
    python -m benchmarks.speed

Contenders take turns, and each one's best time counts. The run stops if their diameters differ,
and exits with 1 if a target is missed. On a busy machine, `--cpu` counts processor time instead.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import polars as pl
import tomli_w

import sizer
from benchmarks import speed_peers as peers
from benchmarks.machine import describe, table

CASES = 1_000
ROWS, SOLVES = 1_000_000, 50
SAME = 1e-4  # me-toolbox rounds its reliability factor to three digits, which is worth 4e-5
MOMENT, TORQUE, DIAMETER = "loads.moment [N*m]", "loads.torque [N*m]", "diameter [mm]"
SIZER = [sys.executable, "-m", "sizer"]

# Linux counts a parent's memory in its child's peak, so a small process stands between them.
PEAK_MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def processor_time():
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def race(clock, turns, *contenders):
    """Each contender's best time in seconds, and what it last returned."""
    times, answers = [float("inf")] * len(contenders), [None] * len(contenders)
    for _ in range(turns):
        for place, contender in enumerate(contenders):
            start = clock()
            answers[place] = contender()
            times[place] = min(times[place], clock() - start)
    return times, answers


def loads(count, seed=0):
    """Moments and torques that give diameters on both fits of the size factor."""
    random = np.random.default_rng(seed)
    moments = 50 * 100 ** random.random(count)
    return np.round([moments, moments * random.uniform(0.3, 3, count)], 2)


def agree(ours, theirs):
    np.testing.assert_allclose(ours, theirs, rtol=SAME, equal_nan=False)


def line(work, ours, peer, theirs, most=None):
    ratio = ours / theirs
    target = "" if most is None else f"at most {most:g}: {'met' if ratio <= most else 'MISSED'}"
    return work, duration(ours), peer, duration(theirs), f"{ratio:.2f}", target


def duration(seconds):
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{seconds * 1000:.2f} ms"


def output_of(*command):
    # An installed package has its bytecode, as SciPy does.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    return subprocess.run(command, check=True, capture_output=True, env=environment).stdout


def arrays(clock, _):
    moments, torques = loads(ROWS)
    (ours, theirs), diameters = race(
        clock,
        3,
        lambda: sizer.batch(peers.spec(), {MOMENT: moments, TORQUE: torques})[DIAMETER],
        lambda: peers.by_find_root(moments, torques),
    )
    agree(*diameters)
    yield line(f"{ROWS:,} rows from arrays", ours, "NumPy and `find_root`", theirs, 1)


def single(clock, _):
    def each(size):
        # New loads at every turn, so that nothing which Sizer has read before is read again.
        turns = (loads(SOLVES, seed).T.tolist() for seed in range(10))
        return lambda: [size(moment, torque) for moment, torque in next(turns)]

    def solve(moment, torque):
        return sizer.solve(peers.spec(moment=moment, torque=torque))

    others = {
        "SLSQP script": peers.by_slsqp,
        "GPkit": peers.by_gpkit,
        "me-toolbox and `brentq`": peers.by_me_toolbox,
    }
    times, (ours, in_full, *theirs) = race(
        clock,
        7,
        each(lambda m, t: solve(m, t).size["diameter"]),
        each(lambda m, t: solve(-m, -t).to_dict()["size"]["diameter"]),
        *map(each, others.values()),
    )
    for diameters in (in_full, *theirs):
        agree(ours, diameters)
    plain, full, *rest = (seconds / SOLVES for seconds in times)
    for peer, seconds in zip(others, rest, strict=True):
        yield line("`solve(dict)`", plain, peer, seconds, 1)
    yield line("`solve(dict).to_dict()`", full, "SLSQP script", rest[0])


def cases(clock, _):
    moments, torques = loads(CASES)
    pairs = list(zip(moments.tolist(), torques.tolist(), strict=True))
    listed = [{"loads": {"moment": f"{m} N*m", "torque": f"{t} N*m"}} for m, t in pairs]
    steps = [case | {"cycles": 1e4} for case in listed]

    def whole(cases):
        return lambda: sizer.solve(peers.spec() | {"cases": cases}).to_dict()["size"]["diameter"]

    (ours, duty, theirs), (found, _, largest) = race(
        clock,
        3,
        whole(listed),
        whole(steps),
        lambda: max(peers.by_slsqp(*pair) for pair in pairs),
    )
    agree(found, largest)
    yield line(f"{CASES:,} load cases, whole answer", ours, "SLSQP script for each", theirs, 1)
    yield line("The same as a duty cycle", duty, "As load cases", ours)


def process(clock, folder):
    spec = folder / "one.toml"
    spec.write_text(tomli_w.dumps(peers.spec(moment=420, torque=350)))
    answer = json.loads(output_of(*SIZER, "solve", spec, "--json"))
    agree(answer["size"]["diameter"], peers.by_slsqp(420, 350))
    (ours, theirs), _ = race(
        clock,
        7,
        lambda: output_of(*SIZER, "solve", spec),
        lambda: output_of(sys.executable, "-c", "import scipy.optimize"),
    )
    yield line("`sizer solve`, whole process", ours, "`import scipy.optimize`", theirs, 1.5)


def files(clock, folder):
    spec = folder / "many.toml"
    spec.write_text(tomli_w.dumps(peers.spec()))
    moments, torques = loads(ROWS)
    cases = pl.DataFrame({MOMENT: moments, TORQUE: torques}).with_row_index("case")

    def run(count):
        source, target = folder / f"{count}.csv", folder / f"{count}-sized.csv"
        cases.head(count).write_csv(source)
        command = [*SIZER, "batch", spec, source, "-o", target]
        return lambda: output_of(sys.executable, "-c", PEAK_MEMORY, *command)

    (many, few), (peak, _) = race(clock, 3, run(ROWS), run(ROWS // 10))
    sized = pl.read_csv(folder / f"{ROWS}-sized.csv", columns=[DIAMETER])
    agree(sized[DIAMETER].to_numpy(), peers.by_find_root(moments, torques))
    yield line(f"{ROWS:,} rows, CSV to CSV", many, f"{ROWS // 10:,} rows", few, 11)
    megabytes = int(peak) * (1 if sys.platform == "darwin" else 1024) / 1e6
    verdict = "met" if megabytes < 500 else "MISSED"
    yield "Its peak memory", f"{megabytes:.0f} MB", "", "", "", f"under 500 MB: {verdict}"


def main():
    trials = {trial.__name__: trial for trial in (arrays, single, cases, process, files)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--only", choices=trials, help="run one of the trials")
    parser.add_argument("--cpu", action="store_true", help="count processor time, not wall time")
    options = parser.parse_args()
    clock = processor_time if options.cpu else time.perf_counter
    with tempfile.TemporaryDirectory() as folder:
        chosen = [trials[options.only]] if options.only else trials.values()
        lines = [found for trial in chosen for found in trial(clock, Path(folder))]
    print(f"{describe()}; {'processor' if options.cpu else 'wall'} time\n")
    print(table(["Work", "Sizer", "Against", "Its time", "Ratio", "Target"], lines))
    return any("MISSED" in found[-1] for found in lines)


if __name__ == "__main__":
    sys.exit(main())
