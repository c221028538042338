"""Turn a cell tagged ``answer`` into a form that checks a number with no kernel."""

import ast
import html
import json
import re

from flexsector.exercises import _answer_key


def form(source: str) -> str:
    """Return the markup that ``static/answers.js`` brings to life.

    `source` is one call of `check_answer`. A comment that ends a blank's line gives
    its unit, the only one that the box accepts. The blanks of one line share one.
    """
    match ast.parse(source).body:
        case [ast.Expr(ast.Call(args=[ast.Constant(str(number))], keywords=blanks))]:
            parts = _answer_key().get(number, {})
        case _:
            raise ValueError(f"an answer cell holds one call, not:\n{source}")
    if [blank.arg for blank in blanks] != list(parts):
        raise ValueError(f"_answers.toml lists {list(parts)} for:\n{source}")
    lines, fields = source.splitlines(), ""
    for blank, (name, part) in zip(blanks, parts.items(), strict=True):
        unit = re.search(r"# (.+)", lines[blank.lineno - 1])
        unit = unit or re.search(r"# (.+)", lines[-1])
        fields += (
            f"<label><span>{name.replace('_', ' ').capitalize()}"
            f" <small>{html.escape(unit[1]) if unit else ''}</small></span>"
            f'<input data-key="{html.escape(json.dumps(part))}" spellcheck="false">'
            '</label><p role="status"></p>'
        )
    is_whole = not any(part["within"] for part in parts.values())
    digits = "" if is_whole else "<small>Three significant digits are enough.</small>"
    return (
        '<form class="answer tex2jax_ignore mathjax_ignore" autocomplete="off" '
        f'aria-label="Your answer to Exercise {number}" hidden>'
        f"{fields}<button>Check</button>{digits}</form>"
    )
