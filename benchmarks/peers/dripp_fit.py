"""Times 50 iterations of the authors' DriPP code on the reference case: warm, best of five.

Needs dripp on the Python path, and NEURODRIP_DATA.
"""
import os
import sys
import timeit
from pathlib import Path
from unittest.mock import MagicMock

import pandas as pd

# Only its simulation needs tick.
for module in ("tick", "tick.base", "tick.hawkes"):
    sys.modules.setdefault(module, MagicMock())

from dripp.trunc_norm_kernel.optim import em_truncated_norm

folder = Path(os.environ["NEURODRIP_DATA"], "point-process", "driven-10000s")
activations = pd.read_csv(folder / "activations.tsv", sep="\t").onset.values
drivers = [rows.onset.values for _, rows in pd.read_csv(folder / "events.tsv", sep="\t").groupby("trial_type")]


def fit():
    return em_truncated_norm(activations, drivers, 0.03, 0.8, 10_000, sfreq=1000, n_iter=50, disable_tqdm=True)[0]


print(f"driven\t{1000 * min(timeit.repeat(fit, number=1, repeat=5)):.0f}\tm = " + ", ".join(f"{m:.3f}" for m in fit()[2]))
