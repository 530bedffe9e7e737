"""Turns keywords into the program's flags, and Python's values into JSON."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._dictionary import Dictionary


def flags(options: Mapping[str, Any], scratch: Path) -> list[str]:
    """`seed_atoms=["a", "b"]` is `--seed-atoms=a,b`. What only a file can say is written into `scratch`."""
    arguments = []
    for keyword, value in options.items():
        flag = "--" + keyword.replace("_", "-")
        if isinstance(value, Dictionary):
            value = value.save(scratch / "given-dictionary.npz")
        elif keyword == "protocol" and isinstance(value, Mapping):
            (scratch / "protocol.yaml").write_bytes(to_json({"protocol": value}))
            value = scratch / "protocol.yaml"
        if isinstance(value, bool | np.bool_) and keyword not in ("whiten", "projectors"):
            arguments += [flag] if value else []
        elif isinstance(value, Mapping):
            arguments += [f"{flag}={pair}" for pair in _pairs(value)]
        elif value is not None:
            items = list(value) if _is_many(value) else [value]
            repeats = items if all(_is_many(item) for item in items) else [items]
            arguments += [f"{flag}={_text(one)}" for one in repeats]
    return arguments


def _is_many(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _pairs(values: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    for key, value in values.items():
        if isinstance(value, Mapping):
            yield from _pairs(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}={_text(value)}"


def _text(value: Any) -> str:
    if _is_many(value):
        # As in MNE, None stands for the edge that a band lacks.
        return ",".join(
            _text(item) if item is not None else "inf" if place else "0" for place, item in enumerate(value)
        )
    if isinstance(value, bool | np.bool_):
        return "on" if value else "off"
    return str(Path(value).expanduser()) if isinstance(value, os.PathLike) else str(value)


def to_json(record: Mapping[str, Any]) -> bytes:
    """NumPy's values become plain ones, and fields that are None are left out."""
    given = {name: value for name, value in record.items() if value is not None}
    return json.dumps(given, allow_nan=False, ensure_ascii=False, default=_plain).encode()


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else list(value)
