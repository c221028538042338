"""Independent solvers, which the benchmark times and the tests compare against."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

import flexsector as fs


def algorithm_1(
    users: Sequence[float], cell: fs.Cell, epsilon: float = 1e-4
) -> tuple[float, int, list[int]]:
    """Run the paper's Algorithm 1 line by line, in plain Python."""
    sectors, total, bins = cell.sectors, cell.antennas, len(users)
    width, unit_w, budget_w = bins // sectors, cell.unit_power_w, cell.budget_w
    headroom = budget_w * total / (unit_w * sectors**2)
    low, high = 0.0, math.log2(1 + sectors / sum(users) * math.log(headroom))
    answer: tuple[float, int, list[int]] = (0.0, 0, [])
    while high - low > epsilon:
        rate = (low + high) / 2
        snr = 2**rate - 1
        least_w, best = math.inf, answer
        for rotation in range(width):
            loads = [
                sum(users[(rotation + m * width + b) % bins] for b in range(width))
                for m in range(sectors)
            ]
            roots = [math.exp(snr * load / 2) for load in loads]
            scale = (total - sectors) / sum(roots)
            antennas = [1 + math.floor(scale * root + 1e-9) for root in roots]
            power_w = unit_w * sum(
                math.exp(snr * loads[m]) / antennas[m] for m in range(sectors)
            )
            if power_w < least_w:
                least_w, best = power_w, (rate, rotation, antennas)
        if least_w <= budget_w:
            low, answer = rate, best
        else:
            high = rate
    return answer


def allocate_by_milp(weights: Sequence[float], total: int) -> list[int]:
    """Solve the allocation as an integer programme, with one 0/1 for each antenna."""
    sectors, spare = len(weights), total - len(weights)
    held = np.arange(1, spare + 1)
    savings = np.outer(weights, 1 / (held * (held + 1)))
    # The solver's tolerances are absolute, so lift the savings well clear of them.
    savings *= total**2 / max(weights)
    result = milp(
        -savings.ravel(),
        constraints=LinearConstraint(np.ones((1, savings.size)), spare, spare),
        integrality=np.ones(savings.size, dtype=np.int64),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    if result.x is None:
        raise RuntimeError(f"milp found no allocation: {result.message}")
    return [1 + round(row.sum()) for row in result.x.reshape(sectors, spare)]
