"""A simulated user, for trying a paradigm with no amplifier."""

import threading
import time
from collections import deque

import mne
import numpy as np
from numpy.typing import NDArray

from .. import Live, NeurodripError

_SFREQ = 250
_BLOCK = 5
_CHANNELS = ["Fz", "C3", "Cz", "C4", "Pz", "PO7", "Oz", "PO8"]
# What each channel sees of a source, in µV.
_P300 = np.array([5, 6, 9, 6, 10, 5, 4, 5])
_RHYTHMS = np.array([[1, 6, 2, 0, 1, 1, 0, 0], [1, 0, 2, 6, 1, 0, 0, 1], [0, 0, 1, 0, 4, 6, 7, 6]])
_HERTZ = np.array([11, 11.5, 10])
# By what the user does, the sizes of the left and right motor rhythms and of alpha.
_SIZES = {"left": [1, 0.35, 1], "right": [0.35, 1, 1], "relax": [1, 1, 2.2]}


class SimulatedUser:
    """Background EEG, a P300 after each attended stimulus, and rhythms that follow what the user is `doing`."""

    def __init__(self) -> None:
        self.info = mne.create_info(_CHANNELS, _SFREQ, "eeg")
        self.doing = ""
        self._attended: deque[float] = deque(maxlen=20)
        self._random = np.random.default_rng(1)
        self._slow = np.zeros(len(_CHANNELS))
        self._sizes = np.ones(len(_HERTZ))
        self._phases = np.zeros(len(_HERTZ))
        self._samples = 0

    def attend(self, onset: float) -> None:
        self._attended.append(onset)

    def _sample(self) -> NDArray[np.float64]:
        now = self._samples / _SFREQ
        self._samples += 1
        self._slow = 0.95 * self._slow + self._random.normal(0, 2, len(_CHANNELS))
        # A rhythm follows the user's intent in about 0.3 s.
        self._sizes += (_SIZES.get(self.doing, [1, 1, 1]) - self._sizes) / (0.3 * _SFREQ)
        self._phases += 2 * np.pi * _HERTZ / _SFREQ + self._random.normal(0, 0.15, len(_HERTZ))
        wave = np.exp(-(((now - np.array(list(self._attended)) - 0.3) / 0.07) ** 2)).sum()
        rhythms = (self._sizes * np.sin(self._phases)) @ _RHYTHMS
        return np.asarray(1e-6 * (self._slow + self._random.normal(0, 2, len(_CHANNELS)) + rhythms + wave * _P300))

    def send(self, live: Live, speed: float, stop: threading.Event) -> None:
        """Pushes its signal as an amplifier would, until it is told to stop."""
        began = time.perf_counter()
        while not stop.wait(max(0, began + (self._samples + _BLOCK) / _SFREQ / speed - time.perf_counter())):
            try:
                live.push(np.transpose([self._sample() for _ in range(_BLOCK)]))
            except NeurodripError:
                # The paradigm's next call raises it too.
                return
