"""Small problems whose optima follow from a closed form, a plain loop or a publication."""

import itertools
import math

from solvers.expressions.algebra import positive
from solvers.problem import Constraint, Evaluation, Options, Problem, Selection, Variable
from solvers.strategy import solve


def best(problem, **options):
    return solve(Selection.of(problem), Options(**options))


def free(name, low=0.01, high=20_000.0, **kind):
    return Variable(name, low, high, **kind)


def listed(name, *values):
    return Variable(name, values[0], values[-1], values=tuple(map(float, values)))


def rod(diameter=None, load=27_000.0, strength=1.0, density=1.0, band=(0, math.inf)):
    """Passes from diameter = (load / strength)^(1/3)."""

    def evaluate(point):
        d = point["diameter"]
        constraints = [Constraint("strength", load, strength * d**3)]
        if band[0] > 0:
            constraints.append(Constraint("band", band[0], d, kind="geometry"))
        if band[1] < math.inf:
            constraints.append(Constraint("band", d, band[1], kind="geometry"))
        return Evaluation(density * d**2, constraints)

    return Problem([diameter or free("diameter")], evaluate, monotone=True)


def tube(diameter=None, bore=None, load=1e5):
    """Left free, the bore is 0.9 of a diameter of (load / (1 - 0.9^4))^(1/3)."""

    def evaluate(point):
        d, bore = point["diameter"], point["bore"]
        area = positive(d - bore) * (d + bore)
        return Evaluation(
            area,
            [
                Constraint("strength", load * d, area * (d**2 + bore**2)),
                Constraint("bore_ratio", bore, 0.9 * d, kind="proportion"),
                Constraint("wall", bore, 0.999 * d, kind="geometry"),
            ],
        )

    return Problem([diameter or free("diameter"), bore or free("bore")], evaluate, monotone=True)


def free_tube_area(load=1e5):
    return 0.19 * (load / (1 - 0.9**4)) ** (2 / 3)


def by_loop(problem, **values):
    """The least passing objective over every combination of these values."""
    points = (dict(zip(values, row, strict=True)) for row in itertools.product(*values.values()))
    return min(e.objective for e in map(problem.evaluate, points) if e.passes)


def materials(**problems):
    return Selection({"material": list(problems)}, lambda choice: problems[choice["material"]])


def stock_tubes(load=1e5):
    """Three materials by 7 diameters, with the bore left to a line search."""
    sizes = free("diameter", 50, 110, step=10.0), free("bore", step=1.0)
    return materials(**{f"m{k}": [tube(*sizes, load * k)] for k in (3, 1, 2)})


def tubular_column():
    """Rao, Engineering Optimization, example 1.1: 26.531."""

    def evaluate(point):
        d, t = point["d"], point["t"]
        stress = 2500 / (math.pi * d * t)
        buckling = math.pi**2 * 0.85e6 * (d**2 + t**2) / (8 * 250**2)
        checks = [Constraint("yield", stress, 500.0), Constraint("buckling", stress, buckling)]
        return Evaluation(9.82 * d * t + 2 * d, checks)

    return Problem([free("d", 2.0, 14.0), free("t", 0.2, 0.8)], evaluate)


def stepped_cantilever():
    """Five steps, with six of the ten dimensions from lists: 64578.2."""

    def evaluate(point):
        sizes = [(point[f"b{i}"], point[f"h{i}"]) for i in range(1, 6)]
        checks, flexibility = [], 0.0
        for i, ((b, h), weight) in enumerate(zip(sizes, (61, 37, 19, 7, 1), strict=True)):
            checks.append(Constraint("stress", 6 * 5e4 * 100 * (5 - i), 14_000 * b * h**2))
            checks.append(Constraint("aspect", h, 20 * b, kind="proportion"))
            flexibility = flexibility + weight * 12 / (b * h**3)
        checks.append(Constraint("deflection", 5e4 * 100**3 / 6e7 * flexibility, 2.7))
        return Evaluation(100 * sum(b * h for b, h in sizes), checks)

    variables = [free("b1", 1.0, 5.0, whole=True), free("h1", 30.0, 65.0, whole=True)]
    for i in (2, 3):
        variables += [listed(f"b{i}", 2.4, 2.6, 2.8, 3.1), listed(f"h{i}", 45, 50, 55, 60)]
    for i in (4, 5):
        variables += [free(f"b{i}", 1.0, 5.0), free(f"h{i}", 30.0, 65.0)]
    return Problem(variables, evaluate, monotone=True)
