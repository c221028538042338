"""Tables that could mislead, DataFrames, and the lines that convert other formats."""

import io
import json
import textwrap

import numpy as np
import pytest

pd = pytest.importorskip("pandas")

from flexsector.positions import read_positions  # noqa: E402

PLACES = [[48.0004, 11.0007], [47.9996, 11.0002], [48.0002, 10.9993]]
HOURS, PEOPLE = [8, 13, 21], [12, 30, 7]
STAMPS = [f"2025-07-18T{hour:02}:11:08" for hour in HOURS]


def frame(**columns):
    return pd.DataFrame(PLACES, columns=["lat", "lon"]).assign(**columns)


def text(**columns):
    return frame(**columns).to_csv(index=False, lineterminator="\n")


def read(source, **names):
    return read_positions(
        io.StringIO(source) if isinstance(source, str) else source, **names
    )


def refusal(source, **names):
    with pytest.raises(ValueError) as caught:
        read(source, **names)
    return str(caught.value)


def holds(table, hours=(0, 0, 0), people=(1, 1, 1)):
    return table.to_numpy().tolist() == np.c_[PLACES, hours, people].tolist()


@pytest.mark.parametrize(
    "columns",
    [
        {"DATE": "250718", "TIME": ["081108", "131108", "211108"]},
        {"UTC date": "250718", "time": ["81108.00", "131108.50", "215959.99"]},
        {"timestamp": [45856.34375, 45856.55208, 45856.88542]},
        {"timestamp": [45856.33333, 45857.54167, 45956.875]},
        {"timestamp": [45856.333, 45856.542, 45856.875]},
        {"timestamp": 45856 + (np.array(HOURS) + 3599 / 3600) / 24},
    ],
)
@pytest.mark.parametrize("form", [text, frame])
def test_times_written_as_numbers(form, columns):
    assert holds(read(form(**columns)), HOURS)


def test_a_packed_time_may_have_lost_its_zeros():
    assert holds(read(frame(date=250718, time=[5, 1108, 211108])), [0, 0, 21])


@pytest.mark.parametrize(
    ("columns", "said"),
    [
        ({"time": [45856, 45857, 45858]}, "Line 2: the hour is '45856', which could"),
        ({"time": [36000.5, 36900.25, 40000.1]}, "a count of days or of seconds"),
        ({"date": "x", "time": [9, 25, 11]}, "Line 3: the hour is '25'"),
        ({"date": "x", "time": [81108, 91108, 91109]}, "a time with no colons"),
        ({"date": "x", "time": [131108, 137108, 1]}, "Line 3: time is '137108'"),
        ({"date": "x", "time": ["25", "9:30", "9"]}, "line 2: the hour is '25'"),
        ({"time": ["081108", "131108", "211108"]}, "hour=False"),
    ],
)
def test_a_number_that_may_not_be_a_time_is_refused(columns, said):
    assert said in refusal(text(**columns))


@pytest.mark.parametrize(
    "name",
    [
        "avg_time",
        "n_hours",
        "meanTime",
        "Total hours",
        "time (avg)",
        "Number of hours",
        "person_hours",
        "num_hr",
        "visitor_time",
        "dwell_time",
        "gps_count",
    ],
)
def test_a_duration_is_not_the_hour(name, capsys):
    assert holds(read(text(**{name: [2, 5, 3]})))
    assert f"Ignored {name!r}" in capsys.readouterr().out
    assert holds(read(text(**{name: HOURS}), hour=name), HOURS)


@pytest.mark.parametrize("name", ["Hour number", "hours", "device_time", "GPS time"])
def test_other_names_still_are(name):
    assert holds(read(text(**{name: HOURS, "avg_time": 2})), HOURS)


def test_a_column_can_be_ignored(capsys):
    assert holds(read(text(time="soon", count="many"), hour=False, people=False))
    assert "Ignored 'time', 'count'" in capsys.readouterr().out


GATE, HALL, PARK = (f"x,{a},{b},{n}" for (a, b), n in zip(PLACES, PEOPLE, strict=True))


@pytest.mark.parametrize("form", [str, lambda s: pd.read_csv(io.StringIO(s))])
@pytest.mark.parametrize(
    ("rows", "count"),
    [
        ([GATE, HALL, PARK, "Grand Total,48.00007,11.00007,49"], "1 row"),
        (["TOTAL:,48.1,11.1,49", GATE, HALL, PARK], "1 row"),
        ([GATE, HALL, PARK, "Total,48.0001,11.0001,50"], "1 row"),
        ([GATE, HALL, PARK, "Yhteensä,48.00007,11.00007,49"], "1 row"),
        ([GATE, HALL, PARK, "All,47.99988,11.00019,49"], "1 row"),
        ([GATE, HALL, "A Total,48,11,42", PARK, "Subtotal,48,11,7"], "2 rows"),
        ([GATE, HALL, PARK, "Total,,,49"], "1 row"),
        ([GATE, HALL, PARK, "Total,144.0002,33.0002,49"], "1 row"),
        ([GATE, HALL, PARK, ",Sum,,49"], "1 row"),
        ([GATE, HALL, PARK, "Total,49"], "1 row"),
        ([",deg,deg,persons", GATE, HALL, PARK], "1 row of units"),
        (["-,[°N WGS84],[°E],1", GATE, HALL, PARK], "1 row of units"),
    ],
)
def test_totals_and_units_are_left_out_aloud(form, rows, count, capsys):
    table = read(form("\n".join(["place,lat,lon,people", *rows])))
    assert holds(table, people=PEOPLE) and table.index.tolist() == [0, 1, 2]
    assert f"Left out {count}" in capsys.readouterr().out


def test_a_total_over_the_hours_is_left_out():
    total = text(hour=HOURS, people=PEOPLE) + "48.0004,11.0007,Total,49"
    assert holds(read(total), HOURS, PEOPLE)


@pytest.mark.parametrize("places", [["Gate", "Hall", "Total"], ["Total"] * 3])
def test_a_place_called_total_is_data(places, capsys):
    assert holds(read(text(place=places, people=PEOPLE)), people=PEOPLE)
    assert "with a total's label" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["Total Fitness", "Total", "TOTAL petrol"])
def test_a_shop_called_total_may_have_as_many_people_as_its_neighbour(name):
    shops = text(place=["Bakery", name, "Station"], people=[12, 12, 7])
    assert holds(read(shops), people=[12, 12, 7])


@pytest.mark.parametrize("name", ["Total Fitness", "Total"])
@pytest.mark.parametrize("slip", ["47.99x6", "479996", "47..9996", ""])
def test_a_mistyped_position_beside_a_total_is_an_error(name, slip):
    shops = text(place=["Bakery", name, "Station"], people=[12, 12, 7])
    assert refusal(shops.replace("47.9996", slip)).startswith("Line 3: lat is")


@pytest.mark.parametrize("span", ["{0}:00-{0}:59", "{0}:00 - {1}:00", "{0}:15–{0}:30"])
def test_an_hour_written_as_a_span(span):
    assert holds(read(text(hour=[span.format(h, h + 1) for h in HOURS])), HOURS)


@pytest.mark.parametrize("span", ["9:00-17:00", "9:30-10:30", "9:59-9:00"])
def test_a_span_over_several_hours_is_refused(span):
    assert f"hour is {span!r}" in refusal(text(hour=span))


@pytest.mark.parametrize("names", ["Y_Lat,X_Lon", "lat (y),lon (x)", "Y lat,X long"])
def test_degrees_named_with_their_axes(names):
    file = text().replace("lat,lon", names)
    assert holds(read(file)) and "metres" not in refusal(file + "4x,11")


def test_a_last_row_that_is_the_sum_by_chance_is_data():
    assert len(read(text(people=PEOPLE) + "48.0009,11.0,49")) == 4
    assert len(read("lat,lon,count\n1,2,1\n1,2,2\n1,2,3\n1,2,6")) == 4


@pytest.mark.parametrize("unit", ["m", "rad"])
def test_other_units_are_not_passed_over(unit):
    assert f"Line 2: lat is {unit!r}" in refusal(f"lat,lon\n{unit},{unit}\n1,2")


@pytest.mark.parametrize("gap", ["NA,NA", ",", "48.1,", "null,11", "#N/A,-", "nan,NaN"])
def test_rows_with_no_position(gap, capsys):
    head, first, *rest = text(hour=HOURS, people=PEOPLE).splitlines()
    file = "\n".join([head, first, f"{gap},9,4", *rest, f"{gap},,2"])
    assert refusal(file).startswith("Line 3") and "skip_missing=True" in refusal(file)
    assert holds(read(file, skip_missing=True), HOURS, PEOPLE)
    assert "Left out 2 rows with no position (line 3, ...)" in capsys.readouterr().out


def test_skip_missing_skips_nothing_else():
    assert "lat is '4x'" in refusal(text() + "4x,11", skip_missing=True)
    assert "1 row with no position" in refusal("lat,lon\nNA,NA", skip_missing=True)


@pytest.mark.parametrize(
    ("columns", "date", "dates"),
    [
        ({"time": ["1/2/24 8:00", "2/2/24 8:00", "1/2/24 9:00"]}, True, "1/2/24"),
        ({"time": [45856.34375, 45857.5, 45856.9]}, True, "2025-07-18"),
        ({"time": [1715001600, 1715101600, 1715001601]}, True, "2024-05-06"),
        ({"hour": 9, "Date": ["6 May 0:00", "7 May", "6 May 9:30"]}, True, "6 May"),
        ({"hour": 9, "date": ["06 05.24", "07 05.24", "06 05.24"]}, True, "06 05.24"),
        ({"hour": 9, "weekday": ["Mon", "Tue", "Mon"]}, "weekday", "Mon"),
    ],
)
def test_dates_are_kept_when_asked_for(columns, date, dates):
    table, plain = read(text(**columns), date=date), read(text(**columns))
    assert (table["date"] == dates).tolist() == [True, False, True]
    assert list(plain) == ["latitude", "longitude", "hour", "people"]
    pd.testing.assert_frame_equal(table.drop(columns="date"), plain)


@pytest.mark.parametrize(
    "dates",
    [
        ["2025-05-14", "2025-05-15", "14/05/2025"],
        ["05/14/2025", "5/15/2025", "5/14/25"],
        ["14 May 2025", "15 May 2025", "May 14, 2025"],
        ["20250514", "20250515", "2025-05-14"],
        ["2025-05-14T08:00:00Z", "2025-05-15T08:00:00Z", "2025-05-14T09:00:00Z"],
        ["20250514T080000", "20250515T080000", "20250514T090000"],
        [1715001600, 1715101600, 1715001601],
        [45856.34375, 45857.5, 45856.9],
        ["Monday 06.05.2024", "Monday 13.05.2024", "Monday 06.05.2024"],
    ],
)
def test_a_day_is_one_day_however_it_is_written(dates):
    first, second, third = read(text(hour=HOURS, date=dates), date=True)["date"]
    assert first == third != second


def test_dates_that_may_be_one_day_or_two_are_refused():
    file = text(hour=HOURS, date=["2025-05-06", "05/06/2025", "2025-05-07"])
    assert "'2025-05-06' and '05/06/2025'" in refusal(file, date=True)
    assert holds(read(file), HOURS)


def test_a_timestamp_beside_the_hour_gives_the_date():
    stamps = [f"2025-05-{14 + n} {hour}:10" for n, hour in enumerate(HOURS)]
    table = read(text(time=stamps, hour=HOURS), hour="hour", date=True)
    assert table["date"].tolist() == ["2025-05-14", "2025-05-15", "2025-05-16"]


@pytest.mark.parametrize("gap", ["", "n/a", "NaN", "NaT", "-", "#VALUE!", "########"])
def test_a_missing_date_is_not_another_day(gap, capsys):
    table = read(text(hour=HOURS, date=["6 May", gap, "6 May"]), date=True)
    assert table["date"].tolist() == ["6 May", "", "6 May"]
    assert "dates" not in capsys.readouterr().out


TIMES = pd.to_datetime(STAMPS)
FRAMES = {
    "plain": frame(hour=HOURS, people=PEOPLE),
    "datetimes": frame(time=TIMES, people=PEOPLE),
    "a time zone": frame(time=TIMES.tz_localize("+09:00"), people=PEOPLE),
    "times of day": frame(time=TIMES.time, people=PEOPLE),
    "a time index": frame(people=PEOPLE).set_index(TIMES),
    "a named time index": frame(people=PEOPLE).set_index(TIMES.rename("seen")),
    "periods": frame(people=PEOPLE).set_index(TIMES.to_period("min")),
    "an index of dates": frame(hour=HOURS, people=PEOPLE).set_index(TIMES.normalize()),
    "index and column": frame(time=TIMES, count=PEOPLE).set_index("time", drop=False),
    "grouped": frame(hour=HOURS, people=PEOPLE).set_index(["hour", "lat", "lon"]),
    "nullable": frame(hour=HOURS, people=PEOPLE).convert_dtypes(),
    "categories": frame(hour=HOURS, people=PEOPLE).astype("category"),
    "text": frame(hour=HOURS, people=PEOPLE).astype(str),
    "odd extras": frame(hour=HOURS, people=PEOPLE, a=[[1, 2], None, {}], b=pd.NaT),
    "a shuffled index": frame(hour=HOURS, people=PEOPLE).set_axis([7, 7, 2]),
}


@pytest.mark.parametrize("kind", FRAMES)
def test_a_frame_reads_as_the_file_does(kind):
    before = FRAMES[kind].copy()
    expected = read(text(hour=HOURS, people=PEOPLE))
    pd.testing.assert_frame_equal(read(FRAMES[kind]), expected, check_exact=True)
    pd.testing.assert_frame_equal(FRAMES[kind], before)


def test_a_frame_gets_the_same_keywords_and_notes(capsys):
    odd = frame(Seen=TIMES + pd.to_timedelta([0, 1, 2], "D"), n=[1.125, 2, 3], x=0)
    table = read(odd, hour="seen", people="n", date=True)
    notes = capsys.readouterr().out.splitlines()
    again = read(odd.to_csv(index=False), hour="seen", people="n", date=True)
    pd.testing.assert_frame_equal(table, again)
    assert notes[0] == "Read 3 rows from the frame." and "3 dates" in notes[-1]
    assert set(notes[1:]) <= set(capsys.readouterr().out.splitlines())
    pd.testing.assert_frame_equal(read(table, date=True), table)
    assert holds(read(FRAMES["a time index"], hour=False), people=PEOPLE)
    assert read(FRAMES["an index of dates"], date=True)["date"][0] == "2025-07-18"


@pytest.mark.parametrize(
    ("source", "said"),
    [
        (frame(lat=[1, np.nan, 2]), "Row iloc[1]: lat is empty"),
        (frame(lat=[1, None, 2], lon=[1, None, 2]).convert_dtypes(), "skip_missing"),
        (frame(lat=[1, 2, np.inf]), "Row iloc[2]: lat is 'inf'"),
        (frame(people=[1, -2, 3]), "Row iloc[1]: people is '-2'"),
        (frame(time=[TIMES[0], pd.NaT, TIMES[0]]), "time is empty"),
        (frame(time=pd.to_timedelta(HOURS, "h")), "hour=False"),
        (frame(time=TIMES, hour=HOURS), "each could be the hour"),
        (frame()[:0], "Nothing follows"),
        (pd.DataFrame(), "No column is called 'latitude'"),
        (pd.DataFrame(PLACES), "The frame has '0', '1'"),
    ],
)
def test_a_frame_gets_the_same_checks(source, said):
    assert said in refusal(source)


def each(template):
    rows = zip(PLACES, STAMPS, PEOPLE, strict=True)
    return "".join(template.format(y=y, x=x, t=t, n=n) for (y, x), t, n in rows)


FEATURES = [
    {
        "type": "Feature",
        "properties": {"time": stamp, "count": count, "lat": y},
        "geometry": {"type": "Point", "coordinates": [x, y, 500]},
    }
    for (y, x), stamp, count in zip(PLACES, STAMPS, PEOPLE, strict=True)
] + [{"type": "Feature", "properties": None, "geometry": None}]
GEOJSON = {"type": "FeatureCollection", "features": FEATURES}
GPX = '<?xml version="1.0"?>\n<gpx xmlns="http://www.topografix.com/GPX/1/1">{}</gpx>'
KML = '<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="gx">\n{}</kml>'
MARK = "<Placemark>{}</Placemark>"
BOTH = HOURS, PEOPLE
OTHER_FORMATS = [
    ("GeoJSON", json.dumps(GEOJSON), BOTH),
    ("GeoJSON", json.dumps(GEOJSON, indent=2), BOTH),
    (
        "GPX",
        GPX.format(each('<trkpt lat="{y}" lon="{x}"><time>{t}Z</time></trkpt>\n')),
        [HOURS],
    ),
    ("GPX", GPX.format(each('<wpt lon="{x}" lat="{y}"/>')), []),
    (
        "KML",
        KML.format(
            each(
                MARK.format(
                    "<TimeStamp><when>{t}</when></TimeStamp>"
                    "<Point><coordinates>\n{x},{y},0 </coordinates></Point>"
                )
            )
        ),
        [HOURS],
    ),
    (
        "KML",
        KML.format(MARK.format(each("<when>{t}</when><gx:coord>{x} {y} 0</gx:coord>"))),
        [HOURS],
    ),
    ("JSON", frame(time=STAMPS, count=PEOPLE).to_json(orient="records"), BOTH),
    ("WKT", each("POINT ({x} {y})\n"), []),
    ("WKT", f"MULTIPOINT ({each('({x} {y}), ')[:-2]})", []),
    ("WKT", "time,count,WKT\n" + each('{t},{n},"POINT({x} {y})"\n'), BOTH),
    ("WKT", "geom;count;time\n" + each("Point Z ({x} {y} 9);{n};{t}\n"), BOTH),
    ("no heading", each("{y},{x}\n"), []),
    ("no heading", each("{t};Gate;{y};{x}\n").replace(".", ","), []),
]


def follow(message, **names):
    """Run the lines in a refusal, as its reader would."""
    exec(textwrap.dedent(message.partition("\n\n")[2]), names)
    return read_positions(names["frame"])


@pytest.mark.parametrize(("kind", "content", "expected"), OTHER_FORMATS)
def test_the_lines_that_convert_another_format(kind, content, expected, tmp_path):
    (path := tmp_path / "Ann's site.txt").write_text(content)
    message = refusal(path)
    assert kind in message and 'latitude="' not in message
    assert holds(follow(message), *expected)


def test_a_frame_of_wkt():
    shapes = pd.DataFrame({"geometry": each("POINT ({x} {y})\n").splitlines()})
    assert holds(follow(refusal(shapes), frame=shapes))


@pytest.mark.parametrize(
    "pair", [("x", "y"), ("east_m", "north_m"), ("Pos X", "Pos Y")]
)
@pytest.mark.parametrize("scale", [1, 10])
@pytest.mark.parametrize("named", [False, True])
def test_metres_are_not_degrees(pair, scale, named, tmp_path):
    metres = scale * np.array([[52.25, 44], [15, -44], [-52, 22]])
    path, style = tmp_path / "a.csv", {"sep": ";", "decimal": ","} if scale > 1 else {}
    pd.DataFrame(metres, columns=pair).to_csv(path, index=False, **style)
    names = {"longitude": pair[0], "latitude": pair[1]} if named else {}
    table = follow(refusal(path, **names), mast=(60, 11))
    expected = [60, 11] + metres[:, ::-1] * [1, 2] * np.degrees(1 / 6_371_000)
    np.testing.assert_allclose(table.iloc[:, :2], expected, rtol=0, atol=1e-8)


def fixes(metres, seconds=60):
    times = pd.Timestamp("2025-07-18") + pd.to_timedelta(seconds, "s")
    spots = [48, 11] + metres / 1e5
    return pd.DataFrame({"time": times, "lat": spots[:, 0], "lon": spots[:, 1]})


def samples(seed):
    rng, minutes = np.random.default_rng(seed), 60 * np.arange(720)
    noise = rng.normal(size=(720, 2))
    walk = fixes(3 * noise.cumsum(axis=0), minutes)
    stays = rng.uniform(-80, 80, (12, 2)).repeat(60, axis=0)
    brisk = 70 * np.c_[np.cos(minutes / 70), np.sin(minutes / 70)]
    crowd = fixes(40 * noise, rng.uniform(0, 86_400, 720))
    tracks = [
        walk,
        walk.sample(frac=1, random_state=seed),
        walk.assign(time=walk["time"].dt.hour),
        walk.assign(people=1).drop(columns="time"),
        fixes(stays + 3 * noise, minutes),
        fixes(brisk + noise, minutes),
        pd.concat([walk, fixes(brisk, minutes)]),
    ]
    crowds = [
        crowd,
        crowd[:40],
        crowd.sort_values("lat"),
        fixes(40 * noise, minutes),
        fixes(stays + 3 * noise, minutes // 3600 * 3600),
        fixes(stays + 15 * noise, minutes),
        walk.assign(people=rng.integers(1, 50, 720)),
    ]
    return tracks, crowds


@pytest.mark.parametrize("seed", range(3))
def test_a_track_is_told_from_a_crowd(seed, capsys):
    for expected, tables in zip([True, False], samples(seed), strict=True):
        assert [read(t).attrs["track"] for t in tables] == [expected] * len(tables)
        assert ("one device's track" in capsys.readouterr().out) == expected
