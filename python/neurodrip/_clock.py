"""Tells what time it is on a recording's clock, which is its sample counter."""

import math
from collections import deque

_MEMORY_SECONDS = 2
_MIN_SECONDS_TO_JUDGE_PACE = 0.5
_MAX_PACE_RATIO = 1.5


class SampleClock:
    """Relates the moments of `time.perf_counter` to a recording's seconds, by when its blocks arrive.

    A block can be late but never early, so the least delayed of the recent ones sets the clock. If the blocks
    do not come in real time, as from a file, the recording's present is the end of the last one.

    One thread may call `arrived` while others call `at`.
    """

    def __init__(self, may_pause: bool) -> None:
        """If not `may_pause`, a silence is taken for an outage, in which the recording goes on."""
        self._may_pause = may_pause
        self._arrivals: deque[tuple[float, float]] = deque()
        # Those arrivals that no later one beats, each with its moment less its time in the recording.
        self._earliest: deque[tuple[float, float]] = deque()
        # The end of the last block, the moment of sample 0 in real time, and until when that holds.
        self._reading: tuple[float, float | None, float] = (0, None, math.inf)

    def arrived(self, end: float, moment: float) -> None:
        """Notes that a block which ends at `end` seconds has arrived."""
        self._arrivals.append((moment, end))
        while len(self._arrivals) > 2 and self._arrivals[0][0] < moment - _MEMORY_SECONDS:
            self._arrivals.popleft()
        while self._earliest and self._earliest[-1][1] >= moment - end:
            self._earliest.pop()
        self._earliest.append((moment, moment - end))
        first_moment, first_end = self._arrivals[0]
        while self._earliest[0][0] < first_moment:
            self._earliest.popleft()
        waited = moment - first_moment
        is_real_time = waited >= _MIN_SECONDS_TO_JUDGE_PACE and (
            1 / _MAX_PACE_RATIO < (end - first_end) / waited < _MAX_PACE_RATIO
        )
        expires = moment + _MEMORY_SECONDS + end - self._reading[0] if self._may_pause else math.inf
        self._reading = (end, self._earliest[0][1] if is_real_time else None, expires)

    @property
    def is_real_time(self) -> bool:
        return self._reading[1] is not None

    def has_stalled(self, moment: float) -> bool:
        """Whether blocks came in real time, and have stopped."""
        return self.is_real_time and moment > self._reading[2]

    def at(self, moment: float) -> float:
        end, origin, expires = self._reading
        return end if origin is None or moment > expires else max(0, moment - origin)
