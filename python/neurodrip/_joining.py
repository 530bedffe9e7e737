"""Joins a recording whose samples another program sends."""

import json
import math
import struct
import threading
import time
from collections.abc import Iterator
from typing import Any

from ._broker import Broker
from ._clock import SampleClock
from ._errors import BadInputError
from ._stream import Take, take_of

_SECONDS_TO_FIND = 20
# Every running recording is taken to send a block within this time.
_SECONDS_TO_SURVEY = 1.5
# Stamps this near to ours are of this machine's monotonic clock, which LSL and Java read too.
_SAME_CLOCK_SECONDS = 10


def _messages(consumer: Any, seconds: float) -> Iterator[Any]:
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        message = consumer.poll(0.1)
        if message is not None and not message.error() and message.key():
            yield message


def _block(record: bytes) -> tuple[int, float] | None:
    """The sample after a block, and the time of its first; None for any other record."""
    try:
        if record.startswith(b"NDB1"):
            first, stamp, samples = struct.unpack_from("<qdi", record, 4)
            return first + samples, stamp
        block = json.loads(record)
        return block["first"] + len(block["data"]), float(block.get("time") or math.nan)
    except (ValueError, KeyError, TypeError, AttributeError, struct.error):
        return None


class OthersSignal:
    """The newest take of a running recording, and how to place a moment in it.

    If its blocks are stamped by this machine's clock, as those from LSL are, the job places each mark by its time and
    `clock` is None. Otherwise `clock` follows the blocks as they arrive here.
    """

    def __init__(self, broker: Broker, recording: str | None) -> None:
        self._is_closed = threading.Event()
        self.clock: SampleClock | None = None
        recording, shares_clock = self._find(broker, recording)
        self.take = Take(broker, recording, self._newest_take(broker, recording))
        if not shares_clock:
            self.clock = SampleClock(may_pause=False)
            sfreq = self._rate()
            has_block = threading.Event()
            arguments = (self.clock, broker.consumer({"samples"}, None), sfreq, has_block)
            self._follower = threading.Thread(target=self._follow, args=arguments, name="neurodrip-clock", daemon=True)
            self._follower.start()
            if not has_block.wait(_SECONDS_TO_FIND):
                self.close()
                raise BadInputError(f"the samples of {recording} have stopped")

    @staticmethod
    def _find(broker: Broker, wanted: str | None) -> tuple[str, bool]:
        running: dict[str, bool] = {}
        consumer = broker.consumer({"samples"}, None)
        deadline = time.monotonic() + _SECONDS_TO_FIND
        while not (wanted in running if wanted else running) and time.monotonic() < deadline:
            for message in _messages(consumer, 0.1 if wanted else _SECONDS_TO_SURVEY):
                if block := _block(message.value()):
                    is_ours = abs(block[1] - time.perf_counter()) < _SAME_CLOCK_SECONDS
                    running[message.key().decode(errors="replace")] = is_ours
        consumer.close()
        chosen = wanted or (min(running) if len(running) == 1 else None)
        if chosen not in running or chosen is None:
            names = ", ".join(sorted(running))
            raise BadInputError(
                f"name one of the running recordings as recording=: {names}"
                if running
                else f"no recording is sending samples to Kafka at {broker.servers}"
            )
        return chosen, running[chosen]

    @staticmethod
    def _newest_take(broker: Broker, recording: str) -> int:
        consumer = broker.consumer({"status"}, 0)
        is_running: dict[int, bool] = {}
        deadline = time.monotonic() + _SECONDS_TO_FIND
        try:
            while time.monotonic() < deadline:
                messages = consumer.consume(10_000, 0.3)
                for message in messages:
                    status = json.loads(message.value()) if message.key() == recording.encode() else None
                    if status and (take := take_of(status)):
                        is_running[take] = is_running.get(take, True) and status["state"] != "finished"
                if len(messages) < 10_000 and is_running and is_running[max(is_running)]:
                    return max(is_running)
        finally:
            consumer.close()
        raise BadInputError(f"the job has not begun {recording}; check that neurodrip serve is running")

    def _rate(self) -> float:
        consumer = self.take.broker.consumer({"samples"}, self.take.number)
        try:
            for message in _messages(consumer, _SECONDS_TO_FIND):
                if message.key() == self.take.recording.encode() and b'"sfreq"' in message.value():
                    return float(json.loads(message.value())["sfreq"])
        finally:
            consumer.close()
        raise BadInputError(f"the topics no longer hold the start of {self.take.recording}")

    def _follow(self, clock: SampleClock, consumer: Any, sfreq: float, has_block: threading.Event) -> None:
        while not self._is_closed.is_set():
            for message in _messages(consumer, 0.1):
                if message.key() == self.take.recording.encode() and (block := _block(message.value())):
                    clock.arrived(block[0] / sfreq, time.perf_counter())
                    has_block.set()
        consumer.close()

    def close(self) -> None:
        self._is_closed.set()
        if self.clock is not None:
            self._follower.join()
