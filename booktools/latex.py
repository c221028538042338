"""Say what TeX is missing, before a long build of the PDF starts."""

import sys

from .pdf.latex import missing_packages

if __name__ == "__main__" and (packages := missing_packages()):
    sys.exit(
        "The PDF needs TeX packages that are missing. On Debian or Ubuntu, run\n"
        f"  sudo apt-get install --no-install-recommends {' '.join(packages)}\n"
        "Elsewhere, install a full TeX Live or MacTeX."
    )
