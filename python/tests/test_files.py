import gc
import pickle
import signal
import subprocess
import sys
import time

import mne
import numpy as np
import pandas as pd
import pytest

import neurodrip
from neurodrip._plots import kernel

from conftest import children_of, command, is_running, real


def noise(names=("C3", "Cz", "C4"), seconds=10, types="eeg", first_samp=0):
    info = mne.create_info(list(names), 100, types)
    values = np.random.default_rng(0).normal(0, 1e-5, (len(names), 100 * seconds))
    return mne.io.RawArray(values, info, first_samp)


def onsets(held):
    return [(one["onset"], one["label"]) for one in held["events"]]


@pytest.mark.filterwarnings("ignore:Estimated head radius")
def test_a_raw_gives_the_numbers_of_its_file(tmp_path):
    path = real("recordings/eeglab-visual/eeglab_data.set")
    command("run", path, "--out", tmp_path)
    expected = neurodrip.Results(tmp_path)

    results = neurodrip.run(mne.io.read_raw(path))

    # The samples are rounded to float32 in volts here, and in microvolts there.
    pd.testing.assert_frame_equal(results.responses, expected.responses, atol=2e-4)
    pd.testing.assert_frame_equal(results.activations, expected.activations, rtol=1e-4)
    assert results.dictionary.names == expected.dictionary.names
    assert results.labels.set_index("label").latency["square"] == pytest.approx(0.416, abs=0.001)
    assert "square" in str(results)
    for outcome in (results, expected):
        assert len(outcome.plot_atoms(show=False).axes) == 2 * len(outcome.dictionary)
        assert [len(axes.images) for axes in outcome.plot_intensity(1, show=False).axes] == [1, 0, 0]
        assert "rt against square" in outcome.plot_contrast(show=False).axes[0].get_title()


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    ("name", "reader"), [("CTF/somMDYO-18av.ds", mne.io.read_raw_ctf), ("CNT/scan41_short.cnt", mne.io.read_raw_cnt)]
)
def test_other_makers_files_go_in_through_mne(name, reader, tmp_path):
    raw = reader(real("devices/" + name))

    held = neurodrip.inspect(real("devices/" + name), samples=tmp_path / "samples.npy")
    atoms = neurodrip.learn(raw, atoms=2, length=0.04, whiten=False)

    assert [one["name"] for one in held["channels"]] == raw.ch_names
    np.testing.assert_allclose(np.load(tmp_path / "samples.npy"), raw.get_data(), rtol=1e-6)
    assert len(atoms) == 2
    assert atoms.plot(show=False).axes[0].images


def test_types_bad_channels_places_and_annotations_are_kept():
    raw = noise(["C3", "Cz", "C4", "Pz", "eye"], types=4 * ["eeg"] + ["eog"], first_samp=250).set_montage("easycap-M1")
    raw.info["bads"] = ["C4"]
    raw.set_annotations(mne.Annotations([1.234567, 2, 4], [0, 0, 1], ['=say "a"\tb', "1", "BAD_move"]))

    held = neurodrip.inspect(raw)

    assert [one["type"] for one in held["channels"]] == raw.get_channel_types()
    assert [one["name"] for one in held["channels"] if one.get("bad")] == ["C4"]
    assert held["geometry"]["sensors"][0]["location"] == pytest.approx(raw.info["chs"][0]["loc"][:3], abs=1e-6)
    assert onsets(held) == [(pytest.approx(1.234567, abs=1e-9), '=say "a"\tb'), (2, "1")]
    assert held["marked"] == [{"onset": 4, "duration": 1}]


@pytest.mark.parametrize(
    "events",
    [
        {"events": np.array([[350, 0, 7], [450, 0, 8]]), "event_id": {"tone": 7}},
        {"events": pd.DataFrame({"onset": [1], "trial_type": ["tone"]})},
        {"events": mne.Annotations([1], [0], ["tone"])},
    ],
)
def test_events_may_be_given_apart(events):
    assert onsets(neurodrip.inspect(noise(first_samp=250), **events)) == [(1, "tone")]


def test_an_array_needs_only_its_rate():
    values = noise().get_data()

    assert neurodrip.inspect(values, sfreq=100, ch_names=["a", "b", "c"])["samples"] == 1000
    assert neurodrip.inspect(np.stack([values, values]), sfreq=100)["samples"] == 2000
    with pytest.raises(neurodrip.BadInputError, match="needs its rate"):
        neurodrip.inspect(values)


@pytest.mark.filterwarnings("ignore:epochs of under")
def test_epochs_keep_their_metadata(simulation, simulated):
    events, event_id = mne.events_from_annotations(simulated, {"tone": 1})
    metadata = pd.DataFrame({"level": np.arange(len(events)) % 5})
    epochs = mne.Epochs(simulated, events, event_id, -0.5, 1.5, metadata=metadata, baseline=None, preload=True)

    results = neurodrip.run(epochs, dictionary=simulation / "dictionary.npz", covariate="level")

    assert set(results.covariates.name) == {"level"}
    assert list(results.labels.label) == ["tone"]


@pytest.mark.parametrize("date", [None, 1_800_000_000])
def test_annotations_fall_on_their_samples_in_a_cropped_recording(date, simulation, simulated):
    raw = simulated.copy().set_annotations(None).set_meas_date(date).crop(20, 50)
    raw.apply_function(lambda values: np.where(np.abs(raw.times - 15.5) < 0.5, np.nan, values))

    results = neurodrip.run(
        raw, dictionary=simulation / "dictionary.npz", notes=pd.DataFrame({"onset": [3], "text": "µ #1"})
    )
    raw.set_annotations(raw.annotations + results.annotations + results.annotate_activations(raw))

    found = {one["description"]: one["onset"] - raw.first_time for one in reversed(raw.annotations)}
    assert found["note: µ #1"] == pytest.approx(3)
    assert found["BAD_gap"] == pytest.approx(15, abs=0.6)
    assert found["atom/0"] == pytest.approx(results.activations.query("atom == 0").onset.min())


def test_the_tables_and_the_report_tell_of_a_lost_response(simulated_results):
    lost = simulated_results.alerts.query("kind == 'response-lost' and state == 'raised'")

    assert set(lost.label) == {"tone"}
    assert 140 < lost.time.min() < 200
    assert simulated_results.intensities.end.max() == 200
    assert "&lt;html" in simulated_results._repr_html_()


def test_an_evoked_response_is_in_volts_and_on_time(simulated, simulated_results):
    events, _ = mne.events_from_annotations(simulated, {"tone": 1})
    evoked = simulated_results.evokeds["tone"]
    filtered = simulated.copy().filter(1, 30, method="iir", iir_params={"order": 2, "ftype": "butter"})
    expected = (
        mne.Epochs(filtered, events, tmin=evoked.tmin, tmax=evoked.tmax, reject={"eeg": 3e-4})
        .average()
        .pick(["Cz"])
        .data[0]
    )

    assert np.linalg.norm(evoked.copy().pick(["Cz"]).data[0] - expected) < 0.3 * np.linalg.norm(expected)
    assert 0.9 * len(events) < evoked.nave <= len(events)


def test_code_and_fit_give_what_run_gives(simulation, simulated, simulated_results):
    coded = neurodrip.code(simulated, neurodrip.read_dictionary(simulation / "dictionary.npz"))
    fitted = neurodrip.fit(coded, simulated)

    pd.testing.assert_frame_equal(coded.activations, simulated_results.activations)
    columns = ["atom", "label", "alpha", "latency", "p"]
    pd.testing.assert_frame_equal(fitted.drivers[columns], simulated_results.drivers[columns])
    folder = coded.folder
    del coded
    gc.collect()
    assert not folder.exists()


@pytest.mark.parametrize("name", ["truncated-gaussian", "raised-cosine", "truncated-exponential"])
def test_a_drawn_kernel_has_the_fitted_size_and_latency(name):
    random = np.random.default_rng(1)
    stimuli = np.arange(2.0, 400, 2)
    found = np.sort(np.concatenate([stimuli + random.gamma(4, 0.04, len(stimuli)), random.uniform(0, 400, 50)]))

    fitted = neurodrip.fit(
        np.column_stack([found, 0 * found]), {"onset": stimuli, "trial_type": "$a$"}, duration=400, kernel=name
    )

    (driver,) = fitted.summary["atoms"][0]["drivers"]
    delays, rate = kernel(driver)
    assert rate.sum() * (delays[1] - delays[0]) == pytest.approx(driver["alpha"])
    assert np.average(delays, weights=rate) == pytest.approx(driver["latency"], abs=0.001)
    assert fitted.plot_intensity(show=False).axes[0].get_legend().get_texts()[0].get_text().startswith(r"\$a\$")


def test_atoms_go_to_alphacsc_and_back(simulation, simulated):
    atoms = neurodrip.read_dictionary(simulation / "dictionary.npz")
    info = mne.create_info(atoms.ch_names, atoms.sfreq, "eeg")

    for exported in (atoms.to_alphacsc(), atoms.d):
        again = neurodrip.Dictionary.from_alphacsc(exported, info)

        np.testing.assert_allclose(again.d, atoms.d)
        assert len(neurodrip.code(simulated.copy().crop(0, 30), again).activations) > 10


def test_a_decoder_is_trained_on_some_runs_and_scored_on_another(tmp_path):
    runs = [real(f"recordings/motor-imagery/S002R{run}.edf") for run in ("04", "08", "12")]

    neurodrip.train([mne.io.read_raw(run) for run in runs[:2]], tmp_path / "d.npz", kind="rhythm", classes=["T1", "T2"])
    decisions = neurodrip.decode(runs[2], tmp_path / "d.npz")

    assert decisions.attrs["auc"] > 0.85
    assert set(decisions.label) == {"T0", "T1", "T2"}


def test_errors_have_the_programs_words(tmp_path):
    with pytest.raises(neurodrip.BadInputError, match=r"^unknown option --colour"):
        neurodrip.learn(noise(), colour="red")
    with pytest.raises(ValueError, match="Oz"):
        neurodrip.learn(noise(), channels="Oz")
    with pytest.raises(neurodrip.BadInputError, match=r"absent\.edf"):
        neurodrip.run(tmp_path / "absent.edf")


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_the_java_ends_with_python(how, simulation):
    script = "import sys, neurodrip; neurodrip.run(sys.argv[1], speed=1, dictionary=sys.argv[2])"
    arguments = [simulation / "recording.edf", simulation / "dictionary.npz"]
    with subprocess.Popen([sys.executable, "-c", script, *arguments], stdout=subprocess.PIPE, text=True) as python:
        next(line for line in python.stdout if line.startswith("coding with"))
        (java,) = children_of(python.pid)

        python.send_signal(how)

    for _ in range(600):
        time.sleep(0.1 if is_running(java) else 0)
    assert not is_running(java)


def test_a_cropped_raws_own_annotations_keep_their_place():
    raw = noise().set_annotations(mne.Annotations([4, 5, 6], [0, 1, 0], ["tone", "bad_move", "note: ours"])).crop(3)

    assert onsets(neurodrip.inspect(raw)) == onsets(neurodrip.inspect(raw, events=raw.annotations)) == [(1, "tone")]


def test_fit_takes_a_raw_and_its_array_of_events_and_survives_pickling(simulation, simulated):
    raw = simulated.copy().crop(20, 120)
    events, _ = mne.events_from_annotations(raw, {"tone": 1})

    fitted = pickle.loads(
        pickle.dumps(neurodrip.fit(raw, events, event_id={"a": 1}, dictionary=simulation / "dictionary.npz"))
    )

    gc.collect()
    assert fitted.drivers.query("driven").latency.min() == pytest.approx(0.18, abs=0.02)


def test_mnes_log_level_holds(capsys):
    with mne.use_log_level("error"):
        neurodrip.learn(noise(seconds=30), atoms=1)

    assert capsys.readouterr() == ("", "")


def test_real_epochs_give_a_contrast_and_its_averages():
    epochs = mne.read_epochs(real("labelled/n400/subject04-epo.fif"))

    with pytest.warns(neurodrip.NeurodripWarning, match="mostly masked"):
        results = neurodrip.run(epochs)

    assert results.contrasts.p[0] < 0.001
    assert min(evoked.nave for evoked in results.evokeds.values()) > 50
    assert results.plot_contrast(show=False).axes
    with pytest.raises(neurodrip.BadInputError, match="a trial needs"):
        neurodrip.run(epochs.crop(None, 0.5))
