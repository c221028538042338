"""The book's public address, if it has one."""

import os
import re
from collections.abc import Mapping

BRANCH = "main"
PAGES_BRANCH = "gh-pages"


def address(environment: Mapping[str, str] = os.environ) -> str | None:
    """Take the address from FLEXSECTOR_REPOSITORY, or from GitHub Actions."""
    url = environment.get("FLEXSECTOR_REPOSITORY", "")
    if not url and environment.get("GITHUB_REPOSITORY"):
        url = f"https://github.com/{environment['GITHUB_REPOSITORY']}"
    url = url.rstrip("/").removesuffix(".git")
    if url and not re.fullmatch(r"https://github\.com/[\w.-]+/[\w.-]+", url):
        raise ValueError(
            f"FLEXSECTOR_REPOSITORY is {url!r}: "
            "set it to https://github.com/OWNER/NAME, or leave it unset."
        )
    return url or None
