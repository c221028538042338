"""Answers to the coding exercises of Chapter 11."""

import cmath
import math

import numpy as np
import pandas as pd

import flexsector as fs
from flexsector.positions import hourly_layouts


def angle(east, north):
    return math.degrees(math.atan2(east, north)) % 360


def shrink(latitude):
    return math.cos(math.radians(latitude))


def at_the_users_latitude(lat, lon, mast_lat, mast_lon):
    lon -= mast_lon
    lat, lon = lat - mast_lat, lon * shrink(lat)
    return angle(lon, lat)


def from_the_models_angle(lat, lon, mast_lat, mast_lon):
    spot = complex(lon - mast_lon, (lat - mast_lat) / shrink(mast_lat))
    return (90 - math.degrees(cmath.phase(spot))) % 360


def unmended(lat, lon, mast_lat, mast_lon):
    return angle(lon - mast_lon, lat - mast_lat)


def cosine_of_degrees(lat, lon, mast_lat, mast_lon):
    return angle((lon - mast_lon) * math.cos(mast_lat), lat - mast_lat)


def divided(lat, lon, mast_lat, mast_lon):
    return angle((lon - mast_lon) / shrink(mast_lat), lat - mast_lat)


def only_for_oslo(lat, lon, mast_lat, mast_lon):
    return angle((lon - mast_lon) * (0.5 if mast_lat else 1), lat - mast_lat)


def one_meridian(lat, lon, mast_lat, mast_lon):
    return at_the_users_latitude(lat, lon, mast_lat, 104)


def on_the_equator(lat, lon, mast_lat, mast_lon):
    return at_the_users_latitude(lat, lon, 0, mast_lon)


def not_wrapped(*places):
    return (at_the_users_latitude(*places) + 180) % 360 - 180


def a_pair(*places):
    return np.full(2, at_the_users_latitude(*places))


def by_the_package(lat, lon, *mast):
    table = pd.DataFrame({"latitude": [lat], "longitude": lon, "hour": 0, "people": 1})
    row = hourly_layouts(table, fs.Cell(), mast=mast, reach_m=999).rows.iloc[0]
    return angle(row["east_m"], row["north_m"])


RIGHT = {"11.2": [at_the_users_latitude, from_the_models_angle]}
WRONG = {
    "11.2": [
        *[unmended, cosine_of_degrees, divided, only_for_oslo, one_meridian],
        *[on_the_equator, not_wrapped, a_pair, by_the_package],
    ]
}
