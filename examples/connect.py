"""What the Python examples share: their arguments, which are HOST:PORT [ID [librdkafka.conf]]."""

import sys
from pathlib import Path

from confluent_kafka import KafkaError, KafkaException

recording = sys.argv[2] if len(sys.argv) > 2 else "example"


def connect(client_class, **more):
    """A Producer or a Consumer that has reached the broker. Dots in a setting's name are written as underscores."""
    settings = {key.replace("_", "."): value for key, value in more.items()}
    if len(sys.argv) > 3:
        with Path(sys.argv[3]).open(encoding="utf-8-sig") as lines:
            pairs = (line.split("=", 1) for line in lines if "=" in line and not line.startswith("#"))
            settings.update((key.strip(), value.strip()) for key, value in pairs)
    errors = []
    client = client_class({**settings, "bootstrap.servers": sys.argv[1], "error_cb": errors.append, "log_level": 0})
    for _ in range(5):
        try:
            client.list_topics(timeout=2)
            return client
        except KafkaException:
            client.poll(0)
        if any(error.code() == KafkaError._AUTHENTICATION for error in errors):
            sys.exit(f"Kafka at {sys.argv[1]} refuses the user or password")
    sys.exit(f"Kafka at {sys.argv[1]} does not answer, or needs a password: give its librdkafka.conf after the id")
