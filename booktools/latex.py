"""Say what TeX is missing, before a long build of the PDF starts."""

import shutil
import subprocess
import sys

# One program or file that shows each Debian or Ubuntu package to be present.
_PROGRAMS = {"xelatex": "texlive-xetex", "latexmk": "latexmk", "xindy": "xindy"}
_FILES = {
    "fncychap.sty": "texlive-latex-extra",
    "pzdr.tfm": "texlive-fonts-recommended",
    "FreeSerif.otf": "fonts-freefont-otf",
    "tgtermes.sty": "tex-gyre",
}


def missing_packages() -> list[str]:
    missing = [name for program, name in _PROGRAMS.items() if not shutil.which(program)]
    return missing + [name for file, name in _FILES.items() if not _tex_finds(file)]


def _tex_finds(file: str) -> bool:
    if not shutil.which("kpsewhich"):
        return False
    return subprocess.run(["kpsewhich", file], capture_output=True).returncode == 0


if __name__ == "__main__" and (packages := missing_packages()):
    sys.exit(
        "The PDF needs TeX packages that are missing. On Debian or Ubuntu, run\n"
        f"  sudo apt-get install --no-install-recommends {' '.join(packages)}\n"
        "Elsewhere, install a full TeX Live or MacTeX."
    )
