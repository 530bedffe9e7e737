"""A dictionary's atoms as arrays."""

import os
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _plots
from ._errors import BadInputError


class Dictionary:
    """Some recurring waveforms, called atoms. It keeps every array of its file, so a saved one codes as before.

    Parameters
    ----------
    info
        An Info that has the channels' places, for the plots.
    **arrays
        The arrays of a dictionary's file: `u` and `v`, or else `d`; `sfreq`; and perhaps `ch_names` and others.
    """

    def __init__(self, info: Any = None, **arrays: ArrayLike | None) -> None:
        self.info = info
        self.arrays = {key: np.asarray(values) for key, values in arrays.items() if values is not None}
        if "sfreq" not in self.arrays or not ("d" in self.arrays or {"u", "v"} <= self.arrays.keys()):
            raise BadInputError(f"a dictionary needs sfreq, and u and v or else d; this has {', '.join(self.arrays)}")

    @classmethod
    def from_alphacsc(cls, model: Any, info: Any) -> Self:
        """From a fitted model of alphacsc, or its `D_hat_` or `uv_hat_`, and the Info of the channels that it saw."""
        atoms = np.asarray(getattr(model, "uv_hat_" if getattr(model, "rank1", False) else "D_hat_", model))
        channels = len(info["ch_names"])
        seen = atoms.shape[1] if atoms.ndim == 3 else getattr(model, "n_channels_", channels)
        if seen != channels:
            raise BadInputError(
                f"the atoms have {seen} channels, and the Info {channels}; pick those that alphacsc saw"
            )
        shapes = {"d": atoms} if atoms.ndim == 3 else {"u": atoms[:, :channels], "v": atoms[:, channels:]}
        return cls(info, sfreq=info["sfreq"], ch_names=info["ch_names"], **shapes)

    def to_alphacsc(self) -> NDArray[np.float64]:
        """The atoms as alphacsc's `D_init`: `u` and `v` side by side, or `d` if they are of full rank."""
        return self.d if "d" in self.arrays else np.hstack([self.u, self.v])

    def _rank_one(self, key: str) -> NDArray[np.float64]:
        if key not in self.arrays:
            raise AttributeError(f"these atoms are of full rank, so they have d and no {key}")
        return self.arrays[key].astype(float)

    @property
    def u(self) -> NDArray[np.float64]:
        """The spatial patterns, as atoms × channels."""
        return self._rank_one("u")

    @property
    def v(self) -> NDArray[np.float64]:
        """The waveforms, as atoms × length."""
        return self._rank_one("v")

    @property
    def d(self) -> NDArray[np.float64]:
        """The whole atoms, as atoms × channels × length. Each channel is divided by the file's `scale`."""
        return self.arrays["d"].astype(float) if "d" in self.arrays else self.u[:, :, None] * self.v[:, None, :]

    @property
    def sfreq(self) -> float:
        return float(self.arrays["sfreq"])

    @property
    def ch_names(self) -> list[str]:
        """Empty if the channels are matched by their order."""
        return [str(name) for name in self.arrays.get("ch_names", ())]

    @property
    def names(self) -> list[str]:
        """The atoms' names. A final `?` marks a suggestion."""
        return [str(name) for name in self.arrays.get("names", [""] * len(self))]

    def __len__(self) -> int:
        return len(self.arrays["d" if "d" in self.arrays else "u"])

    def __repr__(self) -> str:
        atoms, channels, length = self.d.shape
        return f"<Dictionary | {atoms} atoms of {length / self.sfreq:.2f} s on {channels} channels>"

    def save(self, fname: str | os.PathLike[str]) -> Path:
        path = Path(fname).expanduser()
        with path.open("wb") as file:
            np.savez(file, **self.arrays)
        return path

    def plot(self, atoms: Any = None, *, show: bool = True) -> Any:
        """Draws each atom's map and waveform, or those of some atoms' numbers. Returns the Figure."""
        return _plots.atoms(self, atoms, show)


def read_dictionary(fname: str | os.PathLike[str], info: Any = None) -> Dictionary:
    """Reads a dictionary's `.npz`. `info` has the channels' places, for the plots."""
    try:
        with np.load(Path(fname).expanduser()) as arrays:
            return Dictionary(info, **arrays)
    except (OSError, ValueError, TypeError) as error:
        raise BadInputError(f"cannot read the dictionary {fname}: {error}") from error
