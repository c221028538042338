"""From a table of positions to a layout and its path losses for each hour.

This module needs pandas, and openpyxl for workbooks; the extra ``positions`` has both.
Its functions print what they used, assumed and left out.
"""

try:
    import pandas  # noqa: F401
except ImportError:
    raise ImportError(
        "flexsector.positions needs pandas, from the optional extra 'positions': "
        "install it with `pip install pandas`."
    ) from None

from ._day import Day, hourly_layouts
from ._reader import read_positions

__all__ = ["Day", "hourly_layouts", "read_positions"]
