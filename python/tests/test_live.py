import os
import signal
import socket
import subprocess
import threading
import time
import warnings

import mne
import numpy as np
import pandas as pd
import pytest
from confluent_kafka import Producer

import neurodrip
from neurodrip._options import to_json
from neurodrip._program import launcher

from conftest import children_of, is_running

INFO = mne.create_info(["Cz", "Pz"], 100, "eeg")


def noise(samples):
    return np.random.default_rng(samples).normal(0, 1e-5, (2, samples))


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def stimuli_of(live):
    return [(one["onset"], one["label"]) for one in live.results("responses", timeout=60)]


def test_a_service_of_its_own_gives_the_results_of_run_and_leaves_nothing(
    simulation, simulated, simulated_results, tmp_path
):
    before = set(children_of(os.getpid()))
    with neurodrip.record(simulated.info, dictionary=simulation / "dictionary.npz", records=tmp_path) as live:
        (java,) = set(children_of(os.getpid())) - before
        live.play(simulated)
        live.end()
        responses = pd.DataFrame(live.results("responses"))
        read_later = live.results("activations")

    activations = pd.DataFrame(read_later)
    expected = simulated_results.responses
    pd.testing.assert_frame_equal(responses[expected.columns], expected, atol=2e-4)
    assert list(activations.onset) == list(simulated_results.activations.onset)
    assert not is_running(java)
    (record,) = tmp_path.glob("python-*")
    assert len(neurodrip.Results(record).responses) == len(expected)
    with pytest.raises(neurodrip.BadInputError, match="inside the with block"):
        live.results("alerts")


def test_alerts_come_once_across_a_kill_of_the_service(simulation, simulated, simulated_results, tmp_path):
    options = {
        "state": tmp_path,
        "kafka_port": free_port(),
        "dictionary": simulation / "dictionary.npz",
        "parallelism": 1,
    }
    before = set(children_of(os.getpid()))
    with neurodrip.Service(**options) as first, neurodrip.record(simulated.info, kafka=first.kafka) as live:
        (java,) = set(children_of(os.getpid())) - before
        amplifier = threading.Thread(target=lambda: (live.play(simulated, speed=20), live.end()))
        amplifier.start()
        stream = live.results("alerts", "activations", timeout=120)
        results = [next(stream) for _ in range(100)]

        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Kafka at .* does not answer")
            os.kill(java, signal.SIGKILL)
            with neurodrip.Service(**options):
                results += stream
                amplifier.join()

    table = pd.DataFrame(results)
    assert list(table.query("topic == 'activations'").onset) == list(simulated_results.activations.onset)
    lost = "kind == 'response-lost'"
    assert sorted(table.query(lost).time) == list(simulated_results.alerts.query(lost).time) != []


def test_in_a_quick_replay_now_is_the_end_of_the_last_block_and_takes_do_not_mix(service):
    for label in ("first", "second"):
        with neurodrip.record(INFO, kafka=service.kafka, recording="a/1/b") as live:
            for _ in range(3):
                live.push(noise(200))
                live.mark(label)
            live.push(noise(500))
            live.end()

            assert stimuli_of(live) == [(2, label), (4, label), (6, label)]
            assert list(live.results("responses", history=False, timeout=60)) == []


@pytest.mark.parametrize("stamps", ["of this machine", "none"])
def test_marks_alone_join_another_programs_recording(stamps, service):
    producer = Producer({"bootstrap.servers": service.kafka, "linger.ms": 0, "log_level": 0})
    is_done = threading.Event()
    began = time.perf_counter()

    def send(**record):
        producer.produce("neurodrip.samples", to_json(record), stamps)

    def amplify():
        send(type="start", sfreq=100, channels=[{"name": "Cz"}, {"name": "Pz"}])
        first = 0
        while not is_done.wait(max(0, began + (first + 2) / 100 - time.perf_counter())):
            stamp = None if stamps == "none" else began + first / 100
            send(type="block", first=first, time=stamp, data=noise(first + 2).T[-2:])
            first += 2
        send(type="end")
        producer.flush()

    threading.Thread(target=amplify, daemon=True).start()
    try:
        with neurodrip.record(kafka=service.kafka) as live:
            time.sleep(1)
            before = time.perf_counter() - began
            live.mark("tone")
            after = time.perf_counter() - began
            with pytest.raises(neurodrip.BadInputError, match="another program sends"):
                live.push(noise(1))
            time.sleep(4)
            is_done.set()

            ((onset, label),) = stimuli_of(live)
    finally:
        is_done.set()
    assert label == "tone"
    assert before - 0.1 < onset < after + 0.001


def test_nothing_is_dropped_in_silence(service):
    with neurodrip.record(INFO, kafka=service.kafka) as live:
        live.push(noise(900))
        live.mark("tone")
        with pytest.warns(neurodrip.NeurodripWarning, match="marked twice"):
            live.mark("tone")
        with pytest.raises(neurodrip.BadInputError, match=r"2 channels × samples, not of the shape \(10, 2\)"):
            live.push(noise(10).T)
        with pytest.raises(neurodrip.BadInputError, match="no topic alarms"):
            live.results("alarms")
        with pytest.warns(neurodrip.NeurodripWarning, match="rejected .*Oz"):
            live.instruct("switch", channel="Oz", on=False)
            live.note("clamp <b>on", 1)
            next(live.results("rejected", timeout=60))
            live.end()
            assert [one["text"] for one in live.results("notes")] == ["clamp <b>on"]
            live.close()
        with pytest.raises(neurodrip.BadInputError, match="has ended"):
            live.push(noise(10))


@pytest.mark.filterwarnings("ignore::neurodrip.NeurodripWarning")
def test_a_recording_too_short_to_learn_from_has_its_responses_but_no_activations(service):
    with neurodrip.record(INFO, kafka=service.kafka) as live:
        live.mark("tone", 1)
        live.push(noise(300))
        live.end()

        assert stimuli_of(live) == [(1, "tone")]
        with pytest.raises(neurodrip.NeurodripError, match="too short"):
            list(live.results("activations"))


@pytest.mark.filterwarnings("ignore::neurodrip.NeurodripWarning")
def test_a_recording_that_the_job_cannot_take_raises_its_reason(service):
    info = mne.create_info(["counter"], 100, "misc")

    with pytest.raises(neurodrip.NeurodripError, match="channel"), neurodrip.record(info, kafka=service.kafka) as live:
        live.push(np.zeros(100))
        list(live.results("alerts", timeout=60))


def test_the_services_file_lets_another_machine_in(tmp_path):
    options = {"state": tmp_path, "kafka_bind": f"127.0.0.1:{free_port()}", "kafka_tls": True, "parallelism": 1}
    with neurodrip.Service(**options):
        config = tmp_path / "librdkafka.conf"
        with neurodrip.record(INFO, kafka_config=config) as live:
            live.mark("tone", 1)
            live.push(noise(500))
            live.end()
            assert stimuli_of(live) == [(1, "tone")]

        config.write_text(config.read_text().replace("sasl.password=", "sasl.password=x"))
        with pytest.raises(neurodrip.BadInputError, match="refuses the user or password"):
            neurodrip.record(INFO, kafka_config=config)
        with pytest.raises(neurodrip.BadInputError, match="is for Java"):
            neurodrip.record(INFO, kafka_config=tmp_path / "client.properties")


def test_a_replay_can_be_joined_by_its_id(service, simulation):
    arguments = ["replay", simulation / "recording.edf", "--kafka", service.kafka, "--recording", "bed 3"]
    with subprocess.Popen([*launcher(), *arguments]) as replay:
        try:
            with neurodrip.record(kafka=service.kafka, recording="bed 3") as live:
                onset = live.mark("cough")

                marked = next(one for one in live.results("responses", timeout=60) if one["label"] == "cough")
        finally:
            replay.terminate()
    assert marked["onset"] == pytest.approx(onset, abs=1e-6)


def test_play_applies_projectors_and_leaves_out_bad_spans_as_run_does(service, simulated):
    raw = simulated.copy().crop(0, 70).set_eeg_reference(projection=True)
    raw.annotations.append(raw.first_time + 65, 2, "BAD_move")
    expected = neurodrip.run(raw, calibration=60, atoms=2).activations

    with neurodrip.record(raw.info, kafka=service.kafka) as live:
        with pytest.raises(neurodrip.BadInputError, match="another rate or other channels"):
            live.play(raw.copy().pick(["Cz"]))
        activations = live.results("activations", timeout=60)
        live.play(raw)

    assert [one["onset"] for one in activations] == pytest.approx(list(expected.onset), abs=0.01)
