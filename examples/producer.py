"""Sends 30 s of two channels, with a tone each second: python3 producer.py HOST:PORT [ID [librdkafka.conf]]"""

import json
import math
import random
import sys
import time

from confluent_kafka import Producer

from connect import connect, recording

RATE, BLOCK = 250, 25
producer = connect(Producer, enable_idempotence=True, max_in_flight=1)
refusals = []


def note(error, message):
    if error:
        refusals.append(error.str())


def send(topic, **record):
    producer.produce("neurodrip." + topic, key=recording, value=json.dumps(record), on_delivery=note)
    producer.poll(0)


def microvolts(sample):  # Noise, and a wave 0.3 s after each tone.
    return random.gauss(0, 10) + 30 * math.exp(-(((sample / RATE % 1 - 0.3) / 0.03) ** 2))


began = time.time()
send("samples", type="start", sfreq=RATE, channels=[{"name": name, "unit": "uV"} for name in ("Cz", "Pz")])
for first in range(0, 30 * RATE, BLOCK):
    if first % RATE == 0:
        send("stimuli", type="stimulus", label="tone", time=began + first / RATE)
    data = [[microvolts(n), microvolts(n)] for n in range(first, first + BLOCK)]
    send("samples", type="block", first=first, time=began + first / RATE, data=data)
send("samples", type="end")
if producer.flush(120) or refusals:
    sys.exit("the broker did not take everything: " + (refusals[0] if refusals else "it has not answered for 120 s"))
