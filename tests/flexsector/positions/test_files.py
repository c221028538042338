"""Files as people save them."""

import datetime
import importlib
import io
import re
import sys
import tracemalloc
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import flexsector as fs

pd = pytest.importorskip("pandas")

from flexsector.positions import (  # noqa: E402
    _rows,  # noqa: E402
    hourly_layouts,
    read_positions,
)

HEADING = "latitude,longitude,hour,people\n"
CLEAN = HEADING + "-33.9004,18.4007,8,2\n-33.8996,18.4002,8,1375\n-33.9,18.3993,17,60\n"
ROWS = [
    [-33.9004, 18.4007, 8, 2],
    [-33.8996, 18.4002, 8, 1375],
    [-33.9, 18.3993, 17, 60],
]
CONTINENTAL = CLEAN.replace(",", ";").replace(".", ",")


def read(text, **names):
    return read_positions(io.StringIO(text), **names)


def refusal(text, **names):
    with pytest.raises(ValueError) as caught:
        read(text, **names)
    return str(caught.value)


def with_column(name, value, text=CLEAN):
    heading, *rows = text.splitlines()
    return "\n".join([f"{heading},{name}", *(f"{row},{value}" for row in rows)]) + "\n"


def column(name, values, separator="\t", place="1.5"):
    rows = [("lat", "lon", name), *((place, place, value) for value in values)]
    return "\n".join(map(separator.join, rows))


def workbook(path, **sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


SAVED_AS = {
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "decimal commas": CONTINENTAL,
    "quoted decimal commas": re.sub("[^;\n]+", r'"\g<0>"', CONTINENTAL).replace(
        ";", ","
    ),
    "thousands commas": CLEAN.replace("1375", '"1,375"'),
    "thousands points": CONTINENTAL.replace("1375", "1.375"),
    "thousands points and decimals": CONTINENTAL.replace("1375", "1.375,00"),
    "thousands spaces": CONTINENTAL.replace("1375", "1\u202f375"),
    "thousands apostrophes": CLEAN.replace("1375", "1'375"),
    "exponents": CLEAN.replace("1375", "1.375E+03").replace("18.4007", "1.84007e1"),
    "true minus signs": CLEAN.replace("-", "−"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "titles": 'Latitude survey; "draft", by hand\nsep=,\n\n' + CLEAN,
    "blank rows": CLEAN.replace("\n", "\n\n , ,,\n"),
    "stray spaces": CLEAN.replace(",", " ,\xa0 "),
    "spaces round quotes": re.sub("[^,\n]+", r' "\g<0>" ', CLEAN),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "trailing separators on data": HEADING + CLEAN[len(HEADING) :].replace("\n", ",\n"),
    "a column with no name": re.sub("(?m)^-", "7,-", "," + CLEAN),
    "hemispheres": re.sub(r"-(.*?),(.*?),", r"\1° S,\2e,", CLEAN),
    "upper case": CLEAN.upper(),
    "reversed": "\n".join(",".join(r.split(",")[::-1]) for r in CLEAN.splitlines()),
    "quoted line breaks": with_column("note", '"Hall 2, east door,\nlevel 1.5"'),
    **{
        names: CLEAN.replace(HEADING, names + "\n")
        for names in [
            "lat,lon,time,count",
            "Lat,Lng,TimeStamp,Users",
            "Device Latitude,Device Longitude,Time,Client Count",
            "LAT,LONG,Date/Time,Number of people",
            "Latitude (°),Longitude [deg],hour_of_day,mean_count",
            "decimalLatitude,lon_WGS84,DateTime,People Count",
        ]
    },
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_a_file_reads_as_the_clean_one_does(way):
    assert SAVED_AS[way] != CLEAN
    pd.testing.assert_frame_equal(read(SAVED_AS[way]), read(CLEAN), check_exact=True)


def test_the_clean_file(tmp_path, capsys):
    (tmp_path / "site.csv").write_text(CLEAN)
    table = read_positions(str(tmp_path / "site.csv"))
    assert list(table) == ["latitude", "longitude", "hour", "people"]
    assert table.to_numpy().tolist() == ROWS
    assert table["hour"].dtype == np.int64
    assert "Assumed" not in capsys.readouterr().out


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((e, "Größe") for e in ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"]),
        *((e, "Größe") for e in ["utf-16-le", "utf-16-be", "cp850", "mac_roman"]),
        ("utf-16-le", "size"),
        ("cp1250", "Ilość"),
        ("cp1251", "Люди"),
        ("cp932", "人数"),
        ("gbk", "人数"),
    ],
)
def test_encodings(tmp_path, encoding, name):
    (tmp_path / "a.txt").write_bytes(CLEAN.replace("people", name).encode(encoding))
    assert read_positions(tmp_path / "a.txt", people=name).to_numpy().tolist() == ROWS


def test_a_refusal_spells_the_heading_in_the_likeliest_code_page():
    text = "Breitengrad;Längengrad\n1,5;2,5"
    with pytest.raises(ValueError, match="'Längengrad'"):
        read_positions(io.BytesIO(text.encode("cp1252")))


def test_a_legacy_byte_far_down_the_file():
    text = column("count", ["1"] * 3000 + ["1\xa0375"])
    assert read_positions(io.BytesIO(text.encode("cp1252")))["people"].iloc[-1] == 1375


HOURS = {
    0: ["0", "12 am", "12:59 AM", "24", "24:00", "2024-05-06 00:00:00"],
    9: ["9", "09", "9.0", "9,75", "9:59", "09:59:59.9", "9am", "9h30", "9:30 Uhr"],
    12: ["12", "12 PM", "12:01 p.m.", "6/5/24 12:30:00 PM"],
    13: [
        *["13:20", "1:20\u202fPM", "1 pm", "13:20 PM", "06.05.2024 13:20"],
        *["2024-05-06T13:20:00.000Z", "2024-05-06T13:20+05:30", "6/5/2024, 1:20 PM"],
        *["2024-05-06 13:20:00 -0400", "May 6, 2024 1 PM", "06-May-24 13:20 CEST"],
        *["Mon, 06 May 2024 13:20:00 GMT", "1715001600", "1715001600000"],
        *["2025.07.18_13.11.08", "2025-07-18_13-11-08", "2025:07:18 13:11:08"],
        *["20250718131108", "20250718T131108Z", "20250718_1311", "18.7.2025 13.11"],
        *["18.07.2025 1.11.08 PM", "2025-07-18 13.11.08.250", "20250718 13:11"],
    ],
}


@pytest.mark.parametrize("hour", HOURS)
def test_the_hour_is_taken_as_written(hour):
    hours = read(column("time", HOURS[hour]))["hour"]
    assert hours.tolist() == [hour] * len(HOURS[hour])


@pytest.mark.parametrize(
    "value",
    [
        *["25", "24:30", "24.5", "-1", "0015", "9:75", "13:00 AM", "noon", "9-17"],
        *["9:00-17:00", "2024-05-06", "06.05.24", "6 May 2024", "PM 1:20", "45418.4"],
        *[
            "2024/5/6 下午 1:20",
            "20250718",
            "2025.07.18_25.11.08",
            "08.11.08",
            "081108",
        ],
    ],
)
def test_what_is_not_an_hour(value):
    assert f"Line 3: time is {value!r}: write" in refusal(column("time", ["9", value]))


@pytest.mark.parametrize(
    "heading", ["lat,N/S,lon,E/W,time,AM/PM", "lat,GPSLatitudeRef,lon,ew,hour,am_pm"]
)
def test_a_value_is_completed_by_its_companion_column(heading, capsys):
    table = read(f"{heading}\n33.9,S,70.6,W,1:20,PM\n1.5,N,2.5,E,12:05,AM\n-1,S,2,,9,")
    expected = [[-33.9, -70.6, 13, 1], [1.5, 2.5, 0, 1], [-1, 2, 9, 1]]
    assert table.to_numpy().tolist() == expected
    said = capsys.readouterr().out
    assert "with latitude" in said and "Ignored" not in said and "No hour" not in said
    assert re.match(r"Line 2: lat with \S+ is '1 7'", refusal(f"{heading}\n1,7,2,E,9,"))


def test_fractions_of_a_day_are_not_hour_zero():
    message = refusal(column("time", ["0", "0.375", "0.55"]))
    assert "Line 3" in message and "'0.375'" in message


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Title\n\n" + CLEAN, "Read 3 rows, under the heading on line 3"),
        (column("Count", ["1"]), "'lat' as latitude, 'lon' as longitude, 'Count' as"),
        (column("Count", ["1"]), "Assumed hour 0"),
        (column("sat_count", ["7"]), "Assumed one person a row"),
        (column("sat_count", ["7"]), "Ignored 'sat_count'"),
        (column("hour", ["1", "24"]), "Hour 24 (line 3) was read as hour 0"),
        (column("time", ["2024-05-06 9:00", "2024-05-07 9:00"]), "on 2 dates"),
        ("date,hour,lat,lon\n6 May,9,1,2\n7 May,9,1,3\n7 May,9,1,4", "on 2 dates"),
        (column("time", ["11:00", "12:00", "1:00"]), "No hour is later than 12"),
        (column("time", ["2024-05-06 00:00:00"]), "holds only dates"),
        (CLEAN + CLEAN[len(HEADING) :], "again in 3 rows"),
        (column("time", ["2024-05-06T09:00Z"]), "no change of time zone"),
        (column("time", ["1715001600"]), "hours are UTC"),
        (column("count", ["3", "1.250"]), "'1.250' (line 3) was read as 1.25,"),
        (column("count", ["3", "1,250"]), "'1,250' (line 3) was read as 1250,"),
        (with_column("day", "Mon", CLEAN + CLEAN[len(HEADING) :]), "again in 3 rows"),
    ],
)
def test_what_was_done_is_said(text, said, capsys):
    read(text)
    assert said in capsys.readouterr().out


@pytest.mark.parametrize(
    ("place", "separator", "values", "expected"),
    [
        ("1.5", "\t", ["1.001", "1,001"], [1.001, 1001]),
        ("1,5", ";", ["1.001", "1,001"], [1001, 1.001]),
        ("1.5", ";", ["1,250"], [1250]),
        ("1.5", ";", ["1.250", "0.125"], [1.25, 0.125]),
        ("1.5", ";", ["1.250", "2,5"], [1250, 2.5]),
        ("1", "\t", ["1,250", "1,250,000"], [1250, 1_250_000]),
    ],
)
def test_a_doubtful_count_follows_the_evidence(place, separator, values, expected):
    assert (
        read(column("count", values, separator, place))["people"].tolist() == expected
    )


@pytest.mark.parametrize(
    ("place", "separator", "other"),
    [("1", "\t", ["3", "4"]), ("1.5", ";", ["3", "4"]), ("1.5", "\t", ["2.5", "2,5"])],
)
def test_a_doubtful_count_with_no_evidence_is_refused(place, separator, other):
    message = refusal(column("count", [*other, "1.250"], separator, place))
    assert "Line 4: people is '1.250', which could be 1.25 or 1250" in message


@settings(deadline=None)
@given(st.lists(st.integers(0, 10**9), min_size=1), st.integers(0, 4), st.booleans())
def test_formatted_counts_come_back(thousandths, decimals, continental):
    written = [f"{count / 1000:,.{decimals}f}" for count in thousandths]
    text = column("count", written)
    table = read(text.translate(str.maketrans(".,", ",.")) if continental else text)
    assert table["people"].tolist() == [float(w.replace(",", "")) for w in written]


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (",18.4,8,2,x", "latitude is empty"),
        ("nan,18.4,8,2,x", "latitude is 'nan'"),
        ("3_3,18.4,8,2,x", "latitude is '3_3'"),
        ("33°54' S,18.4,8,2,x", "write decimal degrees"),
        ("-33.9 N,18.4,8,2,x", "latitude is '-33.9 N'"),
        ("33.9 E,18.4,8,2,x", "latitude is '33.9 E'"),
        ("144.9,-37.8,8,2,x", "not swapped"),
        ("-33.9,18.400.7,8,2,x", "longitude is '18.400.7'"),
        ("-33.9,18.4,,2,x", "hour is empty"),
        ("-33.9,18.4,8,,x", "people is empty"),
        ("-33.9,18.4,8,-2,x", "people is '-2'"),
        ("-33.9,18.4,8,1e999,x", "people is '1e999'"),
        ("-33.9,18.4,8,12 34,x", "people is '12 34'"),
        ("Gate,18.4,8,1437,", "If the line holds a total"),
        ("-33.9,18.4,8,2", "under 5 headings"),
        ("-33.9,18.4,8,1,375,x", "'1', '375', 'x'] under 5 headings"),
        ("-33.9,18.4,8,1,375,", "'1', '375', ''] under 5 headings"),
        ('-33.9,18.4,8,2,"open', "quotation mark"),
        ('-33.9,18.4,8,2,"open\n-33.9,18.4,8,2,shut"', "quotation mark"),
        pytest.param("-33.9,18.4,8,2," + "x" * 200_000, "endless", id="endless"),
    ],
)
@pytest.mark.parametrize("line", [4, 7])
def test_a_bad_row_is_reported_at_the_files_own_line(row, said, line):
    above = '-33.9,18.4,8,2,"two\nlines"\n\n' if line == 7 else ""
    text = f"Title\n\n{HEADING.strip()},note\n{above}{row}\n-33.9,18.4,8,2,x\n"
    message = refusal(text)
    assert re.match(rf"Line {line}\b", message) and said in message


def test_keywords_name_the_columns():
    text = with_column("count", "9", CLEAN.replace(HEADING, "Y,X,Seen,Devices\n"))
    table = read(text, latitude="Y", longitude="x", hour="Seen", people="Devices")
    assert table.to_numpy().tolist() == ROWS
    crossed = read(CLEAN, latitude="longitude", longitude="latitude")
    assert crossed["latitude"].tolist() == [row[1] for row in ROWS]


def test_two_candidates_need_a_choice():
    text = with_column("Timestamp", "11:00")
    assert "'hour', 'Timestamp', and each could be the hour" in refusal(text)
    assert read(text, hour="timestamp")["hour"].tolist() == [11] * 3
    assert "rename" in refusal(with_column("hour", "1"), hour="hour")


@pytest.mark.parametrize(
    ("text", "names", "said"),
    [
        ("", {}, "empty"),
        ("\x1f\x8b\x08\x00,\x00\x01", {}, "not a table"),
        (HEADING, {}, "Nothing follows the heading on line 1"),
        ("Title\nY;X\n1,5;2,5", {}, "Line 2 has 'Y', 'X': name the right one"),
        ("lat,east\n1,2", {}, "No column is called 'longitude'"),
        (CLEAN, {"people": "Devices"}, "No column is called 'Devices'"),
        (CLEAN, {"hour": "hour", "people": "hour"}, "in use already"),
    ],
)
def test_a_file_with_no_usable_table(text, names, said):
    assert said in refusal(text, **names)


def test_bad_arguments(tmp_path):
    with pytest.raises(FileNotFoundError, match="site.csv.*no such file"):
        read_positions(tmp_path / "site.csv")
    with pytest.raises(TypeError, match="source is 3"):
        read_positions(3)
    with pytest.raises(TypeError, match="people is 3"):
        read(CLEAN, people=3)
    for name, value in ("hour", True), ("latitude", False), ("skip_missing", "yes"):
        with pytest.raises(TypeError, match=f"{name} is {value!r}"):
            read(CLEAN, **{name: value})


def test_a_workbook(tmp_path, capsys):
    path = workbook(
        tmp_path / "site.xlsx",
        Notes=[["Read me"]],
        Data=[
            ["Survey"],
            [],
            [None, "Lat", "Lon", "Time", "Count", "Note"],
            [None, -33.9, 18.4, datetime.time(8, 59), 1375],
            [],
            [None, "-33,9", "18,4", datetime.datetime(2024, 5, 6, 17, 5), 1.125, "", 7],
        ],
    )
    expected = [[-33.9, 18.4, 8, 1375], [-33.9, 18.4, 17, 1.125]]
    assert read_positions(path).to_numpy().tolist() == expected
    assert "line 3 of the sheet 'Data'" in capsys.readouterr().out


def test_bad_workbooks(tmp_path):
    path, rows = tmp_path / "site.xlsx", [["lat", "lon"], [1, 2]]
    with pytest.raises(ValueError, match="Line 4: lon is empty"):
        read_positions(workbook(path, A=[*rows, [], [3]]))
    with pytest.raises(ValueError, match=r"sheets \['A', 'B'\] all hold"):
        read_positions(workbook(path, A=rows, B=rows))
    with pytest.raises(ValueError, match="not a sound .xlsx"):
        read_positions(io.BytesIO(path.read_bytes()[:500]))


def test_a_workbook_that_understates_its_size_is_read_whole(tmp_path):
    path = workbook(tmp_path / "a.xlsx", A=[["lat", "lon"], [1, 2], [3, 4]])
    copy = io.BytesIO()
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(copy, "w") as new:
        assert b"A1:B3" in old.read("xl/worksheets/sheet1.xml")
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"A1:B3", b"A1:B2"))
    assert len(read_positions(io.BytesIO(copy.getvalue()))) == 2


def test_the_size_limit(tmp_path, monkeypatch):
    assert f"{_rows.MAX_BYTES // 10**6} MB" in read_positions.__doc__
    monkeypatch.setattr(_rows, "MAX_BYTES", 20_000)
    (tmp_path / "big.csv").write_text(CLEAN + "\n" * 20_000)
    with pytest.raises(ValueError, match="the limit is 0.02 MB"):
        read_positions(tmp_path / "big.csv")
    assert "the limit is" in refusal(CLEAN + "\n" * 20_000)
    path = workbook(tmp_path / "big.xlsx", A=[["lat", "lon"], *[[1, 2]] * 500])
    assert path.stat().st_size < 20_000
    with pytest.raises(ValueError, match="once unzipped"):
        read_positions(path)


def test_memory_is_a_few_numbers_a_row(tmp_path):
    """A reader that kept its rows as text would exceed the allowance."""
    rows = 10_000
    lines = (f"48.{i:07d},11.0,{i % 24},{'text ' * 40}\n" for i in range(rows))
    (tmp_path / "a.csv").write_text("lat,lon,hour,note\n" + "".join(lines))
    hourly_layouts(read(CLEAN), fs.Cell(), mast=(-33.9, 18.4))  # pandas' late imports
    tracemalloc.start()
    try:
        table = read_positions(tmp_path / "a.csv")
        hourly_layouts(table, fs.Cell(), mast=(48, 11.0001), reach_m=500)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 400 * rows


def test_missing_extras_are_named(tmp_path, monkeypatch):
    path = workbook(tmp_path / "a.xlsx", A=[["lat", "lon"], [1, 2]])
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ImportError, match="pip install openpyxl"):
        read_positions(path)
    assert len(read(CLEAN)) == 3
    monkeypatch.setitem(sys.modules, "pandas", None)
    monkeypatch.delitem(sys.modules, "flexsector.positions")
    with pytest.raises(ImportError, match="pip install pandas"):
        importlib.import_module("flexsector.positions")
