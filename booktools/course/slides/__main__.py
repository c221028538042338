"""Write the slides to a folder that stands alone, from a site that is already built."""

import argparse
import sys
from pathlib import Path

from ... import ROOT
from .publish import build
from .source import SlideError


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("site", nargs="?", type=Path, default=ROOT / "_build" / "html")
    folder = ROOT / "_build" / "slides"
    try:
        build(parser.parse_args().site, folder)
    except SlideError as error:
        sys.exit(f"{error.category}.\n{error}")
    print(f"The slides are at {folder / 'index.html'}")


if __name__ == "__main__":
    main()
