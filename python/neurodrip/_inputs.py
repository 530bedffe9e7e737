"""Saves MNE's objects, arrays and tables as the files that the program reads."""

import json
import os
import re
from pathlib import Path
from typing import Any

import mne
import numpy as np
import pandas as pd

from ._errors import BadInputError, NeurodripError, logger
from ._program import Program

_FIF = (".fif", ".fif.gz")


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def is_recording(value: object) -> bool:
    return isinstance(value, mne.io.BaseRaw | mne.BaseEpochs)


def absolute(path: str | os.PathLike[str]) -> Path:
    return Path(path).expanduser().absolute()


def from_array(data: Any, options: dict[str, Any]) -> Any:
    """A Raw of channels × samples, or Epochs of trials × channels × samples. It takes its keywords from `options`."""
    values = np.asarray(data)
    if values.ndim not in (2, 3) or values.dtype.kind not in "fiu":
        raise BadInputError(
            f"give a Raw, Epochs, a path, or an array of channels × samples, not this {type(data).__name__}"
        )
    info = options.pop("info", None)
    if info is None:
        if options.get("sfreq") is None:
            raise BadInputError("an array needs its rate; give sfreq=, or info=")
        names = options.pop("ch_names", [f"ch{number + 1}" for number in range(values.shape[-2])])
        info = mne.create_info(list(names), options.pop("sfreq"), options.pop("ch_types", "eeg"))
    if len(info["ch_names"]) != values.shape[-2]:
        raise BadInputError(f"the array has the shape {values.shape}, but {len(info['ch_names'])} channels are named")
    return (mne.io.RawArray if values.ndim == 2 else mne.EpochsArray)(values, info, verbose="error")


def read_with_mne(path: Path, refusal: BadInputError) -> Any:
    """The Raw of a file whose refusal names a reader of MNE; None if it names none."""
    advice = re.search(r"mne\.io\.(read_raw_\w+)\((f?)", str(refusal))
    if advice is None or not str(refusal).startswith(f"{path} is "):
        return None
    try:
        return getattr(mne.io, advice[1])(path)
    except Exception as error:
        raise BadInputError(f"MNE cannot read {path} with mne.io.{advice[1]} alone: {error}") from error


def save_recording(recording: Any, folder: Path) -> Path:
    """FIF keeps the types, bad channels, positions, projectors, annotations and metadata."""
    folder.mkdir(exist_ok=True)
    if isinstance(recording, mne.BaseEpochs):
        path = folder / "epochs-epo.fif"
    else:
        origin = Path(recording.filenames[0] or "recording.fif")
        path = folder / (re.sub(r"(_raw)?\.\w+(\.gz)?$", "", origin.name) + "_raw.fif")
        if not origin.name.endswith(_FIF):
            recording = _with_types_of(origin, recording)
    recording.save(path, overwrite=True, verbose="error")
    return path


def _with_types_of(origin: Path, raw: Any) -> Any:
    """MNE calls every channel EEG if a file states no types. The program then tells them by their names."""
    if not set(raw.get_channel_types()) <= {"eeg", "stim"}:
        return raw
    try:
        channels = describe(origin)["channels"]
    except NeurodripError:
        return raw
    known = dict(zip(raw.ch_names, raw.get_channel_types(), strict=True))
    others = {
        one["name"]: one["type"]
        for one in channels
        if known.get(one["name"]) == "eeg" and one["type"] not in ("eeg", "meg")
    }
    if not others:
        return raw
    told = ", ".join(f"{name} as {kind}" for name, kind in others.items())
    logger.info("MNE has every channel as EEG, so the types are those that the file would have: %s", told)
    return raw.copy().set_channel_types(others, verbose="error")


def describe(path: Path) -> dict[str, Any]:
    """What `inspect` says of a file."""
    return dict(json.loads(Program(["inspect", "--json", "--", str(path)], quiet=True).finish()))


def annotations_of(raw: Any) -> Any:
    """A table of a Raw's annotations, with their onsets from its first sample and any extra values."""
    marks = raw.annotations
    return _table(marks, marks.onset - raw.first_time)


def stimuli_of(raw: Any) -> Any:
    """The same, with the events of its trigger channel."""
    if "stim" not in raw:
        return annotations_of(raw)
    triggers = events_table(mne.find_events(raw, shortest_event=1, verbose="error"), None, raw).assign(duration=0.0)
    return pd.concat([annotations_of(raw), triggers.astype({"trial_type": str})])


def _table(marks: Any, onsets: Any) -> Any:
    extras = pd.DataFrame([dict(one or {}) for one in getattr(marks, "extras", [{}] * len(marks))])
    return extras.assign(onset=onsets, duration=marks.duration, trial_type=marks.description)


def events_table(events: Any, event_id: dict[str, int] | None, raw: Any) -> Any:
    """A table of Annotations, of MNE's array of events, or of anything that pandas takes. `raw` gives the clock."""
    if isinstance(events, mne.Annotations):
        if events.orig_time is None or raw is None or raw.info["meas_date"] is None:
            return _table(events, events.onset)
        shift = (events.orig_time - raw.info["meas_date"]).total_seconds() - raw.first_time
        return _table(events, events.onset + shift)
    if not isinstance(events, np.ndarray):
        return pd.DataFrame(events)
    if events.ndim != 2 or events.shape[1] != 3 or raw is None:
        raise BadInputError("an array of events has MNE's three columns, and needs its Raw or array beside it")
    names = {number: name for name, number in (event_id or {}).items()}
    chosen = events[np.isin(events[:, 2], list(names))] if names else events
    onsets = (chosen[:, 0] - raw.first_samp) / raw.info["sfreq"]
    return pd.DataFrame({"onset": onsets, "trial_type": [names.get(number, number) for number in chosen[:, 2]]})


def save_table(table: Any, path: Path) -> Path:
    pd.DataFrame(table).to_csv(path, sep="\t", index=False, na_rep="n/a")
    return path
