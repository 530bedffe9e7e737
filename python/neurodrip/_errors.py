"""How the package tells of errors, losses and notices."""

import contextlib
import logging
import warnings
from typing import Any

import mne

# As a child of MNE's logger, it follows mne.set_log_level.
logger = logging.getLogger("mne.neurodrip")


class NeurodripError(RuntimeError):
    """neurodrip has failed, for the reason in the message."""


class BadInputError(NeurodripError, ValueError):
    """A recording, a file or an option cannot be used, for the reason in the message."""


class NeurodripWarning(RuntimeWarning):
    """Something was rejected, delayed or placed less well than usual."""


def log_level(verbose: object) -> Any:
    """A context with MNE's log level for `verbose=`; for None, the level stays as it is."""
    return contextlib.nullcontext() if verbose is None else mne.use_log_level(verbose)


def warn(message: str) -> None:
    warnings.warn(message, NeurodripWarning, stacklevel=3)
