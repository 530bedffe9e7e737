"""Finds which stimulus drives which brain waveform, in M/EEG files and live recordings.

This package is a client. It hands recordings to neurodrip's Java program, and reads what that finds.
"""

from ._commands import code, decode, fit, inspect, learn, run, train
from ._dictionary import Dictionary, read_dictionary
from ._errors import BadInputError, NeurodripError, NeurodripWarning
from ._live import Live, record
from ._results import Results
from ._service import Service
from ._stream import Stream

__all__ = [
    "BadInputError",
    "Dictionary",
    "Live",
    "NeurodripError",
    "NeurodripWarning",
    "Results",
    "Service",
    "Stream",
    "code",
    "decode",
    "fit",
    "inspect",
    "learn",
    "read_dictionary",
    "record",
    "run",
    "train",
]
