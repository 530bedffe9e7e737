import os
import subprocess
import sys
from pathlib import Path

import matplotlib
import mne
import pytest

import neurodrip

matplotlib.use("agg")
mne.set_log_level("warning")


def command(*arguments):
    subprocess.run([sys.executable, "-m", "neurodrip", *map(str, arguments)], check=True)


def real(name):
    if "NEURODRIP_DATA" not in os.environ:
        pytest.skip("NEURODRIP_DATA does not name the real recordings")
    return Path(os.environ["NEURODRIP_DATA"], name)


def children_of(pid):
    """The ids of a process's children, whichever thread has started them."""
    return [int(child) for file in Path(f"/proc/{pid}/task").glob("*/children") for child in file.read_text().split()]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@pytest.fixture(scope="session")
def simulation(tmp_path_factory):
    """A folder with 200 s of simulated EEG, in which the response to the tone stops at 140 s."""
    folder = tmp_path_factory.mktemp("simulation")
    command("simulate", "--out", folder, "--duration", 200, "--change", "140,tone,0")
    return folder


@pytest.fixture(scope="session")
def simulated(simulation):
    return mne.io.read_raw(simulation / "recording.edf", preload=True)


@pytest.fixture(scope="session")
def simulated_results(simulation, simulated):
    return neurodrip.run(simulated, dictionary=simulation / "dictionary.npz")


@pytest.fixture(scope="session")
def service():
    with neurodrip.Service(parallelism=1, calibration=60, atoms=2) as running:
        yield running
