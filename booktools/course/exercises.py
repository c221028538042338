"""Read the module's weeks, and lift the exercises out of their chapters."""

import ast
import re
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

from .. import BOOK
from ..chapters import notebooks
from ..chapters.notebooks import SOLUTION, Cell

_HEADING = re.compile(r"^### Exercise (\d+\.\d+): (.+)$", re.M)


@dataclass(frozen=True)
class Week:
    name: str
    title: str
    chapters: list[int]
    exercises: list[str]
    questions: list[str]
    equations: list[str] = field(default_factory=list)

    @property
    def heading(self) -> str:
        return f"{self.name.replace('-', ' ').capitalize()}: {self.title}"


@dataclass
class Exercise:
    number: str
    title: str
    imports: list[str]  # those of its chapter's first cell
    text: str = ""
    code: list[Cell] = field(default_factory=list)

    @property
    def chapter(self) -> int:
        return int(self.number.partition(".")[0])

    @property
    def question(self) -> str:
        return SOLUTION.sub("", self.text).strip()

    @property
    def solution(self) -> str:
        return "\n\n".join(found["body"] for found in SOLUTION.finditer(self.text))

    def source(self, tag: str) -> str:
        """Return the code of the first cell with `tag`, if there is one."""
        return next((c.source for c in self.code if notebooks.has_tag(c, tag)), "")


def listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def read_weeks() -> list[Week]:
    table = tomllib.loads(Path(__file__).with_name("weeks.toml").read_text("utf-8"))
    return [Week(name, **week) for name, week in table.items()]


def read_exercises() -> dict[str, Exercise]:
    exercises: dict[str, Exercise] = {}
    for path in sorted(BOOK.glob("*.ipynb")):
        cells = notebooks.read(path).cells
        imports = one_name_imports(
            next(c.source for c in cells if c.cell_type == "code")
        )
        current = Exercise("", "", [])  # takes what comes before the first
        for cell in cells:
            if cell.cell_type == "code":
                current.code.append(cell)
                continue
            rest, *parts = _HEADING.split(cell.source)
            current.text += f"\n\n{rest}"
            while parts:
                number, title, text, *parts = parts
                current = exercises[number] = Exercise(number, title, imports, text)
    return exercises


def read_equations() -> dict[str, str]:
    """Return the book's numbered equations, each as it is first displayed."""
    equations: dict[str, str] = {}
    for path in sorted(BOOK.glob("*.ipynb")):
        for cell in notebooks.read(path).cells:
            for display in re.findall(r"\$\$.+?\$\$", cell.source, re.S):
                for number in re.findall(r"\\tag\{([\d.]+)\}", display):
                    equations.setdefault(number, display)
    return equations


def one_name_imports(source: str) -> list[str]:
    """Return the imports in `source`, as one statement for each name."""
    statements = []
    for node in ast.parse(source).body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in list(node.names):
                node.names = [alias]
                statements.append(ast.unparse(node))
    return statements
