"""Chapter 11 gives no verdict that a reader's data cannot bear."""

import nbformat
import numpy as np
import pandas as pd

from booktools import BOOK, reader
from booktools.chapters import execute, notebooks


def save(folder, east, north, hours):
    times = pd.Timestamp("2025-07-18") + pd.to_timedelta(hours, "h")
    places = {"lat": 48 + north / 111_195, "lon": 11 + east / 74_404}
    pd.DataFrame({"time": times, **places}).to_csv(folder / "site.csv", index=False)


def summary_of(folder, file, then=""):
    """Run the chapter as far as its summary, and return that."""
    notebook = notebooks.read(BOOK / "11-your-own-cell.ipynb")
    small = "fs.Cell(antennas=12, outage=0.05)"  # which is quick to plan
    reader.change_settings(notebook, {"file": file, "cell": small})
    [last] = (c for c in notebook.cells if c.source.startswith("# Write the summary"))
    notebook.cells = notebook.cells[: notebook.cells.index(last) + 1]
    notebook.cells.append(nbformat.v4.new_code_cell(then))
    execute.run(notebook, folder)
    return last.outputs[0].data["text/markdown"]


def test_one_phone_gets_no_verdict(tmp_path):
    hours = np.arange(8, 14, 1 / 60)
    save(tmp_path, 60 * np.cos(hours), 60 * np.sin(hours), hours)
    summary = summary_of(tmp_path, '"site.csv"')
    assert "**No verdict:** this looks like one device's track" in summary
    assert "pays" not in summary


def test_crowds_that_differ_by_the_day_are_found_out(tmp_path):
    """Held-out people would confirm the gain, since each crowd is large."""
    rng = np.random.default_rng(5)
    starts = (24 * np.arange(3)[:, None] + [7, 8, 16, 17]).ravel()
    spots = 60 * np.exp(2j * np.pi * rng.random(starts.size)).repeat(300)
    spots += rng.normal(0, rng.choice([12, 45], spots.size), (2, spots.size)).T @ [
        1,
        1j,
    ]
    save(tmp_path, spots.real, spots.imag, starts.repeat(300) + rng.random(spots.size))
    summary = summary_of(
        tmp_path,
        'pd.read_csv("site.csv", index_col="time", parse_dates=True)',
        then="drawn = np.isfinite(panels[0].lines[0].get_ydata())\n"
        "assert drawn.tolist() == [True] * 2 + [False] * 7 + [True] * 2\n"
        "assert max(gain.values()) > worthwhile",
    )
    assert "on days held out" in summary and "was a **loss** of" in summary
    assert "| pays" not in summary and "cannot tell" in summary


def test_rows_with_no_date_are_not_a_day_to_hold_out(tmp_path):
    rng = np.random.default_rng(0)
    places = rng.normal([48, 11], 3e-4, (900, 2))
    table = pd.DataFrame(places, columns=["lat", "lon"]).assign(
        hour=rng.choice([8, 12, 16], 900), date=rng.choice(["6 May", "n/a"], 900)
    )
    table.to_csv(tmp_path / "site.csv", index=False)
    assert "People were held out, not days" in summary_of(tmp_path, '"site.csv"')
