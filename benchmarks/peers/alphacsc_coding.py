"""Times alphacsc's coder on the reference cases: warm, one thread, best of ten.

Needs alphacsc on the Python path, and NEURODRIP_DATA.
"""
import json
import os
import timeit
from pathlib import Path

import numpy as np
from alphacsc.update_z_multi import update_z_multi

for name in ("eeg", "meg"):
    folder = Path(os.environ["NEURODRIP_DATA"], "coding", name)
    expected = json.loads((folder / "expected.json").read_text())
    signal = np.load(folder / "signal.npy").astype(float)
    atoms = np.load(folder / "dictionary.npz")
    u, v = atoms["u"].astype(float), atoms["v"].astype(float)
    solver = {"tol": expected["alphacsc_lgcd_tol_for_gap_under_0_1_percent"]}

    def code():
        uv = np.hstack([u, v])
        return update_z_multi(signal[None], uv, expected["reg"], solver="lgcd", solver_kwargs=solver)[0][0]

    codes = code()
    model = u.T @ np.array([np.convolve(z, waveform) for z, waveform in zip(codes, v)])
    objective = ((signal - model) ** 2).sum() / 2 + expected["reg"] * codes.sum()
    optimum = expected["objective_at_optimum"]
    gap = (objective - optimum) / (expected["objective_at_zero"] - optimum)
    print(f"{name}\t{1000 * min(timeit.repeat(code, number=1, repeat=10)):.0f}\t{gap:.3%}")
