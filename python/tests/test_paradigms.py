import os
import re
import shutil
import subprocess
import sys

import pytest


@pytest.fixture(scope="module")
def play(service):
    """Runs a paradigm in a real window of a display of its own, and returns what it has printed."""
    if not shutil.which("Xvfb"):
        pytest.skip("Xvfb is not installed")
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-nolisten", "tcp"], stdout=subprocess.PIPE, text=True) as screen:
        environment = os.environ | {"DISPLAY": ":" + screen.stdout.readline().strip(), "SDL_VIDEODRIVER": "x11"}

        def run(name, options):
            command = [sys.executable, "-m", f"neurodrip.paradigms.{name}", "--kafka", service.kafka, "--simulate"]
            done = subprocess.run(
                [*command, *options.split()], env=environment, capture_output=True, text=True, timeout=300
            )
            assert done.returncode == 0, done.stderr
            assert "marks: jitter" in done.stdout
            return done.stdout

        yield run
        screen.terminate()


def test_the_speller_spells(play):
    assert "spelled: HI" in play("speller", "hi --speed 4 --practice BRAIN --repetitions 4")


def test_the_oddball_is_decided(play):
    printed = play("oddball", "--speed 6 --training 100 --trials 40")

    right, decided = map(int, re.search(r"(\d+) of (\d+) decided", printed).groups())
    assert decided >= 30
    assert right >= 0.8 * decided


def test_the_bar_follows_imagined_movement(play):
    printed = play("imagery", "--speed 6 --training 6 --trials 4")

    assert int(re.search(r"4 s after the cue, .* in (\d) of 8", printed)[1]) >= 7


def test_the_bar_follows_a_rhythms_power(play):
    levels = dict(re.findall(r"(\w+): the bar stood at (\S+)", play("neurofeedback", "--speed 6 --rounds 2")))

    assert float(levels["relax"]) > float(levels["attend"]) + 0.15
