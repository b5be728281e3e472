"""Values as a prompt or a notebook shows them: typeset, and cut short if they are long."""

from __future__ import annotations

import html

from alg import _native

# The characters of a value that are shown.
LONGEST = 2000
_STYLE = """<style>
.alg > div { margin: 0.35em 0; padding: 0.15em 0; overflow: auto hidden }
.alg .note { opacity: 0.7; font-style: italic }
.alg .long { padding: 0 0.12em }
.alg mtable { border: solid 1.5px; border-width: 0 1.5px; border-radius: 0.6em; margin: 0.2em }
.alg mtd { padding: 0.2em 0.5em }
.alg table { border-collapse: collapse; margin-left: 0; font-size: inherit }
.alg td { padding: 0.15em 0.6em; vertical-align: baseline; text-align: left }
.alg td + td { border-left: 1px solid }
.alg .right td { text-align: right }
.alg .rule { border-top: 1px solid }
.alg svg { max-width: 32em; height: auto }
</style>"""


def _whole_terms(start: str) -> str:
    """The terms that the start of a sum has in full."""
    depth = 0
    end = 0
    for i, character in enumerate(start):
        depth += (character == "(") - (character == ")")
        if depth == 0 and start.startswith((" + ", " - "), i):
            end = i
    return start[:end]


def text(value: _native.Value, most: int = LONGEST) -> str:
    start, is_whole = value.text(most)
    if is_whole:
        return start
    terms = _whole_terms(start)
    return f"{terms} + ..." if terms else f"{start}..."


def latex(value: _native.Value, most: int = LONGEST) -> str:
    """Without the dollars."""
    start, is_whole = value.text(most)
    if is_whole:
        return _native.latex(start)[1:-1]
    terms = _whole_terms(start)
    if terms:
        return _native.latex(terms)[1:-1] + r" + \cdots"
    digits = start.removeprefix("-")
    return (start[:60] if digits[:60].isdigit() else "") + r"\cdots"


def block(body: str) -> str:
    """HTML of the native half, with its style."""
    return f'{_STYLE}<div class="alg">{body}</div>'


def verbatim(words: str) -> str:
    return f'<pre style="white-space: pre-wrap">{html.escape(words)}</pre>'


def note(words: str) -> str:
    return f'<div class="note">Note: {html.escape(words)}</div>'
