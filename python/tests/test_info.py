import mne
import numpy as np

from neurodrip._info import Projection


def test_projectors_act_as_in_mne_and_a_missing_bad_channel_stays_alone():
    values = np.random.default_rng(0).normal(0, 1e-5, (4, 10))
    raw = mne.io.RawArray(values, mne.create_info(["C3", "Cz", "C4", "Pz"], 100, "eeg"))
    raw.info["bads"] = ["Pz"]
    raw.set_eeg_reference(projection=True)
    block = values.astype(np.float32)
    block[3] = np.nan

    projected = Projection(raw.info).apply(block)

    np.testing.assert_allclose(projected[:3], raw.copy().apply_proj().get_data()[:3], atol=1e-11)
