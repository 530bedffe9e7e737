"""A running recording: its samples, stimuli, instructions and results."""

import atexit
import base64
import contextlib
import math
import os
import tempfile
import threading
import time
import uuid
import weakref
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ._broker import Broker
from ._commands import inspect
from ._dictionary import Dictionary
from ._errors import BadInputError, NeurodripError, log_level, logger, warn
from ._info import Projection, start_of
from ._joining import OthersSignal
from ._options import to_json
from ._sender import Outbox, Signal
from ._service import Service
from ._stream import Stream, Take

# The job obeys with the next samples, or after 5 s with none. One that lags needs longer.
_SECONDS_TO_OBEY = 30
_SECONDS_TO_HEAR_REJECTIONS = 3
_TENDING_SECONDS = 0.05


def record(
    info: Any = None,
    *,
    recording: str | None = None,
    kafka: str | None = None,
    kafka_config: str | os.PathLike[str] | None = None,
    prefix: str = "neurodrip.",
    patience: float = 120,
    verbose: bool | str | None = None,
    **options: Any,
) -> "Live":
    """Begins a live recording, or joins one that is running. Use it in a `with` block.

    Parameters
    ----------
    info
        MNE's Info of the samples that you will push. Without it, this joins a recording that another program sends,
        such as `neurodrip lsl`, to mark stimuli in it and read its results.
    recording
        The recording's id. By default a new one, or when joining, the only one that is running.
    kafka
        The broker of a running service, as HOST:PORT. Without it or `kafka_config`, a new recording starts a service
        of its own, and joining looks on localhost:9092.
    kafka_config
        The `librdkafka.conf` of a service on another machine, which has its address and password.
    prefix
        That of the topics.
    patience
        The seconds for which `push` and `end` wait for a broker that is away, once the buffer is full.
    **options
        Those of `neurodrip serve --help`, for a service of its own.
    """
    info = getattr(info, "info", info)
    if recording is not None and not 0 < len(recording.encode()) <= 200:
        raise BadInputError("a recording's id must be 1 to 200 bytes long")
    is_own = info is not None and kafka is None and kafka_config is None
    if options and not is_own:
        raise BadInputError(f"{', '.join(options)} would set up a service, and the one that is running has its own")
    with log_level(verbose), contextlib.ExitStack() as on_failure:
        start = None if info is None else start_of(info)
        service = on_failure.enter_context(Service(prefix=prefix, **{"parallelism": 1} | options)) if is_own else None
        broker = Broker(service.kafka if service else kafka, kafka_config, prefix)
        live = Live(broker, service, recording, start, patience, None if info is None else Projection(info))
        on_failure.pop_all()
        if service:
            logger.info("the dashboard is at %s", service.url)
    return live


class Live:
    """A running recording, as `record` returns it. One thread may push while another marks and reads results.

    The job's notices go to the log, a record that it rejects gives a `NeurodripWarning`, and its failure is raised by
    the next call.

    Attributes
    ----------
    recording
        Its id.
    service
        Its own service, if it has started one.
    """

    def __init__(
        self,
        broker: Broker,
        service: Service | None,
        recording: str | None,
        start: dict[str, Any] | None,
        patience: float,
        projection: Projection | None,
    ) -> None:
        self.service = service
        self._projection = projection
        self._has_finished = False
        self._failure: NeurodripError | None = None
        self._is_closed = threading.Event()
        self._has_begun = threading.Event()
        self._streams: weakref.WeakSet[Stream] = weakref.WeakSet()
        self._last_mark: tuple[str, float | None] | None = None
        self._others = OthersSignal(broker, recording) if start is None else None
        self.recording = self._others.take.recording if self._others else recording or f"python-{uuid.uuid4().hex[:6]}"
        # Samples have a buffer of their own, so that a mark always has room.
        self._stimuli = Outbox(broker, self.recording, patience, self._check)
        self._outboxes = [self._stimuli]
        self._own: Signal | None = None
        if start is not None:
            self._outboxes.append(Outbox(broker, self.recording, patience, self._check))
            self._own = Signal(start, self._outboxes[1], self._stimuli)
        self._take = (
            self._others.take if self._others else Take(broker, self.recording, self._outboxes[1].first_stamp or 0)
        )
        self._news = Stream(self._take, ("status", "rejected"), self._is_over, self._own is not None, None)
        if self._others:
            self._has_begun.set()
        self._tender = threading.Thread(target=self._tend, name="neurodrip-live", daemon=True)
        self._tender.start()
        atexit.register(self.close)

    def _tend(self) -> None:
        while not self._is_closed.wait(_TENDING_SECONDS):
            try:
                if self._own and not self._own.has_ended:
                    self._own.mark_progress()
                for outbox in self._outboxes:
                    outbox.tend()
                    self._failure = self._failure or outbox.refusal
                for news in self._news.poll():
                    self._tell(news)
                self._has_finished = self._news.has_ended
            except NeurodripError as failure:
                self._failure = self._failure or failure
            except Exception as error:  # noqa: BLE001
                # Nothing may end this thread unseen, not even a warning that has been made an error.
                self._failure = self._failure or NeurodripError(str(error))

    def _tell(self, news: dict[str, Any]) -> None:
        self._has_begun.set()
        if "reason" in news:
            warn(f"the job has rejected a record of {self.recording}: {news['reason']}")
        elif news["state"] in ("refused", "failed"):
            warn(news["message"])
        elif news["state"] == "notice" and self.service is None:
            # A service of its own logs its notices itself.
            logger.info("%s: %s", self.recording, news["message"])

    def _check(self) -> None:
        if self._failure is not None:
            raise self._failure
        if self.service is not None:
            self.service.check()

    def _is_over(self) -> bool:
        self._check()
        return self._has_finished

    def _require_running(self) -> None:
        if self._failure is not None:
            raise self._failure
        if self._is_closed.is_set() or self._has_finished or (self._own and self._own.has_ended):
            raise BadInputError(f"the recording {self.recording} has ended")

    def _signal(self) -> Signal:
        if self._own is None:
            raise BadInputError(f"another program sends {self.recording}; give record an info to send your own")
        return self._own

    def push(self, block: ArrayLike) -> None:
        """Sends the next samples, as channels × samples in SI units. Send NaN for those that were lost.

        It waits only if 64 MiB are still on their way.
        """
        self._require_running()
        signal = self._signal()
        values = np.asarray(block, dtype=np.float32)
        values = (
            values.reshape(signal.channels, -1) if values.ndim == 1 and signal.channels in (1, len(values)) else values
        )
        if values.ndim != 2 or len(values) != signal.channels:
            raise BadInputError(f"a block is {signal.channels} channels × samples, not of the shape {values.shape}")
        if values.size:
            signal.push(self._projection.apply(values) if self._projection else values)

    def mark(
        self,
        label: str | int,
        onset: float | None = None,
        *,
        duration: float | None = None,
        values: Mapping[str, float] | None = None,
        options: Iterable[str] | None = None,
        selection: str | None = None,
        choices: int | None = None,
    ) -> float | None:
        """Marks a stimulus, now or at `onset` seconds of the recording. It never waits.

        `duration` is for a label that starts with `BAD_`, and `values` are covariates. `options`, `selection` and
        `choices` are those of a speller's flash. Returns the onset, or None if the job is to place it by its time.
        """
        moment = time.perf_counter()
        self._require_running()
        clock = self._own.clock if self._own else self._others.clock if self._others else None
        if onset is None and clock is not None:
            onset = clock.at(moment)
            if clock.has_stalled(moment):
                warn("the samples have stopped, so stimuli are marked at the end of the last block")
        if onset is not None and not math.isfinite(onset):
            raise BadInputError(f"the onset of {label} must be a number of seconds, not {onset}")
        if onset is not None and self._last_mark == (str(label), onset):
            warn(f"{label} is marked twice at one onset, and counts once; push the samples between, or give onset=")
        if onset is not None and self._own and onset < self._own.promised:
            warn("a stimulus is marked after its samples were analysed, and may be missed; mark it before pushing on")
        self._last_mark = (str(label), onset)
        stimulus = {
            "type": "stimulus",
            "label": str(label),
            **({"time": moment} if onset is None else {"onset": onset}),
            "take": self._own.take if self._own else None,
            "duration": duration,
            "values": values and {name: value for name, value in values.items() if math.isfinite(value)},
            "options": options,
            "selection": selection,
            "choices": choices,
        }
        if not self._stimuli.offer("stimuli", to_json(stimulus)):
            raise NeurodripError(f"Kafka has been away for so long that there is no room for the stimulus {label}")
        return onset

    def play(self, raw: Any, speed: float = math.inf) -> None:
        """Pushes a Raw at so many times real time, with the stimuli and the bad spans that `run` would find in it."""
        signal = self._signal()
        if (raw.info["sfreq"], raw.ch_names) != (signal.sfreq, signal.ch_names):
            raise BadInputError(f"this Raw has another rate or other channels than the recording {self.recording}")
        held = inspect(raw, verbose=False)
        offset = signal.samples / signal.sfreq
        for onset, label in sorted({(one["onset"], one["label"]) for one in held["events"]}):
            self.mark(label, offset + onset)
        is_bad = np.zeros(raw.n_times, bool)
        for span in held["marked"]:
            self.mark("BAD_span", offset + span["onset"], duration=span["duration"])
            first, end = (round(edge * signal.sfreq) for edge in (span["onset"], span["onset"] + span["duration"]))
            is_bad[first:end] = True
        step = math.ceil(signal.sfreq * min(1, 0.02 * max(1, speed)))
        began = time.perf_counter()
        for first in range(0, raw.n_times, step):
            block = np.where(is_bad[first : first + step], np.nan, raw.get_data(start=first, stop=first + step))
            time.sleep(max(0, began + (first + block.shape[1]) / signal.sfreq / speed - time.perf_counter()))
            self.push(block)

    def results(self, *topics: str, history: bool = True, timeout: float | None = None) -> Stream:
        """The recording's results on some topics, such as "alerts", "responses" or "decisions".

        They begin with the recording's first, or with `history=False` from now. With several topics, each result has
        its `topic`. A loop raises TimeoutError if none comes for `timeout` seconds.
        """
        if self._is_closed.is_set() and self.service:
            raise BadInputError(
                f"the service of {self.recording} has stopped; read its results inside the with block, after end()"
            )
        if not topics or set(topics) & {"samples", "stimuli", "control"}:
            raise BadInputError('name the topics of results, such as "alerts", "responses" or "activations"')
        stream = Stream(self._take, topics, self._is_over, history, timeout)
        self._streams.add(stream)
        return stream

    def instruct(self, kind: str, /, **fields: Any) -> None:
        """Sends a record of the topic `control`, such as `instruct("switch", channel="T7", on=False)`."""
        self._require_running()
        # The job rejects an instruction for a recording that it has not seen yet.
        self._has_begun.wait(_SECONDS_TO_OBEY)
        self._stimuli.send("control", to_json({"type": kind} | fields))

    def note(self, text: str, onset: float | None = None) -> None:
        """Keeps a note with the recording."""
        self.instruct("note", text=text, onset=onset)

    def publish(self, model: Dictionary | str | os.PathLike[str]) -> None:
        """Lets a dictionary or a decoder take over."""
        with tempfile.TemporaryDirectory(prefix="neurodrip-") as scratch:
            path = model.save(Path(scratch, "dictionary.npz")) if isinstance(model, Dictionary) else Path(model)
            with np.load(path) as arrays:
                kind = "decoder" if "classes" in arrays else "dictionary"
            self.instruct(kind, npz=base64.b64encode(path.read_bytes()).decode())

    def train(self, classes: Iterable[str] = (), **fields: Any) -> None:
        """Begins to train a decoder on the stimuli that follow. The fields are those of the record `train`."""
        with self.results("training", history=False, timeout=_SECONDS_TO_OBEY) as states:
            self.instruct("train", **{"classes": list(classes)} | fields)
            for state in states:
                if state["state"] == "refused":
                    raise BadInputError(state["message"])
                # A training that this one replaces fails first.
                if state["state"] != "failed":
                    return

    def finish_training(self, out: str | os.PathLike[str] | None = None) -> dict[str, Any]:
        """Waits until the decoder has taken over, and returns its `auc` and `accuracy`. `out` is a file to keep it."""
        with self.results("training", history=False) as states:
            self.instruct("finish-training")
            for state in states:
                if state.get("message"):
                    raise BadInputError(state["message"])
                if state["state"] == "done":
                    archive = state.pop("npz")
                    if out is not None and archive is None:
                        raise NeurodripError("the decoder has taken over, but is too large to be saved through Kafka")
                    if out is not None:
                        Path(out).write_bytes(base64.b64decode(archive))
                    return state
        raise BadInputError(f"the recording {self.recording} has ended")

    def end(self) -> None:
        """Returns once the broker has all that was sent. A recording that this has begun ends with it."""
        if self._own:
            self._own.end()
        self._stimuli.flush()

    def close(self, wait: bool = True) -> None:
        """Ends what this has begun, and stops a service of its own.

        With `wait`, that service first finishes the recording, and the streams that are open keep all its results.
        """
        if self._is_closed.is_set():
            return
        atexit.unregister(self.close)
        try:
            self.end()
            deadline = math.inf if self.service and wait else time.monotonic() + _SECONDS_TO_HEAR_REJECTIONS
            while self._own and not self._is_over() and time.monotonic() < deadline:
                time.sleep(_TENDING_SECONDS)
            self._check()
        finally:
            self._is_closed.set()
            self._tender.join()
            with contextlib.ExitStack() as parts:
                for part in (self.service, self._others, self._news):
                    if part is not None:
                        parts.callback(part.close)
                for stream in list(self._streams) if self.service else ():
                    stream._outlive_service(self._has_finished and self._failure is None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        try:
            self.close(wait=error is None)
        except NeurodripError as failure:
            if failure is not error:
                raise

    def __repr__(self) -> str:
        return f"<Live | {self.recording}, Kafka at {self._take.broker.servers}>"
