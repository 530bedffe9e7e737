"""Saves MNE's objects, arrays and tables as the files that the program reads."""

import json
import os
import re
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import mne
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._errors import BadInputError, NeurodripError, logger
from ._program import Program

_FIF = (".fif", ".fif.gz")
_OWN_ANNOTATION = re.compile(r"(alert|mask|atom)/|(note|control): ")
# An array with more channels than this, and than samples, has been given the wrong way round.
_MANY_CHANNELS = 500


@dataclass(frozen=True)
class Clock:
    """What MNE's events and annotations of a Raw count from."""

    sfreq: float
    first_time: float
    date: datetime | None
    own_onsets: frozenset[float]

    @classmethod
    def of(cls, raw: Any) -> "Clock | None":
        if not isinstance(raw, mne.io.BaseRaw):
            return None
        return cls(raw.info["sfreq"], raw.first_time, raw.info["meas_date"], frozenset(raw.annotations.onset))

    def first_sample_of(self, marks: Any) -> float:
        """Its time among some annotations. With no date, only those that were taken from the Raw count from earlier."""
        if marks.orig_time is not None and self.date is not None:
            return float((self.date - marks.orig_time).total_seconds() + self.first_time)
        return self.first_time if self.own_onsets.issuperset(marks.onset) else 0


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def is_recording(value: object) -> bool:
    return isinstance(value, mne.io.BaseRaw | mne.BaseEpochs)


def are_placed(info: Any) -> NDArray[np.bool_]:
    """For each channel of an Info, whether it has a position."""
    return np.array([np.nan_to_num(channel["loc"][:3]).any() for channel in info["chs"]])


def absolute(path: str | os.PathLike[str]) -> Path:
    return Path(path).expanduser().absolute()


def from_array(data: Any, options: dict[str, Any]) -> Any:
    """A Raw of channels × samples, or Epochs of trials × channels × samples. It takes its keywords from `options`."""
    if isinstance(data, list | tuple) and any(is_path(one) or is_recording(one) for one in data):
        raise BadInputError("this takes one recording; join several with mne.concatenate_raws")
    values = np.asarray(data)
    if values.ndim not in (2, 3) or values.dtype.kind not in "fiu":
        raise BadInputError(
            f"give a Raw, Epochs, a path, or an array of channels × samples, not this {type(data).__name__}"
        )
    if values.shape[-2] > max(_MANY_CHANNELS, values.shape[-1]):
        raise BadInputError(f"an array is channels × samples, so transpose this one of the shape {values.shape}")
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
    advice = re.search(r"mne\.io\.(read_raw_\w+)\(", str(refusal))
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
    if not set(raw.get_channel_types()) <= {"eeg", "stim"} or raw.info["projs"]:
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


def describe(path: Path, *flags: str) -> dict[str, Any]:
    """What `inspect` says of a file."""
    return dict(json.loads(Program(["inspect", "--json", *flags, "--", str(path)], quiet=True).finish()))


def annotations_of(raw: Any) -> Any:
    """A table of a Raw's annotations, with their onsets from its first sample and any extra values."""
    return _table(raw.annotations, raw.annotations.onset - raw.first_time)


def _table(marks: Any, onsets: Any) -> Any:
    """Annotations as a table of events, without the alerts, masks and notes that neurodrip has itself added."""
    extras = pd.DataFrame([dict(one or {}) for one in getattr(marks, "extras", [{}] * len(marks))])
    table = extras.assign(onset=onsets, duration=marks.duration, description=list(map(str, marks.description)))
    return table[[not _OWN_ANNOTATION.match(text) for text in marks.description]]


def events_table(events: Any, event_id: Any, clock: Clock | None) -> Any:
    """A table of Annotations, of MNE's array of events, or of anything that pandas takes."""
    if isinstance(events, mne.Annotations):
        return _table(events, events.onset - (0 if clock is None else clock.first_sample_of(events)))
    if not isinstance(events, np.ndarray):
        return pd.DataFrame(events)
    if events.ndim != 2 or events.shape[1] != 3 or clock is None:
        raise BadInputError("an array of events has MNE's three columns, and needs its Raw or array beside it")
    if isinstance(event_id, dict):
        names = {number: name for name, number in event_id.items()}
    else:
        names = {number: str(number) for number in np.atleast_1d(events[:, 2] if event_id is None else event_id)}
    if absent := [name for number, name in names.items() if number not in events[:, 2]]:
        raise BadInputError(f"event_id names {absent[0]}, which no event has")
    chosen = events[np.isin(events[:, 2], list(names))]
    onsets = chosen[:, 0] / clock.sfreq - clock.first_time
    return pd.DataFrame({"onset": onsets, "trial_type": [names[number] for number in chosen[:, 2]]})


def save_table(table: Any, path: Path) -> Path:
    pd.DataFrame(table).to_csv(path, sep="\t", index=False, na_rep="n/a")
    return path
