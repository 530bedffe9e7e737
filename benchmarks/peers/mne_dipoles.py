"""Writes patterns from MNE's spherical forward model with 10% noise, and MNE's own dipoles for them.

Usage: mne_dipoles.py RECORDING.fif meg|grad|eeg|both COUNT FOLDER

FOLDER gets dictionary.npz, whose channels are scaled unevenly, and expected.json.
"""
import json
import sys

import mne
import numpy as np

mne.set_log_level("error")
path, kind, count, folder = sys.argv[1], sys.argv[2], int(sys.argv[3]), sys.argv[4]
random = np.random.default_rng(0)
raw = mne.io.read_raw_fif(path)
has_points = any(point["kind"] == mne.io.constants.FIFF.FIFFV_POINT_EXTRA for point in raw.info["dig"])
sphere = mne.make_sphere_model("auto", "auto", raw.info) if has_points else mne.make_sphere_model()
meg = {"meg": True, "both": True, "grad": "grad", "eeg": False}[kind]
info = mne.pick_info(raw.info, mne.pick_types(raw.info, meg=meg, eeg=kind in ("eeg", "both"), ref_meg=bool(raw.info["comps"])))

directions = random.normal(size=(count, 3))
directions[:, 2] = abs(directions[:, 2])
directions /= np.linalg.norm(directions, axis=1, keepdims=True)
places = sphere["r0"] + directions * random.uniform(0.03, 0.07, (count, 1))
moments = random.normal(size=(count, 3)) if kind == "eeg" else np.cross(directions, random.normal(size=(count, 3)))
moments /= np.linalg.norm(moments, axis=1, keepdims=True)
sources = mne.Dipole(np.arange(count), places, np.ones(count), moments, np.ones(count))
forward, _ = mne.make_forward_dipole(sources, sphere, info)
names = forward["sol"]["row_names"]
picks = [info.ch_names.index(name) for name in names]
kinds = np.array(info.get_channel_types(picks))

patterns = 1e-8 * forward["sol"]["data"].astype(float)
for one in sorted(set(kinds)):
    part = patterns[kinds == one]
    patterns[kinds == one] += 0.1 * np.sqrt((part**2).mean(0)) * random.normal(size=part.shape)
data = np.zeros((len(info.ch_names), count))
data[picks] = patterns
dipoles, _ = mne.fit_dipole(mne.EvokedArray(data, info), mne.make_ad_hoc_cov(info), sphere)

# The first electrode is the reference, and each channel has a scale of its own.
if "eeg" in kinds:
    patterns[kinds == "eeg"] -= patterns[kinds == "eeg"][0].copy()
scale = np.array([{"eeg": 0.2e-6, "mag": 20e-15, "grad": 5e-13}[one] for one in kinds]) * random.uniform(16, 24, len(kinds))
u = patterns.T / scale
np.savez(f"{folder}/dictionary.npz", u=u / np.linalg.norm(u, axis=1, keepdims=True), v=np.tile(np.hanning(16), (count, 1)),
         sfreq=100, ch_names=names, scale=scale)
with open(f"{folder}/expected.json", "w") as out:
    json.dump({"position": dipoles.pos.tolist(), "orientation": dipoles.ori.tolist(), "goodness": (dipoles.gof / 100).tolist()}, out)
