"""How a result looks in a notebook."""

import html
from collections.abc import Mapping
from typing import Any

from ._keywords import in_python_terms

_MESSAGES = ("doubts", "warnings", "notes")


def frame(report: str) -> str:
    """A report in a frame of its own, so that its style and script stay out of the notebook's."""
    return (
        '<iframe title="optbias report" sandbox="allow-scripts allow-downloads" '
        'style="width:100%;height:48em;border:0;background:white" '
        f'srcdoc="{html.escape(report)}"></iframe>'
    )


def table(summary: Mapping[str, Any]) -> str:
    """A summary's messages, and then its figures."""
    rows = [(key, in_python_terms(str(text))) for key in _MESSAGES for text in summary.get(key, [])]
    rows += [(key, _short(value)) for key, value in summary.items() if key not in _MESSAGES]
    cells = "".join(
        f'<tr><th>{html.escape(key)}</th><td style="text-align:left">{html.escape(text)}</td></tr>'
        for key, text in rows
    )
    return f"<table>{cells}</table>"


def _short(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_short(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_short, value)) + "]"
    return f"{value:.5g}" if isinstance(value, float) else str(value)
