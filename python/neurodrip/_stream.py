"""Reads one take's results from the topics."""

import json
import threading
import time
from collections import Counter, deque
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, Self

from ._broker import Broker
from ._errors import BadInputError, NeurodripError, warn

# On a shared cluster, the job's clock may stamp the results, and be behind the broker's.
_SKEW_MILLIS = 60_000
# A take's last records of different topics come in any order.
_STRAGGLER_SECONDS = 0.5
_MISSING_SECONDS = 60
_NEED_A_DICTIONARY = {"activations", "provisional", "dictionaries"}


@dataclass(frozen=True)
class Take:
    """One use of a recording's id. Its `number` is the broker's time of its start, and is in its results' ids."""

    broker: Broker
    recording: str
    number: int


def take_of(result: dict[str, Any]) -> int | None:
    """From an id of the form RECORDING/TAKE/SERIES/NUMBER. A rejection, or the failure of a start, has none."""
    own = result["id"].removeprefix(f"{result.get('recording')}/").split("/")
    return int(own[0]) if len(own) == 3 and own[0].isdigit() else None


class Stream:
    """A take's results on some topics, as dictionaries, each id once.

    Looping over it waits for each result, and ends with the recording. `poll` never waits unless it is told to.
    """

    def __init__(
        self, take: Take, topics: Collection[str], is_over: Callable[[], bool], history: bool, timeout: float | None
    ) -> None:
        """`is_over` tells whether the take is known to have finished, and raises what makes waiting useless."""
        self._take, self._topics, self._is_over, self._timeout = take, set(topics), is_over, timeout
        since = take.number - _SKEW_MILLIS if history else None
        self._consumer = take.broker.consumer(self._topics | {"status", "watch"}, since)
        self._lock = threading.RLock()
        self._has_history = history
        self._ready: deque[dict[str, Any]] = deque()
        self._seen: set[tuple[str, str]] = set()
        self._counts: Counter[str] = Counter()
        # By each part of the job that has ended, how many records it has put on each topic.
        self._ended: dict[str, dict[str, int]] = {}
        self._heard = time.monotonic()
        self._failure: NeurodripError | None = None

    @property
    def has_ended(self) -> bool:
        """Whether every result has been read, or the stream has been closed."""
        return self._consumer is None and not self._ready

    def poll(self, timeout: float = 0) -> list[dict[str, Any]]:
        """The results that have come since the last call. If there is none, it waits for at most `timeout` seconds."""
        self._fill(timeout)
        return [self._ready.popleft() for _ in range(len(self._ready))]

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> dict[str, Any]:
        self._fill(float("inf") if self._timeout is None else self._timeout)
        if self._ready:
            return self._ready.popleft()
        if self._failure is not None:
            raise self._failure
        if self.has_ended:
            raise StopIteration
        raise TimeoutError(f"no result has come on {', '.join(sorted(self._topics))} for {self._timeout} s")

    def _fill(self, timeout: float) -> None:
        deadline = time.monotonic() + timeout
        while not self._ready:
            if self._failure is not None:
                self.close()
                raise self._failure
            # Short waits let Ctrl-C through.
            if not self._read(max(0, min(0.1, deadline - time.monotonic()))) or time.monotonic() >= deadline:
                return

    def _read(self, seconds: float) -> bool:
        """Returns whether more may come."""
        with self._lock:
            if self._consumer is None:
                return False
            first = self._consumer.poll(seconds)
            if first is None:
                self._end_if_complete()
            else:
                for message in [first, *self._consumer.consume(10_000, 0)]:
                    self._add(message)
            return True

    def _outlive_service(self, is_complete: bool) -> None:
        """Reads all that is left, as the service is about to stop. If that cannot be all, its reader is told so."""
        while is_complete and self._failure is None and self._read(0.1):
            pass
        if self._consumer is not None:
            self._failure = self._failure or NeurodripError("the service was stopped before all results were read")
            self.close()

    def _add(self, message: Any) -> None:
        if message.error():
            if "AUTHORIZATION" in message.error().name():
                self._failure = BadInputError(message.error().str())
            return
        topic = message.topic().removeprefix(self._take.broker.prefix)
        if message.key() != self._take.recording.encode():
            return
        result = json.loads(message.value())
        take = take_of(result)
        is_own = message.timestamp()[1] >= self._take.number if take is None else take == self._take.number
        if not is_own or (topic, result["id"]) in self._seen:
            return
        self._seen.add((topic, result["id"]))
        self._heard = time.monotonic()
        self._counts[topic] += 1
        if topic == "status" and result["state"] == "failed":
            # A take whose coding has failed still has its responses, trends and decisions.
            if take is None or self._topics & _NEED_A_DICTIONARY:
                self._failure = NeurodripError(result["message"])
        elif topic == "status" and result["state"] == "finished":
            self._ended["coding"] = {name: count for name, count in result.items() if isinstance(count, int)}
        elif topic == "watch" and result.get("ended"):
            self._ended[result["branch"]] = result.get("counts", {})
        if topic in self._topics:
            self._ready.append(result if len(self._topics) == 1 else {"topic": topic} | result)

    def _end_if_complete(self) -> None:
        quiet = time.monotonic() - self._heard
        # One that began after the end has not seen it.
        if not self._ended.keys() >= {"coding", "epochs", "windows"} and (not self._is_over() or self._has_history):
            return
        due = {topic: sum(counts.get(topic, 0) for counts in self._ended.values()) for topic in self._topics}
        missing = sum(max(0, due[topic] - self._counts[topic]) for topic in self._topics) if self._has_history else 0
        if quiet > (_MISSING_SECONDS if missing else _STRAGGLER_SECONDS):
            self.close()
            if missing:
                warn(f"the topics no longer hold {missing} of the results of {self._take.recording}")

    def close(self) -> None:
        with self._lock:
            consumer, self._consumer = self._consumer, None
            if consumer is not None:
                consumer.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()
