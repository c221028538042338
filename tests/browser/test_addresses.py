"""A link to any released page, section, figure or equation still leads there.

Each release's file lists what it added to those before.
"""

import json
import re
from pathlib import Path

import pytest
from built import SITE

ADDRESSES = [
    pytest.param(page, ids, id=f"{release.stem}-{page}")
    for release in sorted(Path(__file__).parent.glob("addresses-*.json"))
    for page, ids in json.loads(release.read_bytes()).items()
]


@pytest.mark.parametrize(("page", "released"), ADDRESSES)
def test_a_released_address_still_works(page, released):
    ids = re.findall(r' id="([^"]+)"', (SITE / page).read_text("utf-8", "replace"))
    assert set(released) - set(ids) == set()
