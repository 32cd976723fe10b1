"""Times SciPy on the machine-repair workloads of bench/chains, and prints one JSON object.

SciPy gets its best settings: a banded analytic Jacobian, and for each workload the fastest
of its two banded stiff integrators and of the tolerances that reach a relative error of
1e-9 in the mean and the variance. The search for them is not timed.
"""

import json
import time
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import ode

Array = NDArray[np.float64]

TARGET = 1e-9
RUNS = 5


@dataclass(frozen=True)
class Workload:
    name: str
    machines: int
    repairers: int
    failure_rate: float
    states: int
    start: int
    times: int
    last: float
    mean: float
    variance: float


WORKLOADS = [
    Workload("w1", 1_000, 10, 0.01, 1_001, 0, 100, 100, 27.5412729450605, 282.921811362169),
    Workload("w2", 10_000, 1, 1e-4, 10_001, 4, 100, 600, 26.5512986495072, 417.011282937939),
    Workload("w2_long", 10_000, 1, 1e-4, 10_001, 4, 100, 60_000, 79.3653872090185, 3621.70860671425),
    # Cut by hand: SciPy does not finish the whole chain.
    Workload("w3", 1_000_000, 200, 1e-4, 400, 0, 1, 10, 99.9854659981477, 99.9754689047368),
]


def solve(w: Workload, integrator: str, rtol: float) -> float:
    """Finds the mean and variance at every time, and returns their error at the last."""
    k = np.arange(w.states, dtype=np.float64)
    up = (w.machines - k) * w.failure_rate
    up[-1] = 0
    down = np.minimum(k, w.repairers)
    stay = -(up + down)
    bands = np.array([down, stay, up])
    if integrator == "lsoda":  # it wants a spare row for its factorisation
        bands = np.vstack([bands, np.zeros(w.states)])

    def slope(_: float, p: Array) -> Array:
        change = stay * p
        change[1:] += up[:-1] * p[:-1]
        change[:-1] += down[1:] * p[1:]
        return change

    solver = ode(slope, lambda _t, _p: bands)
    method = {"method": "bdf"} if integrator == "vode" else {}
    solver.set_integrator(integrator, lband=1, uband=1, rtol=rtol, atol=rtol * 1e-4, nsteps=10**6, **method)
    solver.set_initial_value(np.where(k == w.start, 1.0, 0.0))
    mean = variance = np.nan
    for t in np.linspace(w.last / w.times, w.last, w.times):
        p = solver.integrate(t)
        mean = (k * p).sum()
        variance = ((k - mean) ** 2 * p).sum()
    if not solver.successful():
        return np.inf
    return float(max(abs(mean / w.mean - 1), abs(variance / w.variance - 1)))


def best_time(w: Workload, integrator: str) -> tuple[float, float]:
    """Returns the seconds and the error at the loosest tolerance that meets the target."""
    for rtol in np.logspace(-6, -13, 15):
        if (error := solve(w, integrator, rtol)) <= TARGET:
            break
    else:
        return np.inf, error
    seconds = []
    for _ in range(RUNS):
        begin = time.perf_counter()
        solve(w, integrator, rtol)
        seconds.append(time.perf_counter() - begin)
    return min(seconds), error


def main() -> None:
    results: dict[str, float] = {}
    for w in WORKLOADS:
        results[w.name], results[f"{w.name}_error"] = min(best_time(w, name) for name in ("vode", "lsoda"))
    print(json.dumps(results, allow_nan=False))


if __name__ == "__main__":
    main()
