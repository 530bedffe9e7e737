"""A P300 speller against a simulated user: python3 speller.py [WORD] [--speed X] [--kafka HOST:PORT]

It shows the records that a speller sends, with no library but Kafka's client. For a window and a real user,
run `python3 -m neurodrip.paradigms.speller` instead.
"""

import argparse
import json
import math
import pathlib
import random
import re
import subprocess
import sys
import time
import uuid

from confluent_kafka import OFFSET_END, Consumer, Producer, TopicPartition

GRID = ["ABCDEF", "GHIJKL", "MNOPQR", "STUVWX", "YZ1234", "56789_"]
LINES = GRID + ["".join(row[column] for row in GRID) for column in range(6)]
RATE, FLASH_SAMPLES = 128, 24
CHANNELS = {"Fz": 0.5, "Cz": 0.9, "Pz": 1.0, "Oz": 0.4}  # How much of the response each one sees.
PRACTICE, REPETITIONS = "BRAIN", 5


class User:
    """Background EEG, and a wave 0.3 s after each flash of the letter that is attended."""

    def __init__(self):
        self.random = random.Random(1)
        self.slow = dict.fromkeys(CHANNELS, 0.0)
        self.seen = []

    def sample(self, moment):
        self.seen = [onset for onset in self.seen if moment < onset + 1]
        wave = sum(11 * math.exp(-(((moment - onset - 0.3) / 0.07) ** 2)) for onset in self.seen)
        for name in CHANNELS:
            self.slow[name] = 0.9 * self.slow[name] + self.random.gauss(0, 3)
        return [round(self.slow[name] + self.random.gauss(0, 2) + share * wave, 2) for name, share in CHANNELS.items()]


class Speller:
    def __init__(self, kafka, speed):
        self.id, self.speed, self.user = "speller-" + uuid.uuid4().hex[:4], speed, User()
        self.samples, self.text, self.results, self.order = 0, "", [], random.Random(2)
        self.producer = Producer(
            {"bootstrap.servers": kafka, "enable.idempotence": True, "max.in.flight": 1, "linger.ms": 0, "log_level": 0}
        )
        self.consumer = Consumer(
            {"bootstrap.servers": kafka, "group.id": "neurodrip.example", "enable.auto.commit": False, "log_level": 0}
        )
        self.consumer.assign(
            [TopicPartition("neurodrip." + topic, 0, OFFSET_END) for topic in ("training", "selections", "rejected")]
        )
        self.send("samples", type="start", sfreq=RATE, channels=[{"name": name, "unit": "uV"} for name in CHANNELS])

    def send(self, topic, **record):
        self.producer.produce("neurodrip." + topic, key=self.id, value=json.dumps(record))
        self.producer.poll(0)

    def step(self, lit=""):
        """One flash's time passes."""
        if sys.stdout.isatty():
            rows = (" ".join(f"\033[7m{letter}\033[0m" if letter in lit else letter for letter in row) for row in GRID)
            print("\n".join(rows), f"\n\033[K{self.text}", end=f"\r\033[{len(GRID)}A", flush=True)
        time.sleep(FLASH_SAMPLES / RATE / self.speed)
        data = [self.user.sample((self.samples + n) / RATE) for n in range(FLASH_SAMPLES)]
        self.send("samples", type="block", first=self.samples, data=data)
        self.samples += FLASH_SAMPLES
        for message in self.consumer.consume(100, 0):
            if not message.error() and message.key() == self.id.encode():
                self.results.append(json.loads(message.value()))
        for result in self.results:
            if "reason" in result or result.get("state") in ("failed", "refused"):
                sys.exit(result.get("reason") or result["message"])

    def flash(self, line, attended, **stimulus):
        onset = self.samples / RATE
        if attended in line:
            self.user.seen.append(onset)
        self.send("stimuli", type="stimulus", onset=onset, **stimulus)
        self.step(line)

    def result(self, **wanted):
        return next((result for result in self.results if wanted.items() <= result.items()), None)

    def wait_for(self, **wanted):
        while not self.result(**wanted):
            self.step()
        return self.result(**wanted)

    def say(self, line):
        print(("\033[J" if sys.stdout.isatty() else "") + line, flush=True)

    def train(self):
        """The letters are known, so each flash is labelled."""
        for _ in range(10):
            self.step()
        self.send("control", type="train", classes=["other", "target"])
        self.wait_for(state="collecting")
        self.step()
        for letter in PRACTICE:
            self.text = f"training: look at {letter}"
            for line in (line for _ in range(REPETITIONS) for line in self.order.sample(LINES, len(LINES))):
                self.flash(line, letter, label="target" if letter in line else "other")
        for _ in range(6):  # The last trial ends.
            self.step()
        self.send("control", type="finish-training")
        self.say(f"trained: AUC {self.wait_for(state='done')['auc']:.2f} in cross-validation")

    def spell(self, word):
        """Now a flash only says what it lit, and flashes go on until the job has answered."""
        self.text = ""
        for place, letter in enumerate(word):
            name, coming = str(place), []
            while not self.result(selection=name):
                coming = coming or self.order.sample(LINES, len(LINES))
                line = coming.pop()
                self.flash(line, letter, label="flash", options=list(line), selection=name, choices=36)
            answer = self.result(selection=name)
            self.text += answer["choice"] or "?"
            self.say(f"{answer['choice'] or 'cannot tell'} after {answer['flashes']} flashes")
            for _ in range(5):
                self.step()
        self.say("spelled: " + self.text)
        self.send("samples", type="end")
        self.producer.flush(10)


def start_service():
    root = pathlib.Path(__file__).resolve().parent.parent
    launcher = (
        root / "neurodrip"
        if (root / "neurodrip").exists()
        else root / "bin" / ("neurodrip.cmd" if sys.platform == "win32" else "neurodrip")
    )
    return subprocess.Popen([launcher, "serve", "--kafka-port", "0", "--port", "0"], stdout=subprocess.PIPE, text=True)


def main():
    parser = argparse.ArgumentParser(description="A P300 speller against a simulated user.")
    parser.add_argument("word", nargs="?", default="HELLO", type=lambda word: word.upper().replace(" ", "_"))
    parser.add_argument("--speed", type=float, default=3, help="times real time")
    parser.add_argument("--kafka", help="the broker of a running service, in place of one of its own")
    options = parser.parse_args()
    if not set(options.word) <= set("".join(GRID)) or not options.speed > 0:
        parser.error("the word must be of the letters A to Z and the digits 1 to 9, and the speed above 0")
    service = None if options.kafka else start_service()
    try:
        if service:
            ready = service.stdout.readline() or sys.exit("neurodrip did not start")
            print(ready, end="")
            options.kafka = re.search(r"Kafka at (\S+),", ready).group(1)
        speller = Speller(options.kafka, options.speed)
        speller.train()
        speller.spell(options.word)
    finally:
        if service:
            service.terminate()
            service.wait()


if __name__ == "__main__":
    main()
