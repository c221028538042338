"""What the site shows to the outside: an icon, link previews and a 404 page.

sphinxext-opengraph and sphinx-notfound-page write them. This module tells those two
where the site is, and what each page is about.
"""

import html
import os
import re
import textwrap
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config

from .. import BOOK
from ..chapters import repository
from ..numbering.links import readable

_STATIC = Path(__file__).parent / "static"
_COVER = BOOK / "cover.png"
_LENGTH = 200  # about as much as a link preview shows


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("config-inited", _configure, priority=400)
    app.connect("html-page-context", _describe, priority=400)
    app.connect("build-finished", _describe_front_door, priority=600)
    return {"parallel_read_safe": True}


def site_address(repository_url: str | None) -> str:
    """Return where GitHub Pages serves a repository's site.

    >>> site_address("https://github.com/Ada/book")
    'https://ada.github.io/book/'
    """
    if not repository_url:
        return ""
    owner, name = repository_url.split("/")[-2:]
    host = f"{owner.lower()}.github.io"
    return f"https://{host}/" if name.lower() == host else f"https://{host}/{name}/"


def summary(text: str) -> str:
    """Return as many of the opening sentences as a link preview has room for."""
    sentences = re.match(rf".{{,{_LENGTH - 1}}}[.?!](?=\s|$)", text)
    return sentences[0] if sentences else textwrap.shorten(text, _LENGTH)


def _configure(app: Sphinx, config: Config) -> None:
    site = config.html_baseurl or os.environ.get("READTHEDOCS_CANONICAL_URL")
    site = site or site_address(repository.address())
    site = site and site.rstrip("/") + "/"
    prefix = urlsplit(site).path or "/"
    config.html_favicon = str(_STATIC / "favicon.svg")
    config.html_static_path.append(str(_COVER))
    config.ogp_site_url = site
    config.ogp_site_name = config.html_title
    config.ogp_image = f"_static/{_COVER.name}"
    config.notfound_urls_prefix = prefix
    lost = Path(__file__).with_name("404.html").read_text(encoding="utf-8")
    config.notfound_context = {
        "title": "Page not found",
        "body": lost.replace("{{ root }}", prefix),
    }


def _describe(
    app: Sphinx,
    page: str,
    template: str,
    context: dict[str, Any],
    doctree: nodes.document | None,
) -> None:
    """Describe a page by its opening prose, without headings, tables or TeX."""
    if not doctree:
        return
    prose = (
        readable(paragraph)
        for paragraph in doctree.findall(nodes.paragraph)
        if isinstance(paragraph.parent, nodes.section)
    )
    text = html.escape(summary(" ".join(prose)))
    context["metatags"] += f'<meta name="description" content="{text}" />\n'
    context["meta"] = {**(context["meta"] or {}), "og:description": text}
    if not app.config.ogp_site_url:  # all that can be given is a path from this page
        context["meta"]["og:url"] = f"{Path(page).name}.html"
        context["meta"]["og:image"] = context["pathto"](app.config.ogp_image, True)
        context["meta"]["og:image:alt"] = app.config.ogp_image_alt


def _describe_front_door(app: Sphinx, error: Exception | None) -> None:
    """The address that people share is a redirect, so give it the welcome's preview."""
    if error or app.builder.format != "html" or app.config.root_doc == "index":
        return
    welcome = f"{app.config.root_doc}.html"
    head = Path(app.outdir, welcome).read_text(encoding="utf-8")
    tags = re.findall(r'<meta (?:property="og:|name="(?:descr|twitter))[^>]*>', head)
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8" />',
        f'<meta http-equiv="Refresh" content="0; url={welcome}" />',
        f"<title>{html.escape(app.config.html_title)}</title>",
        '<link rel="icon" href="_static/favicon.svg" />',
        *(re.sub(r'"(\.\./)+_static/', '"_static/', tag) for tag in tags),
        "</html>\n",
    ]
    text = "\n".join(lines).replace(f'"{Path(welcome).name}"', f'"{welcome}"')
    Path(app.outdir, "index.html").write_text(text, encoding="utf-8")
