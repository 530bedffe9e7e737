"""Writes a simulated BIDS cohort of 32-channel EEG, from MNE's spherical forward model.

Usage: mne_cohort.py FOLDER PEOPLE [SEED]

Each person presses a button every 4 to 6 s for 200 s. Beta bursts of a left central source pause around each press, and
their rate rises with age. Occipital alpha, blinks and heartbeats heed neither. FOLDER/truth.json has the numbers.
"""
import json
import os
import sys

import mne
import numpy as np

SFREQ, SECONDS, PAUSE = 128, 200, (-0.3, 0.3)
BETA, ALPHA, EYES = (-0.040, 0.010, 0.090), (0.015, -0.040, 0.060), (0, 0.085, 0.020)
RATE_AT_20, SLOPE = 0.25, 0.005

mne.set_log_level("error")
folder, people = sys.argv[1], int(sys.argv[2])
random = np.random.default_rng(int(sys.argv[3]) if len(sys.argv) > 3 else 0)
info = mne.create_info(mne.channels.make_standard_montage("biosemi32").ch_names, SFREQ, "eeg").set_montage("standard_1020")
sphere = mne.make_sphere_model("auto", "auto", info)
times = np.arange(SECONDS * SFREQ) / SFREQ


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def patterns(places, moments):
    """By source, scaled so that the largest is 1."""
    count = len(places)
    sources = mne.Dipole(np.arange(count), places, np.ones(count), unit(moments), np.ones(count))
    found = mne.make_forward_dipole(sources, sphere, info)[0]["sol"]["data"].T
    return found / abs(found).max(1, keepdims=True)


def poisson(rate):
    return random.uniform(0, SECONDS, random.poisson(rate * SECONDS))


def waves(onsets, width, frequency=0):
    """Gaussian bumps, or bursts of a random phase, that vary by a fifth in size."""
    course = np.zeros(len(times))
    for onset in onsets:
        near = slice(max(0, int((onset - 4 * width) * SFREQ)), int((onset + 4 * width) * SFREQ))
        lag = times[near] - onset
        carrier = np.cos(2 * np.pi * (frequency * lag + random.random())) if frequency else 1
        course[near] += random.lognormal(0, 0.2) * np.exp(-((lag / width) ** 2) / 2) * carrier
    return course


def pink(count):
    spectrum = np.fft.rfft(random.normal(size=(count, len(times))))
    noise = np.fft.irfft(spectrum / np.sqrt(np.maximum(1, np.fft.rfftfreq(len(times), 1 / SFREQ))))
    return noise / noise.std()


def around(place, spread):
    return np.array(place) + random.normal(0, spread, (people, 3))


beta = patterns(around(BETA, 0.004), around((-0.4, 0.6, 0.7), 0.15))
alpha = patterns(around(ALPHA, 0.004), around((0.1, -0.9, 0.4), 0.15))
eyes = patterns(around(EYES, 0.002), around((0, 0.7, 0.7), 0.05))
background = patterns(sphere["r0"] + unit(random.normal(size=(400, 3))) * random.uniform(0.03, 0.075, (400, 1)), random.normal(size=(400, 3)))
electrodes = unit(np.array([channel["loc"][:3] for channel in info["chs"]]) - sphere["r0"])

os.makedirs(folder, exist_ok=True)
with open(f"{folder}/participants.tsv", "w") as table:
    table.write("participant_id\tage\tsex\n")
    for person in range(people):
        name, age = f"sub-{person + 1:03}", int(random.integers(18, 89))
        table.write(f"{name}\t{age}\t{'FM'[person % 2]}\n")
        presses = np.cumsum(random.uniform(4, 6, SECONDS // 4))
        presses = presses[presses < SECONDS - 2]
        bursts = poisson(max(0.1, RATE_AT_20 + SLOPE * (age - 20) + random.normal(0, 0.04)))
        lags = bursts[:, None] - presses
        bursts = bursts[~((lags > PAUSE[0]) & (lags < PAUSE[1])).any(1)]
        beats = np.cumsum(random.normal(random.uniform(0.75, 1.05), 0.03, 2 * SECONDS))
        microvolts = (
            np.outer(beta[person], 30 * waves(bursts, 0.06, random.normal(20, 1)))
            + np.outer(alpha[person], 25 * waves(poisson(0.3), 0.11, random.normal(10, 0.5)))
            + np.outer(eyes[person], 120 * waves(poisson(0.2), 0.06))
            + np.outer(electrodes @ unit(random.normal((-0.8, -0.3, -0.5), 0.1)), 25 * waves(beats[beats < SECONDS], 0.014))
            + 1.5 * background[random.choice(400, 80, replace=False)].T @ pink(80)
            + random.normal(size=(32, len(times)))
        )
        stem = f"{folder}/{name}/eeg/{name}_task-press"
        os.makedirs(os.path.dirname(stem), exist_ok=True)
        mne.io.RawArray(1e-6 * microvolts, info).save(f"{stem}_eeg.fif", overwrite=True)
        with open(f"{stem}_events.tsv", "w") as events:
            events.write("onset\tduration\ttrial_type\n" + "".join(f"{onset:.3f}\t0\tpress\n" for onset in presses))

with open(f"{folder}/truth.json", "w") as out:
    json.dump({"position": BETA, "slope_between_presses": SLOPE, "slope": SLOPE * (1 - (PAUSE[1] - PAUSE[0]) / 5)}, out)
