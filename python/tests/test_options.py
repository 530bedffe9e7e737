import json
from pathlib import Path

import numpy as np
import pytest

from neurodrip._options import flags


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"seed_atoms": ["a", "b"], "atoms": np.int64(3), "reg": None}, ["--seed-atoms=a,b", "--atoms=3"]),
        ({"contrast": ("a", "b")}, ["--contrast=a,b"]),
        ({"contrast": [("a", "b"), (1, 2)]}, ["--contrast=a,b", "--contrast=1,2"]),
        ({"raw": True, "fadin": False, "whiten": False}, ["--raw", "--whiten=off"]),
        ({"band": (1, None), "drivers": []}, ["--band=1,inf"]),
        ({"label": {"tone": ["low", "high"]}}, ["--label=tone=low,high"]),
        ({"alerts": {"suppression": {"ratio": 0.2}, "x": False}}, ["--alerts=suppression.ratio=0.2", "--alerts=x=off"]),
        ({"drivers": "--help; $(a) b"}, ["--drivers=--help; $(a) b"]),
    ],
)
def test_keywords_become_flags(options, expected, tmp_path):
    assert flags(options, tmp_path) == expected


def test_a_protocol_becomes_its_file(tmp_path):
    protocol = {"tone": {"cortex": {"channels": ("Cz",), "peak": np.array([0.1, 0.2])}}}

    (flag,) = flags({"protocol": protocol}, tmp_path)

    written = json.loads(Path(flag.removeprefix("--protocol=")).read_text())
    assert written == {"protocol": {"tone": {"cortex": {"channels": ["Cz"], "peak": [0.1, 0.2]}}}}
