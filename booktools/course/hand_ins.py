"""Find what students handed in, and say whose it is and for which week.

Nothing here is trusted. A zip is read in memory, and its names never become paths.
"""

import ast
import json
import re
import unicodedata
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from nbformat import v4

from ..chapters.notebooks import Cell, Notebook

FILE_MB, ZIP_MB = 50, 1000  # when unpacked
_LITTER = re.compile(r"(^|/)(\.[^./]|__MACOSX/|__pycache__/|Thumbs\.db|desktop\.ini)")


@dataclass
class HandIn:
    file: str  # within submitted/
    week: str = ""
    student: str = ""
    typed_id: str = ""
    folder: Path | None = None  # if it was filed as ID/WEEK/WEEK.ipynb
    cells: list[Cell] = field(default_factory=list)
    fault: str = ""  # why it has no score
    doubts: list[str] = field(default_factory=list)  # why its score needs a look


def plain(student: str) -> str:
    """Return what all spellings of an id have in common."""
    return unicodedata.normalize("NFC", student).strip().lower()


def collect(submitted: Path, sources: dict[str, Notebook]) -> list[HandIn]:
    hand_ins = []
    for name, content in _files(submitted):
        one = HandIn(name)
        filed = re.fullmatch(r"([^/]+)/([^/]+)/([^/]+)", name)
        if filed and filed[2] in sources and filed[3].startswith(filed[2]):
            one.student, one.week = filed[1], filed[2]
            one.folder = submitted / one.student / one.week
        one.fault = (
            content if isinstance(content, str) else _read(one, content, sources)
        )
        if not one.student.isprintable() or len(one.student.encode()) > 80:
            one.student, one.fault = "", "its id is too long, or is not plain text"
        hand_ins.append(one)
    # Other files may lie beside a filed notebook, such as nbgrader's timestamp.txt.
    folders = {one.folder for one in hand_ins if one.file.endswith(".ipynb")}
    hand_ins = [
        one
        for one in hand_ins
        if one.cells
        or one.file.endswith((".ipynb", ".zip"))
        or folders.isdisjoint((submitted / one.file).parents)
    ]
    counts = Counter((one.week, plain(one.student)) for one in hand_ins)
    for one in hand_ins:
        if one.student and counts[one.week, plain(one.student)] > 1:
            one.fault = "several hand-ins have this id; keep one"
    return hand_ins


def _files(submitted: Path) -> Iterator[tuple[str, bytes | str]]:
    """Yield each file's name, with its content or the reason why it has none."""
    for path in sorted(submitted.rglob("*")):
        name = path.relative_to(submitted).as_posix()
        if (path.is_dir() and not path.is_symlink()) or _LITTER.search(name):
            continue
        try:
            if path.suffix.lower() == ".zip":
                yield from [(f"{name}/{n}", content) for n, content in _members(path)]
            else:
                with path.open("rb") as file:
                    yield name, file.read(FILE_MB * 10**6 + 1)
        except Exception as error:  # each kind of damage raises its own
            yield name, f"it cannot be opened ({error})"


def _members(path: Path) -> Iterator[tuple[str, bytes]]:
    with zipfile.ZipFile(path) as archive:
        if sum(member.file_size for member in archive.infolist()) > ZIP_MB * 10**6:
            raise ValueError(f"it would unpack to over {ZIP_MB} MB")
        for member in archive.infolist():
            name = member.filename
            with suppress(UnicodeError):  # some tools write UTF-8 without saying so
                name = name.encode("cp437").decode()
            # Python puts no bound on what the other methods unpack at a time.
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError("its compression is unusual, so unpack it yourself")
            if not member.is_dir() and not _LITTER.search(name):
                with archive.open(member) as file:
                    yield name, file.read(min(member.file_size, FILE_MB * 10**6) + 1)


def _read(one: HandIn, content: bytes, sources: dict[str, Notebook]) -> str:
    """Fill in a hand-in from its notebook, and return its fault if it has one."""
    if len(content) > FILE_MB * 10**6:
        return f"it is over {FILE_MB} MB; clear its outputs"
    try:
        one.cells = [_bare(cell) for cell in json.loads(content)["cells"]]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return "it is not a notebook, or is damaged"
    code = "\n".join(cell.source for cell in one.cells if cell.cell_type == "code")
    for typed in re.findall(r"^student_id *=(.*)", code, re.M):
        with suppress(ValueError, TypeError, SyntaxError, MemoryError, RecursionError):
            value = ast.literal_eval(typed.strip())
            one.typed_id = str(value).strip() if isinstance(value, str | int) else ""
    one.student = one.student or one.typed_id

    theirs = _texts(one.cells)
    ours = {week: _texts(source.cells) for week, source in sources.items()}
    week = max(ours, key=lambda week: len(ours[week] & theirs))
    if not ours[week] & theirs:
        return "it is not one of this course's assignments"
    one.week = one.week or week
    if one.week != week:
        return f"it is the notebook of {week}; move it"
    if not one.student:
        return "it has no id; type the student's into it"
    if one.typed_id and plain(one.typed_id) != plain(one.student):
        return f"the id typed in it is {one.typed_id}; correct that or the folder"
    if not one.typed_id:
        one.doubts.append("no id is typed in it, so the folder's was used")
    if not ours[week] <= theirs:
        one.doubts.append("its questions differ from those in source/")
    return ""


def _bare(cell: Cell) -> Cell:
    """Return a cell's kind, text and name, without its outputs and other metadata."""
    name = cell.get("metadata", {}).get("nbgrader", {}).get("grade_id", cell.get("id"))
    metadata = {"nbgrader": {"grade_id": str(name)}}
    text = "".join(cell["source"]).encode(errors="replace").decode()
    if cell["cell_type"] == "code":
        return v4.new_code_cell(text, metadata=metadata)
    return v4.new_markdown_cell(text, metadata=metadata)


def _texts(cells: list[Cell]) -> set[str]:
    """Return the questions, by which a notebook is known whatever it is called."""
    return {
        " ".join(cell.source.split())
        for cell in cells
        if cell.cell_type == "markdown"
        and re.match("# |### (Exerc|Quest)", cell.source)
    }
