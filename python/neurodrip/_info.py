"""What a live recording takes from MNE's Info: its start record and its projectors."""

import re
import tempfile
from pathlib import Path
from typing import Any

import mne
import numpy as np
from numpy.typing import NDArray

from . import _inputs
from ._errors import BadInputError, logger


def start_of(info: Any) -> dict[str, Any]:
    if not isinstance(info, mne.Info):
        raise BadInputError(f"record needs an Info, as from mne.create_info, not this {type(info).__name__}")
    types = dict(zip(info["ch_names"], info.get_channel_types(), strict=True))
    if "stim" in types.values():
        logger.info("push does not read trigger channels; mark their stimuli")
    if body := [name for name, kind in types.items() if kind == "eeg" and re.search("(?i)e[ockm]g", name)]:
        logger.info("%s count as EEG; set_channel_types says otherwise", ", ".join(body))
    if not info["projs"] and not _inputs.are_placed(info).any():
        channels = [{"name": name, "type": kind, "bad": name in info["bads"]} for name, kind in types.items()]
        return {"sfreq": info["sfreq"], "channels": channels}
    # The program works out the sensors' places and the head's sphere, as it does for a file.
    with tempfile.TemporaryDirectory(prefix="neurodrip-") as scratch:
        raw = mne.io.RawArray(np.zeros((len(types), 2)), info, verbose="error")
        held = _inputs.describe(_inputs.save_recording(raw, Path(scratch)), "--projectors=on")
    return {"sfreq": info["sfreq"], "channels": held["channels"], "geometry": held.get("geometry")}


class Projection:
    """The projectors that the samples have yet to go through, as those of a file do."""

    def __init__(self, info: Any) -> None:
        matrix = identity = np.eye(len(info["ch_names"]))
        if not all(projector["active"] for projector in info["projs"]):
            matrix = (
                mne.io.RawArray(identity.copy(), info.copy(), verbose="error").apply_proj(verbose="error").get_data()
            )
        # A missing value on any other channel must not spread to these.
        self._channels = np.flatnonzero(~np.isclose(matrix, identity).all(axis=1))
        self._matrix = matrix[np.ix_(self._channels, self._channels)].astype(np.float32)

    def apply(self, block: NDArray[np.float32]) -> NDArray[np.float32]:
        if not self._channels.size:
            return block
        projected = block.copy()
        projected[self._channels] = self._matrix @ block[self._channels]
        return projected
