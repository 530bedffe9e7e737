"""Prints a recording's responses until it ends: python3 consumer.py HOST:PORT [ID]"""
import json
import sys
import uuid

from confluent_kafka import Consumer

recording = sys.argv[2] if len(sys.argv) > 2 else "example"
consumer = Consumer({"bootstrap.servers": sys.argv[1], "group.id": str(uuid.uuid4()), "auto.offset.reset": "earliest"})
consumer.subscribe(["neurodrip.intensities", "neurodrip.status"])

seen, due = set(), None
while due is None or len(seen) < due:
    message = consumer.poll(1)
    if message is None or message.error() or message.key() != recording.encode():
        continue
    result = json.loads(message.value())
    if result.get("state") == "failed":
        sys.exit(result["message"])
    if result.get("state") == "finished":
        due = result["intensities"]
    if "atoms" in result and result["id"] not in seen:  # A restart of the job repeats some.
        seen.add(result["id"])
        for atom in result["atoms"]:
            for driver in atom["drivers"]:
                if driver["driven"]:
                    print(f"{result['end']:.0f} s: {driver['label']} drives atom {atom['atom']} at {driver['latency']:.2f} s")
consumer.close()
