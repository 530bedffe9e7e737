"""The commands that work on whole recordings. Each of the program's options is a keyword."""

import json
import os
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import mne
import numpy as np
import pandas as pd

from . import _inputs
from ._dictionary import Dictionary, read_dictionary
from ._errors import BadInputError, log_level, warn
from ._options import flags
from ._program import Program
from ._results import Results

Data: TypeAlias = "mne.io.BaseRaw | mne.BaseEpochs | np.typing.ArrayLike | str | os.PathLike[str]"
Folder: TypeAlias = str | os.PathLike[str] | None

_TRIAL_SECONDS = 0.8
_SECONDS_TO_CODE = 3


def run(data: Data, *, out: Folder = None, **options: Any) -> Results:
    """Takes a recording through the whole pipeline, and returns all that it finds.

    Parameters
    ----------
    data
        A Raw, Epochs, the path of any file that neurodrip or MNE reads, or an array in SI units. An array is channels ×
        samples or trials × channels × samples, and needs `sfreq` (and perhaps `ch_names` and `ch_types`) or `info`.
    out
        A folder that keeps the results. Without one, they are deleted with the returned object.
    **options
        Those of `neurodrip run --help`, such as `contrast=("target", "other")` or `band=(1, 30)`. `events` may be a
        DataFrame, Annotations, or MNE's array with its `event_id`. `verbose` is as in MNE.
    """
    return _into(out, lambda folder: _call("run", [data], options | {"out": folder}))


def code(data: Data, dictionary: Dictionary | str | os.PathLike[str], *, out: Folder = None, **options: Any) -> Results:
    """Finds a dictionary's atoms in a recording, as `run` would. The results are the activations and the masks."""
    atoms = dictionary if isinstance(dictionary, Dictionary) else read_dictionary(dictionary)

    def write(folder: Path) -> tuple[str, Any]:
        outcome = _call("code", [data], options | {"out": folder, "dictionary": atoms})
        grown = folder / "dictionary-grown.npz"
        (read_dictionary(grown) if grown.exists() else atoms).save(folder / "dictionary.npz")
        grown.unlink(missing_ok=True)
        return outcome

    return _into(out, write)


def learn(data: "Data | Sequence[Data]", *, out: Folder = None, **options: Any) -> Dictionary:
    """Learns a dictionary from a recording, or from a list of them. `out` names a file that keeps it."""
    with tempfile.TemporaryDirectory(prefix="neurodrip-") as scratch:
        path = _inputs.absolute(out or Path(scratch, "dictionary.npz"))
        _, first = _call("learn", _each(data), options | {"out": path})
        return read_dictionary(path, getattr(first, "info", None))


def fit(activations: Any, events: Any = None, *, out: Folder = None, **options: Any) -> Results:
    """Fits how some stimuli drive each atom, once, over a whole recording.

    Parameters
    ----------
    activations
        The results of `code` or `run`; a table, an array or a file with the columns `onset` and `atom`; or a Raw or
        Epochs, which are coded first with no option, by `dictionary` or by one that is learned.
    events
        The recording, or its stimuli in any form that `run` takes. With stimuli alone, give its `duration`.
    """
    if _inputs.is_recording(activations):
        events = activations if events is None else events
        verbose = {"verbose": options.get("verbose")}
        activations = code(activations, options.pop("dictionary", None) or learn(activations, **verbose), **verbose)
    if events is None:
        raise BadInputError("fit needs the stimuli; give events=, or the recording that has them")
    coded = activations if isinstance(activations, Results) else None
    if coded is not None:
        options = {"masks": coded.folder / "masks.tsv", "dictionary": coded.dictionary} | options
        options = {"duration": coded._duration} | options
    if options.get("duration") is None:
        if not _inputs.is_recording(events) and (not _inputs.is_path(events) or Path(events).suffix == ".tsv"):
            raise BadInputError("fit needs the recording's length; give duration=, or the recording as events=")
        held = inspect(events, verbose=False)
        options["duration"] = held["samples"] / held["sfreq"]

    def write(folder: Path) -> tuple[str, Any]:
        folder.mkdir(parents=True, exist_ok=True)
        table = activations if coded is None else coded.folder / "activations.tsv"
        if isinstance(table, np.ndarray):
            table = pd.DataFrame(table, columns=["onset", "atom"]).astype({"atom": int})
        if not _inputs.is_path(table):
            table = _inputs.save_table(table, folder / "activations.tsv")
        summary, _ = _call("fit", [table], options | {"events": events, "json": True}, coded._clock if coded else None)
        (folder / "summary.json").write_text(summary, encoding="utf-8")
        if (atoms := options.get("dictionary")) is not None:
            (atoms if isinstance(atoms, Dictionary) else read_dictionary(atoms)).save(folder / "dictionary.npz")
        return "", coded

    return _into(out, write)


def inspect(data: Data, **options: Any) -> dict[str, Any]:
    """What a recording holds, as neurodrip understands it: its channels, events, gaps and masked spans."""
    return dict(json.loads(_call("inspect", [data], options | {"json": True})[0]))


def train(data: "Data | Sequence[Data]", out: str | os.PathLike[str], **options: Any) -> str:
    """Trains a decoder of single trials into the file `out`, and returns its cross-validated score in words."""
    return _call("train", _each(data), options | {"out": _inputs.absolute(out)})[0]


def decode(data: "Data | Sequence[Data]", decoder: str | os.PathLike[str], **options: Any) -> pd.DataFrame:
    """A table of a decoder's decisions. Its `attrs` have their `auc` and `accuracy`."""
    figures = json.loads(_call("decode", _each(data), options | {"decoder": decoder, "json": True})[0])
    table = pd.json_normalize(figures.pop("decisions"))
    table.attrs.update(figures)
    return table


def _each(data: Any) -> list[Any]:
    is_list = isinstance(data, list | tuple) and all(_inputs.is_path(one) or _inputs.is_recording(one) for one in data)
    return list(data) if is_list and data else [data]


def _into(out: Folder, write: Callable[[Path], tuple[str, Any]]) -> Results:
    """`write` returns what was printed, and the recording or the results that it came from."""
    results = Results._to_be_written(_inputs.absolute(out) if out else None)
    results.text, origin = write(results.folder)
    results.info, results._clock = getattr(origin, "info", None), _inputs.Clock.of(origin)
    if _inputs.is_recording(origin):
        epochs = len(origin) if isinstance(origin, mne.BaseEpochs) else 1
        results._duration = epochs * len(origin.times) / origin.info["sfreq"]
    return results


def _call(
    command: str, given: list[Any], options: dict[str, Any], clock: _inputs.Clock | None = None
) -> tuple[str, Any]:
    """Runs a command, and returns what it printed and the first recording, as MNE has it if it does."""
    options = dict(options)
    recordings = [_recording(one, options) for one in given]
    with log_level(options.pop("verbose", None)), tempfile.TemporaryDirectory(prefix="neurodrip-") as name:
        if command in ("run", "learn", "code") and isinstance(recordings[0], mne.BaseEpochs):
            _check_epochs(command, recordings[0])
        while True:
            try:
                arguments = _arguments(command, recordings, dict(options), clock, Path(name))
                return Program([command, *arguments], Path(name)).finish(), recordings[0]
            except BadInputError as refusal:
                read = [_inputs.read_with_mne(one, refusal) if isinstance(one, Path) else None for one in recordings]
                if all(raw is None for raw in read):
                    raise refusal from None
                recordings = [one if raw is None else raw for one, raw in zip(recordings, read, strict=True)]


def _recording(data: Any, options: dict[str, Any]) -> Any:
    if _inputs.is_path(data):
        return _inputs.absolute(data)
    return data if _inputs.is_recording(data) else _inputs.from_array(data, options)


def _check_epochs(command: str, epochs: Any) -> None:
    """Each join is masked, with the time in which the filters settle, so little is left of a short epoch."""
    if command == "run" and epochs.tmin <= 0 and epochs.tmax < _TRIAL_SECONDS:
        raise BadInputError(
            f"these epochs end at {epochs.tmax:.2f} s, and a trial needs {_TRIAL_SECONDS} s; "
            "give their Raw, or cut them from -0.2 to 1 s or longer"
        )
    if epochs.tmax - epochs.tmin < _SECONDS_TO_CODE:
        warn(f"epochs of under {_SECONDS_TO_CODE} s are mostly masked for the atoms; give their Raw for those")


def _arguments(
    command: str, recordings: list[Any], options: dict[str, Any], clock: _inputs.Clock | None, scratch: Path
) -> list[str]:
    raw = recordings[0] if len(recordings) == 1 and isinstance(recordings[0], mne.io.BaseRaw) else None
    events, event_id = options.get("events"), options.pop("event_id", None)
    if event_id is not None and not isinstance(events, np.ndarray):
        raise BadInputError("event_id names the codes of an array; give that as events=, or pool labels with label=")
    annotated = raw if events is None and command != "code" else events
    # FIF rounds onsets to float32, and a table does not. But a table would hide a trigger channel.
    if isinstance(annotated, mne.io.BaseRaw) and annotated.annotations and "stim" not in annotated:
        events = _inputs.annotations_of(annotated)
    if _inputs.is_recording(events):
        options["events"] = _inputs.save_recording(events, scratch / "events")
    elif events is not None and not _inputs.is_path(events):
        table = _inputs.events_table(events, event_id, clock or _inputs.Clock.of(raw))
        if "description" in table and "trial_type" not in table:
            options.setdefault("label_column", "description")
        options["events"] = _inputs.save_table(table, scratch / "stimuli.tsv")
    for keyword in ("masks", "notes"):
        if isinstance(options.get(keyword), pd.DataFrame):
            options[keyword] = _inputs.save_table(options[keyword], scratch / f"{keyword}.tsv")
    paths = [
        one if isinstance(one, Path) else _inputs.save_recording(one, scratch / str(place) if place else scratch)
        for place, one in enumerate(recordings)
    ]
    return [*flags(options, scratch), "--", *map(str, paths)]
