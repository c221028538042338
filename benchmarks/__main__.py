"""Print speed and memory ratios. Each time is the least CPU time of five runs."""

import time
import timeit
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np

import flexsector as fs
from flexsector import leakage

from .baselines import algorithm_1, allocate_by_milp, bare_draws, leaky_rates

Job = Callable[[], object]


def seconds(job: Job) -> float:
    return min(timeit.repeat(job, timer=time.process_time, number=1, repeat=5))


def peak_bytes(job: Job) -> int:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def solving(layouts: int = 1000, bins: int = 30, antennas: int = 300) -> Job:
    """Return one solve of the paper's hotspots, on a grid of any fineness."""
    spans = np.array([3, 4, 6]) * bins // 30
    users = fs.random_hotspot_users(layouts, spans=spans, bins=bins, rng=0)
    return partial(fs.solve, users, fs.Cell(antennas=antennas))


def bare_slices(plan: fs.Plan, trials: int = 400_000) -> None:
    """Draw what a simulation of the outage must: crowds, places and fades."""
    rng, shape = np.random.default_rng(0), (trials, len(plan.loads))
    rng.poisson(plan.loads, shape)
    rng.random((3, *shape))
    rng.gamma(plan.antennas, size=shape)


def main() -> None:
    cell, users = fs.Cell(), fs.random_hotspot_users(1000, rng=0)
    lists = users.tolist()
    loops = seconds(lambda: [algorithm_1(layout, cell) for layout in lists])
    package = seconds(solving())
    print(
        f"1000 layouts: Algorithm 1 in loops {loops:.2f} s, "
        f"solve {1e3 * package:.1f} ms, {loops / package:.0f} times as fast"
    )

    weights = np.exp(0.3 * fs.sector_loads(users[:20], cell.sectors))
    general = seconds(lambda: [allocate_by_milp(row, 300) for row in weights.tolist()])
    marginal = seconds(lambda: [fs.allocate(row, 300) for row in weights])
    print(
        f"20 allocations, one by one: milp {1e3 * general:.0f} ms, "
        f"allocate {1e3 * marginal:.1f} ms, {general / marginal:.0f} times as fast"
    )

    by_roots = seconds(lambda: leaky_rates(lists, cell))
    turning = seconds(lambda: leakage.solve(users, cell, "3gpp", allocation="equal"))
    joint = seconds(lambda: leakage.solve(users, cell, "3gpp"))
    print(
        f"1000 layouts turned for the 3GPP beam: in loops {by_roots:.2f} s, "
        f"leakage.solve {turning:.2f} s, {by_roots / turning:.0f} times as fast; "
        f"with the antennas too {joint:.2f} s"
    )

    site, spread = (fs.hotspot_users(), cell, "3gpp"), "independent"
    plan = leakage.evaluate(*site, rotation=5, antennas=[100] * 3, fading=spread)
    trial = partial(leakage.simulate_outage, *site, plan, fading=spread, rng=0)
    bare, tried = seconds(partial(bare_slices, plan)), seconds(trial)
    print(
        f"An outage to {100 * trial().standard_error:.3f} points: bare draws "
        f"{bare:.2f} s, simulate_outage {tried:.2f} s, {tried / bare:.1f} times as "
        f"long, in {peak_bytes(trial) / 1e6:.0f} MB"
    )

    for load in (5, 40):
        drops = 10**7 // load
        bare = seconds(partial(bare_draws, load, drops, cell))
        simulated = seconds(
            partial(fs.simulate_sector_power, load, 100, 0.7, cell, drops=drops, rng=0)
        )
        print(
            f"{drops:,} drops of {load} users: bare draws and powers {bare:.2f} s, "
            f"simulate_sector_power {simulated:.2f} s, "
            f"{simulated / bare:.2f} times as long"
        )

    for change, small, large in (
        ("antennas 300 -> 1,000,000", solving(), solving(antennas=10**6)),
        ("layouts 10,000 -> 100,000", solving(10**4), solving(10**5)),
        ("bins 300 -> 3,000", solving(bins=300), solving(bins=3000)),
    ):
        print(
            f"{change}: time x {seconds(large) / seconds(small):.1f}, "
            f"peak memory x {peak_bytes(large) / peak_bytes(small):.1f}"
        )


if __name__ == "__main__":
    main()
