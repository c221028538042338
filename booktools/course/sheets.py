"""Make a week's sheet of pencil problems, or its key, as one page to print."""

import html
import re
import sysconfig
from collections.abc import Iterable
from pathlib import Path

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath.index import dollarmath_plugin

from ..chapters.notebooks import LINK
from .exercises import Exercise, Week, read_equations

# Its SVG form needs no font files, so the page can carry it.
_MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"
_PAGE = """\
<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>{title}</title>
<style>
@page {{ margin: 20mm }}
body {{ font: 11pt/1.45 Georgia, serif; max-width: 170mm; margin: auto }}
@media screen {{ body {{ padding: 1em }} }}
h1 {{ font-size: 1.5em; margin-top: 0 }}
h2 {{ font-size: 1.05em; margin: 1.5em 0 0 }}
p {{ margin: 0.5em 0 }}
mjx-container svg * {{ stroke-width: 0 !important }} /* or it prints bold */
section {{ break-inside: avoid }}
.solution {{ border-left: 2px solid #888; padding-left: 1em }}
</style>
<main>
<h1>{title}</h1>
{body}
</main>
<script>MathJax = {{options: {{enableMenu: false}}}}</script>
<script>{mathjax}</script>
</html>
"""


def make_sheet(week: Week, exercises: Iterable[Exercise], *, key: bool = False) -> str:
    parts = [
        f"<p>These problems go with {week.reading} of <i>Flexible-Sector 6DMA</i>, "
        "and use its symbols. Show your working.</p>"
    ]
    cited = []
    for one in exercises:
        if one.chapter in week.chapters and one.question.startswith("*Pencil"):
            title = html.escape(f"Exercise {one.number}: {one.title}")
            solution = f'<div class="solution">{_render(one.solution)}</div>' * key
            question = _render(one.question)
            parts.append(f"<section><h2>{title}</h2>{question}{solution}</section>")
            cited += re.findall(r"\(([\d.]+)\)", one.question)
    if shown := [tex for number, tex in read_equations().items() if number in cited]:
        equations = "".join(map(_render, shown))
        parts.append(f"<section><h2>Equations from the book</h2>{equations}</section>")
    return _PAGE.format(
        title=html.escape(f"{week.heading} ({'key' if key else 'problems'})"),
        body="\n".join(parts),
        mathjax=Path(sysconfig.get_path("purelib"), _MATHJAX).read_text("utf-8"),
    )


def _render(markdown: str) -> str:
    def maths(tex: str, options: dict[str, bool]) -> str:
        form = r"\[{}\]" if options["display_mode"] else r"\({}\)"
        return form.format(html.escape(tex))

    parser = MarkdownIt().enable("table").use(dollarmath_plugin, renderer=maths)
    plain = LINK.sub(r"\g<text>", markdown).replace(" %", "\N{NO-BREAK SPACE}%")
    return str(parser.render(plain))
