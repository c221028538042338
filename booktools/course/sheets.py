"""Make a week's sheet of pencil problems, or its key, as one page to print."""

import html
import re
import sysconfig
from collections.abc import Iterable
from pathlib import Path

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath.index import dollarmath_plugin

from flexsector import Cell

from ..chapters.notebooks import LINK
from .exercises import Exercise, Week, listed, read_equations

# Its SVG form needs no font files, so the page can carry it.
_MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"
_SYMBOLS = r"""Theorem 1 is (11), in which $\gamma = 2^R - 1$. The exact mean has
$e^{{\gamma\lambda_m}} - 1$ in place of $e^{{\gamma\lambda_m}}$. The paper's cell has
$M = {cell.sectors}$, $N = {cell.antennas}$, $H = {cell.height_m:g}$ m,
$\alpha_0 = {cell.path_loss_exponent}$ and $\tau = -\ln(1 - {cell.outage})$."""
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
    chapters = listed([f"Chapter {number}" for number in week.chapters])
    parts = [
        f"<p>These problems go with {chapters} of <i>Flexible-Sector 6DMA</i>, "
        "and use its symbols. Show your working.</p>"
    ]
    cited = list(week.equations)
    for one in exercises:
        if one.chapter in week.chapters and one.question.startswith("*Pencil"):
            title = html.escape(f"Exercise {one.number}: {one.title}")
            solution = f'<div class="solution">{_render(one.solution)}</div>' * key
            question = _render(one.question)
            parts.append(f"<section><h2>{title}</h2>{question}{solution}</section>")
            cited += re.findall(r"\(([\d.]+)\)", one.question)
    equations = read_equations()
    if unknown := set(week.equations) - set(equations):
        raise ValueError(
            f"{week.name} in weeks.toml lists the equations {unknown}: "
            'give the number of one in the book, as in "11".'
        )
    shown = [equations[n] for n in sorted(equations, key=float) if n in cited]
    if "11" in cited:
        shown.append(_SYMBOLS.format(cell=Cell()))
    formulas = "".join(map(_render, shown))
    parts.append(f"<section><h2>From the book</h2>{formulas}</section>")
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
