"""Sends records to the topics, in order, and loses none in silence."""

import struct
import threading
import time
import uuid
from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._broker import Broker
from ._clock import SampleClock
from ._errors import BadInputError, NeurodripError, warn
from ._options import to_json

_BUFFER_KIB = 64 << 10
_OUTAGE_SECONDS = 5
# Half of what a broker takes in one record.
_MAX_VALUES = 120_000
# The start is repeated this often in the recording, for a job that joins late.
_RESTART_SECONDS = 5
# So long after a block was pushed, a stimulus can still be marked in it.
_MARKING_SECONDS = 0.5
# A last progress mark this far past the end lets every window close.
_FINAL_MARK_SECONDS = 100


class Outbox:
    """One recording's records on their way. While the broker is away they wait here."""

    def __init__(self, broker: Broker, recording: str, patience: float, check: Callable[[], None]) -> None:
        """`check` raises what makes waiting useless."""
        self._broker, self._key, self._patience, self._check = broker, recording.encode(), patience, check
        self._producer = broker.producer(_BUFFER_KIB)
        self._confirmed_at = time.monotonic()
        self._is_stalled = False
        self.refusal: NeurodripError | None = None
        # The broker's time of the first record.
        self.first_stamp: int | None = None

    def _delivered(self, error: Any, message: Any) -> None:
        self._confirmed_at = time.monotonic()
        self._is_stalled = False
        if error:
            self.refusal = NeurodripError(f"Kafka has refused a record for {message.topic()}: {error.str()}")
        elif self.first_stamp is None:
            self.first_stamp = message.timestamp()[1]

    def offer(self, topic: str, record: bytes) -> bool:
        """Queues a record at once, or returns that there is no room."""
        try:
            self._producer.produce(self._broker.prefix + topic, record, self._key, on_delivery=self._delivered)
        except BufferError:
            return False
        return True

    def send(self, topic: str, record: bytes) -> None:
        """Queues a record, and waits for room if it must."""
        self._wait_until(lambda: self.offer(topic, record))

    def flush(self) -> None:
        self._wait_until(lambda: len(self._producer) == 0)
        if self.refusal is not None:
            raise self.refusal

    def _wait_until(self, is_done: Callable[[], bool]) -> None:
        began = time.monotonic()
        while not is_done():
            self._producer.poll(0.01)
            self._check()
            if time.monotonic() - max(began, self._confirmed_at) > self._patience:
                raise NeurodripError(
                    f"Kafka at {self._broker.servers} has not answered for {self._patience:g} s, "
                    f"and has not confirmed the last {len(self._producer)} records"
                )

    def tend(self) -> None:
        """Takes the broker's answers, and warns once of each outage."""
        self._producer.poll(0)
        if len(self._producer) == 0:
            self._confirmed_at = time.monotonic()
        elif not self._is_stalled and time.monotonic() - self._confirmed_at > _OUTAGE_SECONDS:
            self._is_stalled = True
            warn(f"Kafka at {self._broker.servers} does not answer; what is sent is kept until it does")


class Signal:
    """The samples of a take that Python sends itself: their counter and clock, and the marks of progress."""

    def __init__(self, start: dict[str, Any], samples: Outbox, stimuli: Outbox) -> None:
        self.take = uuid.uuid4().hex[:8]
        self.sfreq: float = start["sfreq"]
        self.ch_names = [channel["name"] for channel in start["channels"]]
        self.channels = len(self.ch_names)
        self.clock = SampleClock(may_pause=True)
        self.outbox, self._stimuli = samples, stimuli
        self._start = to_json(start | {"type": "start", "stimulus_progress": True, "take": self.take})
        self._pushes: deque[tuple[float, float]] = deque()
        self._lock = threading.Lock()
        self._announced = 0
        self.samples = 0
        # The job has been told that no stimulus before this onset will follow.
        self.promised = 0.0
        self.has_ended = False
        samples.send("samples", self._start)
        samples.flush()

    def push(self, block: NDArray[np.float32]) -> None:
        """Sends channels × samples."""
        with self._lock:
            if self.has_ended:
                raise BadInputError("the recording has ended")
            arrival = time.perf_counter()
            end = self.samples + block.shape[1]
            self.clock.arrived(end / self.sfreq, arrival)
            # With these stamps, another program on this machine can mark stimuli by its own clock.
            origin = arrival - end / self.sfreq if self.clock.is_real_time else np.nan
            most = max(1, _MAX_VALUES // self.channels)
            for part in np.split(block.T, range(most, block.shape[1], most)):
                if self.samples - self._announced >= _RESTART_SECONDS * self.sfreq:
                    self._announced = self.samples
                    self.outbox.send("samples", self._start)
                head = struct.pack("<4sqdii", b"NDB1", self.samples, origin + self.samples / self.sfreq, *part.shape)
                self.outbox.send("samples", head + part.astype("<f4").tobytes())
                self.samples += len(part)
            self._pushes.append((time.perf_counter(), end / self.sfreq))

    def mark_progress(self) -> None:
        """Promises all that was pushed a while ago. The last block stays open for marks until the next has come."""
        onset = self.promised
        while len(self._pushes) > 1 and self._pushes[1][0] < time.perf_counter() - _MARKING_SECONDS:
            onset = self._pushes.popleft()[1]
        if onset > self.promised and self._stimuli.offer("stimuli", self._progress(onset)):
            self.promised = onset

    def _progress(self, onset: float) -> bytes:
        return to_json({"type": "progress", "onset": onset, "take": self.take})

    def end(self) -> None:
        """Returns once the broker has everything."""
        with self._lock:
            if self.has_ended:
                return
            self.has_ended = True
            self._stimuli.send("stimuli", self._progress(self.samples / self.sfreq + _FINAL_MARK_SECONDS))
            self._stimuli.flush()
            self.outbox.send("samples", to_json({"type": "end"}))
            self.outbox.flush()
