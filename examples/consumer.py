"""Prints the responses of an id's newest recording: python3 consumer.py HOST:PORT [ID [librdkafka.conf]]"""

import json
import sys

from confluent_kafka import OFFSET_BEGINNING, Consumer, KafkaError, TopicPartition

from connect import connect, recording

consumer = connect(Consumer, group_id="neurodrip.example", enable_auto_commit=False, enable_partition_eof=True)
partitions = [
    TopicPartition(topic, number, OFFSET_BEGINNING)
    for topic in ("neurodrip.intensities", "neurodrip.status")
    for number in consumer.list_topics(topic, 10).topics[topic].partitions
]
consumer.assign(partitions)


def results():
    """The recording's results: first a list of all that the topics hold, then lists of one as they come."""
    read, held = set(), []
    while True:
        message = consumer.poll(1)
        if message is None:
            continue
        if message.error():
            if message.error().code() != KafkaError._PARTITION_EOF:
                sys.exit(message.error().str())
            read.add((message.topic(), message.partition()))
        elif message.key() == recording.encode():
            held.append((message.timestamp()[1], json.loads(message.value())))
        if len(read) == len(partitions) and held:
            yield held
            held = []


def take_of(stamp, result):
    """An id is RECORDING/TAKE/SERIES/NUMBER, and a take is the time of its start. A refused start has no take."""
    if result["id"].startswith(recording + "/"):
        return int(result["id"].split("/")[-3])
    return stamp if result.get("state") == "failed" else -1


newest, seen, due = 0, set(), None
for batch in results():
    latest = max(take_of(*one) for one in batch)
    if latest > newest:
        newest, seen, due = latest, set(), None
    for result in (result for stamp, result in batch if take_of(stamp, result) == newest):
        if result.get("state") == "failed":
            sys.exit(result["message"])
        if result.get("state") == "finished":
            due = result["intensities"]
        if "atoms" in result and result["id"] not in seen:  # A restart of the job repeats some.
            seen.add(result["id"])
            for atom in result["atoms"]:
                for driver in atom["drivers"]:
                    if driver["driven"]:
                        print(
                            f"{result['end']:.0f} s: {driver['label']} drives atom {atom['atom']}"
                            f" at {driver['latency']:.2f} s"
                        )
    if due is not None and len(seen) >= due:
        break
consumer.close()
