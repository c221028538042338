"""Build the site with only some chapters run, apart from the one that is published."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

from . import BOOK, ROOT
from .chapters import notebooks
from .chapters.execute import PREVIEW


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="+", help="such as 05, refresher or welcome")
    parser.add_argument("--to", type=Path, default=ROOT / "_build" / "preview")
    parser.add_argument("--pdf", action="store_true", help="build the PDF instead")
    options = parser.parse_args()
    try:
        names = [
            page if (BOOK / f"{page}.md").exists() else notebooks.find(page).stem
            for page in options.pages
        ]
    except ValueError as error:
        parser.error(str(error))
    command = [
        *(sys.executable, "-c", "from jupyter_book.cli.main import main; main()"),
        *("build", str(ROOT), "--all", "--quiet", "--path-output", str(options.to)),
        *("--builder", "pdflatex" if options.pdf else "html"),
    ]
    settings = {
        PREVIEW: " ".join(names),
        "LATEXMKOPTS": "-halt-on-error -interaction=nonstopmode -quiet",
    }
    if status := subprocess.run(command, env=os.environ | settings).returncode:
        sys.exit(status)
    pages = [f"html/book/{name}.html" for name in names]
    for page in ["latex/flexsector.pdf"] if options.pdf else pages:
        print("Open", (options.to / "_build" / page).resolve().as_uri())


if __name__ == "__main__":
    main()
