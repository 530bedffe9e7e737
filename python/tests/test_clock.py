import numpy as np
import pytest

from neurodrip._clock import SampleClock


@pytest.mark.parametrize("seed", range(5))
def test_jitter_drift_and_a_stall_leave_the_clock_within_two_milliseconds(seed):
    random = np.random.default_rng(seed)
    clock = SampleClock(may_pause=True)
    ends = np.arange(1, 3000) * 0.02
    taken = 500 + ends * 1.0001
    arrivals = taken + random.exponential(0.005, len(ends))
    arrivals[1000] += 0.4
    arrivals = np.maximum.accumulate(arrivals)

    errors = []
    for end, arrival, following in zip(ends, arrivals, arrivals[1:], strict=False):
        clock.arrived(end, arrival)
        moment = random.uniform(arrival, following)
        if end > 2 and following > arrival:
            errors.append(clock.at(moment) - (moment - 500) / 1.0001)

    assert np.abs(errors).max() < 0.002


@pytest.mark.parametrize("speed", [0.2, 3, 1000])
def test_at_another_pace_the_present_is_the_end_of_the_last_block(speed):
    clock = SampleClock(may_pause=True)
    for end in range(1, 100):
        clock.arrived(end / 10, end / 10 / speed)

        assert clock.at((end + 0.5) / 10 / speed) == end / 10


@pytest.mark.parametrize(("may_pause", "expected"), [(True, 5), (False, 30)])
def test_a_long_silence_stops_the_clock_unless_it_is_an_outage(may_pause, expected):
    clock = SampleClock(may_pause)
    for end in range(1, 51):
        clock.arrived(end / 10, 100 + end / 10)

    assert clock.at(130) == pytest.approx(expected)
    assert clock.has_stalled(130) == may_pause
