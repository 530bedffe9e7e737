"""Codes a signal with alphacsc and saves the codes, so that the whole process can be timed.

Takes the folder of a reference case, a signal for its dictionary, and a file to write.
Needs alphacsc on the Python path.
"""
import json
import sys
from pathlib import Path

import numpy as np
from alphacsc.update_z_multi import update_z_multi

folder, signal_file, out = map(Path, sys.argv[1:])
expected = json.loads((folder / "expected.json").read_text())
atoms = np.load(folder / "dictionary.npz")
codes = update_z_multi(
    np.load(signal_file).astype(float)[None],
    np.hstack([atoms["u"], atoms["v"]]).astype(float),
    expected["reg"],
    solver="lgcd",
    solver_kwargs={"tol": expected["alphacsc_lgcd_tol_for_gap_under_0_1_percent"]},
)[0][0]
places = np.nonzero(codes)
np.savetxt(out, np.column_stack([*places, codes[places]]))
