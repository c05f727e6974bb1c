"""Choosing among every hollow section and every material, against checking each pair by itself.

python -m benchmarks.stock_choice
"""

import time

import sizer
from benchmarks import machine

HOLLOW = ["CHS*", "SHS*", "RHS*", "HSS*", "NPS*"]
BEAM = {
    "part": "beam",
    "length": "3 m",
    "safety_factor": 1.5,
    "limits": {"deflection": "L/300"},
    "loads": {"point": [{"at": "1.5 m", "force": "8 kN"}]},
}
SAMPLE = 100


def steels(count: int) -> list[dict[str, str]]:
    """Of rising strength, as tables, so that no catalog passes any over."""
    figures = {"E": "210 GPa", "G": "81 GPa", "density": "7850 kg/m^3"}
    return [{"name": f"steel {n}", "yield": f"{200 + 5 * n} MPa"} | figures for n in range(count)]


def main() -> None:
    names = [row["name"] for pattern in HOLLOW for row in sizer.sections(pattern)]
    materials = steels(100)
    sizer.check(BEAM | {"material": materials[0], "size": {"profile": names[0]}})  # imports

    start = time.process_time()
    for name in names[:: len(names) // SAMPLE][:SAMPLE]:
        sizer.check(BEAM | {"material": materials[0], "size": {"profile": name}})
    pairs = len(names) * len(materials)
    singly = (time.process_time() - start) / SAMPLE * pairs

    start = time.process_time()
    sizer.solve(BEAM | {"material": materials, "size": {"profile": HOLLOW}}).to_dict()
    together = time.process_time() - start

    print(machine.describe())
    headers = ["pairs", "whole answer [s]", "one by one, from a sample [s]", "ratio"]
    row = [pairs, f"{together:.2f}", f"{singly:.0f}", f"{singly / together:.0f}"]
    print(machine.table(headers, [row]))


if __name__ == "__main__":
    main()
