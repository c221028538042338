"""A table to practise on."""

import numpy as np
import pandas as pd

from .. import _checks as check
from ._day import EARTH_RADIUS_M

# East (m), north (m), and each rush's hour, length and people
_HOTSPOTS: list[tuple[int, int, list[tuple[float, ...]]]] = [
    (-55, -45, [(7, 1.3, 140), (22, 2.2, 240)]),  # halls
    (25, 65, [(10, 1.4, 300), (15, 1.3, 220)]),  # lecture theatres
    (70, -20, [(12.5, 0.9, 340), (18.5, 0.9, 160)]),  # canteen
    (-60, 35, [(17, 2.5, 150)]),  # library
]


def synthetic_campus(*, rng: int | np.random.Generator | None = None) -> pd.DataFrame:
    """Invent five weekdays on a campus whose hotspots fill at different hours.

    The mast is at 48° N, 11° E. Each row is one person in one hour, with the columns
    ``Lat``, ``Lon`` and ``Time``. `rng` is a seed or a generator.
    """
    random, hours = check.generator(rng), []
    for date in pd.date_range("2025-05-12", periods=5):
        turnouts = random.uniform(0.7, 1.3, len(_HOTSPOTS))
        for hour in range(7, 23):
            spots = [random.normal(0, 45, (random.poisson(60), 2))]  # passers-by
            for (x, y, rushes), turnout in zip(_HOTSPOTS, turnouts, strict=True):
                at, length, size = np.transpose(rushes)
                mean = turnout * size @ np.exp(-(((hour - at) / length) ** 2) / 2)
                spots.append(random.normal([x, y], 13, (random.poisson(mean), 2)))
            across, up = np.degrees(np.vstack(spots).T / EARTH_RADIUS_M)
            places = {"Lat": 48 + up, "Lon": 11 + across / np.cos(np.radians(48))}
            hours.append(pd.DataFrame(places).assign(Time=date.replace(hour=hour)))
    return pd.concat(hours, ignore_index=True)
