"""Times `mark`, 200 times a second, while another thread pushes 64 channels at 1 kHz to a real service."""

import threading
import time

import mne
import numpy as np

import neurodrip

SECONDS = 20


def time_marks(live: neurodrip.Live) -> str:
    taken_ms = []
    for number in range(200 * SECONDS):
        time.sleep(0.005)
        began = time.perf_counter()
        live.mark(f"label {number % 2}")
        taken_ms.append(1000 * (time.perf_counter() - began))
    median, p99, longest = np.percentile(taken_ms, [50, 99, 100])
    return f"median {median:.3f} ms, p99 {p99:.3f} ms, longest {longest:.3f} ms"


def main() -> None:
    info = mne.create_info(64, 1000, "eeg")
    noise = np.random.default_rng(0).normal(0, 1e-5, (64, 1000 * (3 * SECONDS + 10)))
    with neurodrip.record(info) as live:
        amplifier = threading.Thread(target=live.play, args=(mne.io.RawArray(noise, info, verbose="error"), 1))
        amplifier.start()
        time.sleep(2)
        print("in its own recording:", time_marks(live))
        with neurodrip.record(kafka=live.service.kafka if live.service else None) as joined:
            print("in one that it has joined:", time_marks(joined))
        amplifier.join()


if __name__ == "__main__":
    main()
