"""Makes Kafka's clients."""

import os
import time
from pathlib import Path
from typing import Any

from confluent_kafka import Consumer, KafkaError, KafkaException, Producer, TopicPartition

from ._errors import BadInputError, NeurodripError

_SECONDS_TO_ANSWER = 10


def _read_settings(config: str | os.PathLike[str]) -> dict[str, str]:
    path = Path(config).expanduser()
    path = path / "librdkafka.conf" if path.is_dir() else path
    try:
        lines = [line.strip() for line in path.read_text(encoding="utf-8-sig").splitlines()]
    except (OSError, UnicodeError) as error:
        raise BadInputError(f"cannot read {path}: {error}") from error
    pairs = (line.split("=", 1) for line in lines if "=" in line and not line.startswith("#"))
    settings = {key.strip(): value.strip() for key, value in pairs}
    if "sasl.jaas.config" in settings:
        raise BadInputError(f"{path} is for Java; give the librdkafka.conf that the service has written beside it")
    if "ssl.ca.location" in settings:
        settings["ssl.ca.location"] = str(path.parent / settings["ssl.ca.location"])
    return settings


class Broker:
    """A broker that has answered, and that has the service's topics."""

    def __init__(self, servers: str | None, config: str | os.PathLike[str] | None, prefix: str) -> None:
        self._settings: dict[str, Any] = {} if config is None else _read_settings(config)
        self.servers = str(servers or self._settings.get("bootstrap.servers", "localhost:9092"))
        self.prefix = prefix
        self._settings |= {
            "bootstrap.servers": self.servers,
            "log_level": 0,
            "reconnect.backoff.max.ms": 1000,
            "socket.nagle.disable": True,
        }
        self._partitions = self._ask_for_partitions()
        if "samples" not in self._partitions:
            raise BadInputError(f"Kafka at {self.servers} has no topic {prefix}samples; check prefix=, and start serve")

    def _ask_for_partitions(self) -> dict[str, list[int]]:
        errors: list[Any] = []
        try:
            client = Producer(self._settings | {"error_cb": errors.append})
        except KafkaException as error:
            raise BadInputError(f"kafka_config cannot be used: {error.args[0].str()}") from None
        for _ in range(_SECONDS_TO_ANSWER):
            try:
                topics = client.list_topics(timeout=1).topics
                return {name.removeprefix(self.prefix): list(topics[name].partitions) for name in topics}
            except KafkaException:
                client.poll(0)
            if any(error.code() == KafkaError._AUTHENTICATION for error in errors):
                raise BadInputError(f"Kafka at {self.servers} refuses the user or password")
        raise NeurodripError(
            f"Kafka at {self.servers} does not answer, or needs a password: give its librdkafka.conf as kafka_config="
        )

    def producer(self, kibibytes: int) -> Any:
        """One that keeps its order, and holds so much for as long as the broker is away."""
        lasting = {"enable.idempotence": True, "message.timeout.ms": 0, "queue.buffering.max.kbytes": kibibytes}
        # A starting broker can refuse one request and find the next out of order, which librdkafka takes as fatal.
        lasting["max.in.flight"] = 1
        return Producer({"linger.ms": 0, "queue.buffering.max.messages": 10_000_000} | self._settings | lasting)

    def consumer(self, topics: set[str], since_millis: int | None) -> Any:
        """One that reads from a time on the broker's clock, or from now."""
        if unknown := topics - self._partitions.keys():
            raise BadInputError(f"there is no topic {min(unknown)}; there are {', '.join(sorted(self._partitions))}")
        manual = {"group.id": self.prefix + "python", "enable.auto.commit": False, "auto.offset.reset": "earliest"}
        consumer = Consumer({"fetch.wait.max.ms": 100} | self._settings | manual)
        deadline = time.monotonic() + 12 * _SECONDS_TO_ANSWER
        while True:
            try:
                places = [(self.prefix + topic, number) for topic in topics for number in self._partitions[topic]]
                consumer.assign([self._start(consumer, *place, since_millis) for place in places])
                return consumer
            except KafkaException as error:
                if time.monotonic() > deadline:
                    consumer.close()
                    raise NeurodripError(f"Kafka at {self.servers} does not answer: {error.args[0].str()}") from None
                time.sleep(0.2)

    @staticmethod
    def _start(consumer: Any, topic: str, partition: int, since_millis: int | None) -> Any:
        # The end is asked for first, so that no record can come between the two answers unseen.
        ends = consumer.get_watermark_offsets(TopicPartition(topic, partition), timeout=2)
        if ends is None:
            raise KafkaException(KafkaError(KafkaError._TIMED_OUT))
        asked = [TopicPartition(topic, partition, since_millis or 0)]
        found = -1 if since_millis is None else consumer.offsets_for_times(asked, timeout=2)[0].offset
        return TopicPartition(topic, partition, found if found >= 0 else ends[1])
