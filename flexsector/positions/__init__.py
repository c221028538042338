"""From a table of positions to a layout for each hour, and a verdict on a motor.

This module needs pandas, and openpyxl for workbooks; the extra ``positions`` has both.
The reader and the layouts print what they used, assumed and left out.
"""

try:
    import pandas  # noqa: F401
except ImportError:
    raise ImportError(
        "flexsector.positions needs pandas, from the optional extra 'positions': "
        "install it with `pip install pandas`."
    ) from None

from ._campus import synthetic_campus
from ._day import Day, hourly_layouts
from ._reader import read_positions
from ._setting import best_single_setting
from ._verdict import Verdict, judge_motor

__all__ = [
    "Day",
    "Verdict",
    "best_single_setting",
    "hourly_layouts",
    "judge_motor",
    "read_positions",
    "synthetic_campus",
]
