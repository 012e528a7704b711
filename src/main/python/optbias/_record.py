"""A JSON object whose keys are attributes."""

import copy
import keyword
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np


class Record:
    """Figures by name: ``record.kt`` or ``record["kt"]``.

    A key that is a word of Python gets an underscore, as in ``lambda_``. A list of numbers is a
    NumPy array. A value that is not known is None, or NaN within an array.
    """

    def __init__(self, json: Mapping[str, Any]) -> None:
        """Hold a parsed JSON object."""
        self._json = dict(json)

    def to_dict(self) -> dict[str, Any]:
        """The JSON as the command printed it."""
        return copy.deepcopy(self._json)

    def __getitem__(self, key: str) -> Any:
        return _view(self._json[key])

    def __iter__(self) -> Iterator[str]:
        return iter(self._json)

    def __getattr__(self, name: str) -> Any:
        # Copying and pickling ask for attributes before there is any JSON.
        names = [] if name.startswith("_") else self._names()
        if name not in names:
            raise AttributeError(
                f"this {type(self).__name__} has no {name!r}; its figures are {', '.join(names)}"
            )
        return self[name.removesuffix("_")]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._names()]

    def __repr__(self) -> str:
        figures = ", ".join(f"{key}={value!r}" for key, value in self._json.items())
        return f"{type(self).__name__}({figures})"

    def _names(self) -> list[str]:
        return [key + "_" * keyword.iskeyword(key) for key in self._json]


def _view(value: Any) -> Any:
    if isinstance(value, dict):
        return Record(value)
    if not isinstance(value, list):
        return value
    if value and all(item is None or type(item) in (int, float) for item in value):
        return np.array([np.nan if item is None else item for item in value])
    return [_view(item) for item in value]
