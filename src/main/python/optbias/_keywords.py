"""Keywords to flags, and the flags in a message back to keywords. No flag is listed here."""

import keyword
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]
Scalar: TypeAlias = PathLike | float | np.number[Any]


@dataclass(frozen=True)
class Words:
    """Values that follow their flag one by one, where a list would get commas."""

    values: Sequence[Scalar]


Option: TypeAlias = (
    Scalar
    | np.bool_
    | Sequence[Scalar | Sequence[Scalar]]
    | NDArray[Any]
    | Mapping[str, Scalar | Sequence[Scalar]]
    | Words
    | None
)

# A flag, and a value after it if that cannot be the sentence going on.
_FLAG = re.compile(
    r"""(?<![\w/.-]) (?: --(?P<name>[a-z][a-z0-9-]*) | -o(?![\w-]) )
    (?: [ ] (?P<value> '[^']*' | (?:hills|weights|fem)\b
        | (?: -?\d | \w+[,=](?=\S) ) (?:[^\s;)]*[^\s;).,:])? ) )?""",
    re.VERBOSE,
)


def flags(options: Mapping[str, Option]) -> list[str]:
    """The command-line words for some keywords. None leaves a keyword out."""
    words = []
    for name, value in options.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        if value is None:
            continue
        if isinstance(value, bool | np.bool_):
            # False is passed on too, so that a misspelt keyword is refused.
            words.append(flag if value else f"{flag}=false")
        elif isinstance(value, Words):
            words += [flag, *(_text(name, item) for item in value.values)]
        elif isinstance(value, Mapping):
            words += [
                f"{flag}={key}={':'.join(_text(name, end) for end in _items(ends))}"
                for key, ends in value.items()
            ]
        elif any(isinstance(item, os.PathLike) for item in _items(value)):
            words += [f"{flag}={_text(name, item)}" for item in _items(value)]
        elif _items(value):
            words.append(f"{flag}={','.join(_text(name, item) for item in _items(value))}")
        else:
            raise InputError(f"`{name}` is empty; give it a value, or leave it out")
    return words


def paths(value: PathLike | Sequence[PathLike] | None) -> list[PathLike] | None:
    """Marks one or more names as paths, which repeat their flag since they may hold commas."""
    return None if value is None else [Path(item) for item in _items(value)]


def _items(value: Any) -> list[Any]:
    """The scalars in a value, row by row."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Sequence) and not isinstance(value, str | bytes):
        return [item for part in value for item in _items(part)]
    return [value]


def _text(name: str, value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, os.PathLike):
        return str(os.path.expanduser(value))
    if isinstance(value, int):
        return str(value)
    if isinstance(value, float):
        # 1e4 is a float, and a fine number of trajectories.
        return repr(value).removesuffix(".0")
    raise InputError(f"`{name}` takes text, numbers or paths, not {value!r}")


def in_python_terms(message: str) -> str:
    """A message of the command, with keywords in place of its flags."""
    message = re.sub(r"'(--[a-z][a-z0-9-]*)(?:=[^']*)?'", r"\1", message)
    message = re.sub(r"\b(Unknown|for|required) option(s?)\b", r"\1 keyword\2", message)
    message = re.sub(r"'optbias (\w+) --help'", r"help(optbias.\1)", message)
    message = re.sub(r"'optbias (\w+)'", r"optbias.\1", message)
    return _FLAG.sub(_as_keyword, message)


def _as_keyword(flag: re.Match[str]) -> str:
    name = (flag["name"] or "output").replace("-", "_")
    name += "_" * keyword.iskeyword(name)
    value = flag["value"]
    if value is None:
        return f"`{name}`"
    is_literal = re.fullmatch(r"'.*'|-?\d+(\.\d*)?([eE][-+]?\d+)?", value)
    return f"`{name}={value if is_literal else repr(value)}`"
