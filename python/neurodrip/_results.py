"""A folder of results as tables and MNE's objects."""

import html
import json
import os
import shutil
import tempfile
import weakref
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import mne
import numpy as np
import pandas as pd

from . import _plots
from ._dictionary import Dictionary, read_dictionary
from ._errors import BadInputError, NeurodripError
from ._inputs import Clock

_TEXT_COLUMNS = ("label", "site", "channel", "channels", "reason", "predicted", "unit")
_ALERT_COLUMNS = ("time", "kind", "class", "priority", "state", "message", "alert")
_UNITS = {"µV": ("eeg", 1e-6), "fT": ("mag", 1e-15), "fT/cm": ("grad", 1e-13)}


class Results:
    """What `run`, `code` or `fit` has found, or any folder of results or record of a take.

    Tables have the columns of the manual's files and topics. Times are seconds from the recording's first sample.

    Attributes
    ----------
    folder
        Where the files are.
    info
        The recording's Info, if it came from MNE.
    text
        The outcome in words, which `print` shows.
    """

    def __init__(self, folder: str | os.PathLike[str], info: Any = None) -> None:
        self.folder = Path(folder).expanduser()
        if not self.folder.is_dir():
            raise BadInputError(f"{self.folder} is no folder of results")
        self.info = info
        self.text = ""
        self._is_temporary = False
        # For a later fit, of a recording that came from MNE.
        self._clock: Clock | None = None
        self._duration: float | None = None

    @classmethod
    def _to_be_written(cls, folder: Path | None) -> "Results":
        """Without a folder, it has one that is deleted with it."""
        results = cls(tempfile.gettempdir())
        results.folder = folder or results._temporary_folder()
        return results

    def _temporary_folder(self) -> Path:
        self._is_temporary = True
        folder = tempfile.mkdtemp(prefix="neurodrip-results-")
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        return Path(folder)

    def __getstate__(self) -> tuple[dict[str, Any], dict[str, bytes]]:
        """A copy, as joblib returns one, takes along the files that would be deleted."""
        files = self.folder.iterdir() if self._is_temporary else ()
        return self.__dict__, {file.name: file.read_bytes() for file in files}

    def __setstate__(self, state: tuple[dict[str, Any], dict[str, bytes]]) -> None:
        self.__dict__.update(state[0])
        if self._is_temporary:
            self.folder = self._temporary_folder()
            for name, content in state[1].items():
                (self.folder / name).write_bytes(content)

    def _file(self, name: str) -> Path:
        if not (self.folder / name).is_file():
            raise NeurodripError(f"{self.folder} has no {name}; neurodrip.run writes it")
        return self.folder / name

    def _table(self, name: str) -> pd.DataFrame:
        """Text stays text, such as a label `1` or `NA`, and loses the quote that guards it from spreadsheets."""
        texts = dict.fromkeys(_TEXT_COLUMNS, str)
        table = pd.read_csv(self._file(name), sep="\t", dtype=texts, na_values="n/a", keep_default_na=False)
        for column in table.columns.intersection(_TEXT_COLUMNS):
            table[column] = table[column].replace(r"^'(?=\s*[=+@-])", "", regex=True)
        return table

    def _lines(self, name: str) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self._file(name).read_bytes().splitlines()]

    @cached_property
    def activations(self) -> pd.DataFrame:
        """Each occurrence of an atom."""
        return self._table("activations.tsv")

    @cached_property
    def masks(self) -> pd.DataFrame:
        """The time that was left out."""
        return self._table("masks.tsv")

    @cached_property
    def responses(self) -> pd.DataFrame:
        """The size and delay of the response to each stimulus."""
        return self._table("responses.tsv")

    @cached_property
    def sites(self) -> pd.DataFrame:
        """The same for each part of a response."""
        return self._table("sites.tsv")

    @cached_property
    def trends(self) -> pd.DataFrame:
        """The powers of the EEG's bands and its other trends, every 2 s."""
        return self._table("trends.tsv")

    @cached_property
    def averages(self) -> pd.DataFrame:
        """Each label's last running average, a row for each channel and time."""
        return self._table("averages.tsv")

    @cached_property
    def decisions(self) -> pd.DataFrame:
        """A decoder's decisions."""
        return self._table("decisions.tsv")

    @cached_property
    def alerts(self) -> pd.DataFrame:
        """Each raising and clearing of an alert."""
        table = pd.DataFrame(self._lines("alerts.jsonl"))
        return table.reindex(columns=list(dict.fromkeys([*_ALERT_COLUMNS, *table.columns])))

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The fit of the whole recording, from which the next five tables are taken."""
        return dict(json.loads(self._file("summary.json").read_bytes()))

    @cached_property
    def labels(self) -> pd.DataFrame:
        """For each label: whether there is a response, how late and how clear it is, and whether it is watched."""
        return pd.DataFrame(self.summary.get("responses", [])).drop(columns="sites", errors="ignore")

    @cached_property
    def drivers(self) -> pd.DataFrame:
        """For each atom and label: whether the label drives the atom, how strongly and how late."""
        return _drivers([self.summary]).drop(columns=["start", "end"], errors="ignore")

    @cached_property
    def rhythms(self) -> pd.DataFrame:
        """For each label and band, the change of power."""
        return pd.DataFrame(self.summary.get("rhythms", []))

    @cached_property
    def contrasts(self) -> pd.DataFrame:
        """Whether the responses to two labels differ."""
        return pd.DataFrame(self.summary["contrasts"])

    @cached_property
    def covariates(self) -> pd.DataFrame:
        """Whether a response depends on a number."""
        return pd.DataFrame(self.summary["covariates"])

    @cached_property
    def intensities(self) -> pd.DataFrame:
        """The rows of `drivers` for each sliding window."""
        return _drivers(self._lines("intensities.jsonl"))

    @cached_property
    def dictionary(self) -> Dictionary:
        return read_dictionary(self._file("dictionary.npz"), self.info)

    @property
    def annotations(self) -> mne.Annotations:
        """The masks, alerts and notes, which can be added to the recording's own annotations."""
        began, rows = None, []
        for line in self._file("annotations.txt").read_text(encoding="utf-8").splitlines():
            if line.startswith("# orig_time"):
                began = datetime.fromisoformat(line.partition(":")[2].strip()).replace(tzinfo=UTC)
            elif not line.startswith("#"):
                rows.append(line.split(",", 2))
        return mne.Annotations(
            [float(row[0]) for row in rows],
            [float(row[1]) for row in rows],
            [unquote(row[2].strip()) for row in rows],
            began if self.info is None else self.info["meas_date"],
        )

    def annotate_activations(self, raw: Any, atoms: Any = None) -> mne.Annotations:
        """The activations of all or some atoms as annotations for that Raw, named `atom/3` and so on."""
        found = self.activations
        found = found if atoms is None else found[found.atom.isin(np.atleast_1d(atoms))]
        date = raw.info["meas_date"]
        onsets = found.onset.to_numpy(float) + (0 if date is None else raw.first_time)
        return mne.Annotations(onsets, found.duration.to_numpy(float), [f"atom/{one}" for one in found.atom], date)

    @property
    def evokeds(self) -> dict[str, mne.Evoked]:
        """The averages, by label."""
        return {label: self._evoked(label, rows) for label, rows in self.averages.groupby("label", sort=False)}

    def _evoked(self, label: str, rows: pd.DataFrame) -> mne.Evoked:
        units = rows.groupby("channel", sort=False).unit.first()
        types, factors = zip(*(_UNITS.get(unit, ("misc", 1)) for unit in units), strict=True)
        values = rows.pivot(index="channel", columns="time", values="value").loc[units.index]
        times = values.columns.to_numpy(float)
        sfreq = round((len(times) - 1) / (times[-1] - times[0]), 2)
        if self.info is not None and set(units.index) <= set(self.info["ch_names"]):
            info = mne.pick_info(self.info, [self.info["ch_names"].index(name) for name in units.index])
        else:
            info = _plots.placed(mne.create_info(list(units.index), sfreq, list(types)))
        data = values.to_numpy(float) * np.array(factors)[:, None]
        trials = self.summary.get("averaged", {}).get(label, 1)
        return mne.EvokedArray(data, info, times[0], comment=label, nave=trials, verbose="error")

    def plot_atoms(self, atoms: Any = None, *, show: bool = True) -> Any:
        """Draws each atom's map and waveform, or those of some atoms' numbers. Returns the Figure."""
        return self.dictionary.plot(atoms, show=show)

    def plot_intensity(self, atoms: Any = None, *, show: bool = True) -> Any:
        """Draws each atom over its rate after a stimulus, as the papers do. By default, those that are most driven."""
        known = self.dictionary if (self.folder / "dictionary.npz").is_file() else None
        return _plots.intensity(self.summary, known, atoms, show)

    def plot_contrast(self, labels: tuple[str, str] | None = None, *, show: bool = True) -> Any:
        """Draws the averages of a contrast's labels where they differ most. By default, the first contrast."""
        tested = self.summary["contrasts"]
        chosen = [one for one in tested if labels is None or set(one["labels"]) == set(labels)]
        if not chosen:
            raise BadInputError(f"the contrasts are {[one['labels'] for one in tested]}; give run another as contrast=")
        return _plots.contrast(chosen[0], self.averages, self.evokeds, show)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Copies the files, which `Results(folder)` reads again."""
        shutil.copytree(self.folder, Path(folder).expanduser(), dirs_exist_ok=True)

    def __repr__(self) -> str:
        return self.text or f"<Results | {self.folder}>"

    def _repr_html_(self) -> str | None:
        """A notebook shows the report, in a frame that keeps its scripts from the notebook's own."""
        if not (self.folder / "report.html").is_file():
            return None
        page = html.escape((self.folder / "report.html").read_text(encoding="utf-8"))
        style = "width: 100%; height: 800px; border: 0"
        return f'<iframe title="The report" sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'


def _drivers(windows: list[dict[str, Any]]) -> pd.DataFrame:
    rows = [
        {"start": window["start"], "end": window["end"], "atom": atom["atom"], "name": atom.get("name", "")}
        | {"events": atom["events"], "baseline": atom["baseline"]}
        | {key: value for key, value in driver.items() if key != "histogram"}
        for window in windows
        for atom in window["atoms"]
        for driver in atom["drivers"]
    ]
    return pd.json_normalize(rows)
