"""Times the authors' FaDIn code on the reference case, with its default 2,000 iterations: warm, best of five.

Needs fadin on the Python path, and NEURODRIP_DATA.
"""
import contextlib
import io
import os
import timeit
from pathlib import Path

import pandas as pd
import torch
from fadin.solver import FaDIn

torch.set_num_threads(1)
table = pd.read_csv(Path(os.environ["NEURODRIP_DATA"], "point-process", "hawkes-10000s", "activations.tsv"), sep="\t")
events = [rows.onset.values for _, rows in table.groupby("atom")]
solvers = []


def fit():
    solvers.append(FaDIn(n_dim=2, kernel="raised_cosine", kernel_length=1, delta=0.01))
    with contextlib.redirect_stdout(io.StringIO()):
        solvers[-1].fit(events, 10_000)


best = min(timeit.repeat(fit, number=1, repeat=5))
latencies = sum(solvers[-1].kernel_).flatten().tolist()
print(f"hawkes\t{1000 * best:.0f}\tlatencies " + ", ".join(f"{latency:.2f}" for latency in latencies))
