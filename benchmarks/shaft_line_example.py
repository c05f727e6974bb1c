"""The shaft line example: what DIN 743 and choosing its bearings cost in time.

    python -m benchmarks.shaft_line_example

Times are of the processor, and the least of a few runs. The run exits with 1 if the whole answer
with both takes more than twice as long as with neither.
"""

import sys
import time
import tomllib

import sizer
from benchmarks.machine import describe, table

RUNS, MOST_RATIO = 3, 2.0


def without(spec, *keys):
    return {key: value for key, value in spec.items() if key not in keys}


def variants():
    example = tomllib.loads(sizer.example("shaft_line"))
    pins = [{"at": bearing["at"]} for bearing in example["bearings"]]
    plain = without(example, "life") | {"bearings": pins}
    return {
        "Goodman, on pins": plain,
        "Goodman, bearings chosen": example,
        "DIN 743, on pins": without(plain, "fatigue") | {"din743": {}},
        "DIN 743, bearings chosen": without(example, "fatigue") | {"din743": {}},
    }


def timed(spec):
    """Seconds for the solve and for the whole answer, and the status."""
    start = time.process_time()
    result = sizer.solve(spec)
    solved = time.process_time()
    result.to_dict()
    return solved - start, time.process_time() - start, result.status


def main():
    rows, wholes = [], []
    for name, spec in variants().items():
        solves, answers, statuses = zip(*(timed(spec) for _ in range(RUNS)), strict=True)
        wholes.append(min(answers))
        figures = min(solves), wholes[-1], wholes[-1] / wholes[0]
        rows.append([name, *(f"{figure:.2f}" for figure in figures), statuses[0]])
    print(describe(), end="\n\n")
    print(table(["Example", "Solve [s]", "Whole answer [s]", "Ratio", "Status"], rows))
    return int(wholes[-1] > MOST_RATIO * wholes[0])


if __name__ == "__main__":
    sys.exit(main())
