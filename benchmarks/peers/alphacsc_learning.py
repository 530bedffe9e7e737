"""Times alphacsc's learning of 12 atoms on the EEG reference case: warm, one thread.

Prints how much it lowers the objective, as a share of what the case's own dictionary does.
Needs alphacsc on the Python path, and NEURODRIP_DATA.
"""
import json
import os
from pathlib import Path

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"):
    os.environ[variable] = "1"

import numpy as np
from alphacsc import BatchCDL

folder = Path(os.environ["NEURODRIP_DATA"], "coding", "eeg")
expected = json.loads((folder / "expected.json").read_text())
signal = np.load(folder / "signal.npy").astype(float)[None]


def learn(iterations, data):
    return BatchCDL(
        12, 64, reg=expected["reg"], lmbd_max="fixed", n_iter=iterations, D_init="chunk",
        solver_z="lgcd", solver_z_kwargs={"tol": 0.1}, random_state=0, verbose=0,
    ).fit(data)


learn(2, signal[:, :, :3000])
model = learn(30, signal)
zero = expected["objective_at_zero"]
gains = (zero - np.array(model.pobj_)) / (zero - expected["objective_at_optimum"])
for seconds, gain in list(zip(np.cumsum(model.times_), gains))[2::4]:
    print(f"{seconds:.1f} s\t{gain:.1%}")
