"""A student's own cell, and the answers about it. The notebooks carry this code."""

import ast
import math
import random
import re

import numpy as np
from IPython.core.interactiveshell import InteractiveShell

import flexsector as fs


def draw_cell(student_id: str) -> tuple[fs.Cell, np.ndarray]:
    """Return the base station and the layout that belong to an id."""
    # Unlike numpy's, these draws are promised to be the same in every release.
    generator = random.Random(student_id.strip().lower())

    def whole(low: int, high: int) -> int:
        return low + int(generator.random() * (high - low + 1))

    cell = fs.Cell(
        antennas=6 * whole(30, 70),
        power_dbm=whole(320, 460) / 10,
        carrier_hz=whole(100, 300) * 1e8,
        path_loss_exponent=whole(220, 280) / 100,
        min_radius_m=whole(10, 35),
        max_radius_m=whole(80, 150),
        height_m=whole(10, 30),
    )
    starts = [whole(0, 29) for _ in range(3)]
    crowds = fs.hotspot_users(starts, total_users=whole(50, 120))
    return cell, np.round(crowds + [whole(0, 100) / 100 for _ in crowds], 2)


def typed_number(name: str) -> float | None:
    """Return the plain number that was last typed after ``name =``, if there is one."""
    cells = "\n".join(InteractiveShell.instance().user_ns["In"])
    typed = re.findall(rf"^{name} *=(.*)", cells, re.MULTILINE)
    try:
        return float(ast.literal_eval(typed[-1].strip()))
    except (IndexError, SyntaxError, TypeError, ValueError):
        return None


def is_close(typed: float | None, right: float) -> bool:
    """Allow 0.2 % for the working, and then rounding to three significant figures."""
    third_figure: float = 10 ** (math.floor(math.log10(abs(right) or 1)) - 2)
    allowed = 0.002 * abs(right) + third_figure / 2
    return typed is not None and abs(typed - right) <= allowed


def report(*names: str) -> str:
    """Say whether the answers can be marked, but not whether they are right."""
    for name in names:
        if typed_number(name) is None:
            return f"Not yet. Type the number itself, as in {name} = 1.234e-5."
    return "Ready to be marked. This does not say whether the numbers are right."
