"""Draws results with Matplotlib. Labels and names are the user's text, so none is read as a formula."""

from typing import TYPE_CHECKING, Any

import mne
import numpy as np
from numpy.typing import NDArray

from ._errors import BadInputError
from ._inputs import are_placed

if TYPE_CHECKING:
    from ._dictionary import Dictionary

_COLUMNS = 6
_USUAL_ATOMS = 4


def placed(info: Any) -> Any:
    """Gives electrodes the usual places of their names."""
    name = "colin27_1005" if "colin27_1005" in mne.channels.get_builtin_montages() else "standard_1005"
    return info.set_montage(name, match_case=False, on_missing="ignore", verbose="error")


def _figure(rows: int, columns: int, size: tuple[float, float], **more: Any) -> tuple[Any, Any]:
    # Importing pyplot chooses a backend, which a stimulus program must not pay for.
    from matplotlib import pyplot

    figure, grid = pyplot.subplots(rows, columns, figsize=size, squeeze=False, layout="constrained", **more)
    return figure, grid


def _finish(figure: Any, show: bool) -> Any:
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    mne.viz.utils.plt_show(show)
    return figure


def _text(words: str) -> str:
    return words.replace("$", r"\$")


def _numbers(chosen: Any, known: list[int]) -> list[int]:
    numbers = known if chosen is None else [int(one) for one in np.atleast_1d(chosen)]
    if not numbers or not set(numbers) <= set(known):
        raise BadInputError(f"choose among the atoms {known}")
    return numbers


def _draw_map(axes: Any, values: NDArray[np.float64], names: list[str], info: Any) -> None:
    """On a head, for the most common type of channel; as bars if the channels have no places."""
    if names and (info is None or not set(names) <= set(info["ch_names"])):
        info = mne.create_info(names, 1, "eeg")
    if names:
        info = mne.pick_info(info, [info["ch_names"].index(name) for name in names])
        info = info if are_placed(info).any() else placed(info)
        types = np.array(info.get_channel_types())
        drawn = np.flatnonzero(are_placed(info) & (types == max(types, key=list(types).count)))
        if len(drawn) >= 4:
            # MNE reads some of EEGLAB's places as a thousand times too small.
            radius = np.median([np.linalg.norm(info["chs"][channel]["loc"][:3]) for channel in drawn])
            looks = {"sphere": None if 0.04 < radius < 0.3 else radius, "contours": 0, "cmap": "RdBu_r"}
            limit = np.abs(values[drawn]).max()
            try:
                mne.viz.plot_topomap(
                    values[drawn], mne.pick_info(info, drawn), axes=axes, vlim=(-limit, limit), show=False, **looks
                )
                return
            except (ValueError, RuntimeError):
                # MNE draws no sensors that overlap, or that are not on the scalp.
                axes.clear()
    axes.bar(range(len(values)), values)
    axes.set_yticks([])
    if 0 < len(names) <= 8:
        axes.set_xticks(range(len(names)), map(_text, names), rotation=90)


def _draw_atom(above: Any, below: Any, dictionary: "Dictionary", number: int) -> None:
    """The map at the atom's peak, and the waveform on its strongest channel."""
    atom = dictionary.d[number]
    channel, peak = np.unravel_index(np.abs(atom).argmax(), atom.shape)
    _draw_map(above, atom[:, peak] * dictionary.arrays.get("scale", 1), dictionary.ch_names, dictionary.info)
    above.set_title(_text(f"{number} {dictionary.names[number]}"), fontsize=10)
    below.plot(np.arange(atom.shape[1]) / dictionary.sfreq, atom[channel], color="black", linewidth=1)
    below.set(yticks=[], xlabel="time (s)", ylabel=_text(dictionary.ch_names[channel]) if dictionary.ch_names else "")


def atoms(dictionary: "Dictionary", chosen: Any, show: bool) -> Any:
    numbers = _numbers(chosen, list(range(len(dictionary))))
    columns = min(_COLUMNS, len(numbers))
    rows = -(-len(numbers) // columns)
    figure, grid = _figure(2 * rows, columns, (2.1 * columns, 3 * rows))
    for place, (above, below) in enumerate(zip(grid[::2].flat, grid[1::2].flat, strict=True)):
        if place < len(numbers):
            _draw_atom(above, below, dictionary, numbers[place])
        else:
            above.remove()
            below.remove()
    return _finish(figure, show)


def kernel(driver: dict[str, Any]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Some delays over a driver's support, and the rate that it adds at each, from the parameters of its fit."""
    delays, step = np.linspace(driver["histogram"]["from"], driver["histogram"]["to"], 1000, retstep=True)
    fitted = driver["parameters"]
    if not driver["alpha"] or None in fitted.values():
        return delays, np.zeros_like(delays)
    if driver["kernel"] == "raised-cosine":
        shape = 1 - np.cos(np.pi * np.clip((delays - fitted["u"]) / fitted["sigma"], 0, 2))
    else:
        is_gaussian = driver["kernel"] == "truncated-gaussian"
        power = -(((delays - fitted["m"]) / fitted["sigma"]) ** 2) / 2 if is_gaussian else -fitted["gamma"] * delays
        shape = np.exp(power - power.max())
    return delays, driver["alpha"] * shape / (shape.sum() * step)


def intensity(summary: dict[str, Any], dictionary: "Dictionary | None", chosen: Any, show: bool) -> Any:
    fits = {atom["atom"]: atom for atom in summary["atoms"]}
    if chosen is None:
        ranked = sorted(fits, key=lambda number: min([1, *(one["p"] or 1 for one in fits[number]["drivers"])]))
        driven = [number for number in ranked if any(one["driven"] for one in fits[number]["drivers"])]
        chosen = (driven or ranked)[:_USUAL_ATOMS]
    numbers = _numbers(chosen, list(fits))
    heights = [2.0] if dictionary is None else [1.2, 0.8, 2.0]
    size = (max(4, 3.2 * len(numbers)), 1.5 * sum(heights))
    figure, grid = _figure(len(heights), len(numbers), size, height_ratios=heights)
    for column, number in zip(grid.T, numbers, strict=True):
        if dictionary is None:
            column[0].set_title(f"atom {number}")
        else:
            _draw_atom(column[0], column[1], dictionary, number)
        _draw_intensity(column[-1], fits[number])
    grid[-1, 0].set_ylabel("intensity (events/s)")
    return _finish(figure, show)


def _draw_intensity(axes: Any, atom: dict[str, Any]) -> None:
    """A label that drives the atom has a full line, over the histogram of what was seen."""
    lines, labels = [], []
    for place, driver in enumerate(one for one in atom["drivers"] if "histogram" in one):
        delays, added = kernel(driver)
        colour = f"C{place}"
        lines += axes.plot(delays, (atom["baseline"] or 0) + added, "-" if driver["driven"] else ":", color=colour)
        labels.append(_text(driver["label"]) + ("" if driver["p"] is None else f", p = {driver['p']:.2g}"))
        if driver["driven"]:
            seen = np.array(driver["histogram"]["rates"], dtype=float)
            axes.stairs(seen, np.linspace(delays[0], delays[-1], len(seen) + 1), fill=True, color=colour, alpha=0.2)
    axes.set(xlabel="time after the stimulus (s)", ylim=(0, 1.3 * axes.get_ylim()[1]))
    axes.legend(lines, labels, frameon=False, fontsize=8)


def contrast(tested: dict[str, Any], averages: Any, evokeds: dict[str, Any], show: bool) -> Any:
    first, second = tested["labels"]
    traces = averages[averages.channel == tested["channel"]]
    if not {first, second} <= set(traces.label):
        raise BadInputError(f"{first} and {second} have no averages of their own at {tested['channel']} to draw")
    figure, ((waves, head),) = _figure(1, 2, (9, 3.4), width_ratios=[3, 1])
    lines = [waves.plot("time", "value", data=traces[traces.label == label])[0] for label in (first, second)]
    waves.axvspan(tested["from"], tested["to"], color="0.92", zorder=0)
    waves.axhline(0, color="0.6", linewidth=0.5)
    waves.legend(lines, [_text(first), _text(second)], frameon=False)
    waves.set(xlabel="time after the stimulus (s)", ylabel=_text(f"{tested['channel']} ({tested['unit']})"))
    waves.set_title(_text(f"{first} against {second}: {tested['size']:+.3g} {tested['unit']}, p = {tested['p']:.2g}"))
    one, other = evokeds[first], evokeds[second]
    span = (one.times >= tested["from"]) & (one.times <= tested["to"])
    kinds = np.array(one.get_channel_types())
    alike = np.flatnonzero(kinds == kinds[one.ch_names.index(tested["channel"])])
    difference = (one.data - other.data)[alike][:, span].mean(axis=1)
    _draw_map(head, difference, [one.ch_names[channel] for channel in alike], one.info)
    head.set_title("the difference there", fontsize=10)
    return _finish(figure, show)
