"""Turn a base station's sectors and share out its antennas.

The mathematics of "Throughput Maximization for Multiuser Communications with
Flexible-Sector 6DMA" (X. Shi, Y. Li, X. Shao, J. Xu and R. Zhang). Equation
numbers in the docstrings are the paper's.

>>> import flexsector as fs
>>> fs.solve(fs.hotspot_users(), fs.Cell()).antennas.tolist()
[227, 21, 52]
"""

from .allocation import allocate, relaxed_allocation
from .bounds import upper_bound, water_filling
from .cell import Cell, dbm_to_watts, sector_bins, watts_to_dbm
from .link import outage_probability, path_gain, user_power, user_rate
from .plan import Plan
from .power import sector_power
from .simulation import Estimate, drop_distances, simulate_sector_power
from .solver import compare_schemes, evaluate, solve
from .users import (
    hotspot_users,
    random_hotspot_users,
    sector_loads,
    users_from_positions,
)

__version__ = "0.4.0"

__all__ = [
    "Cell",
    "Estimate",
    "Plan",
    "allocate",
    "compare_schemes",
    "dbm_to_watts",
    "drop_distances",
    "evaluate",
    "hotspot_users",
    "outage_probability",
    "path_gain",
    "random_hotspot_users",
    "relaxed_allocation",
    "sector_bins",
    "sector_loads",
    "sector_power",
    "simulate_sector_power",
    "solve",
    "upper_bound",
    "user_power",
    "user_rate",
    "users_from_positions",
    "water_filling",
    "watts_to_dbm",
]
