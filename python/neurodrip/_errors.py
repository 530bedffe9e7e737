"""How the package tells of errors, losses and notices."""

import logging
import warnings

# As a child of MNE's logger, it follows mne.set_log_level.
logger = logging.getLogger("mne.neurodrip")


class NeurodripError(RuntimeError):
    """neurodrip has failed, for the reason in the message."""


class BadInputError(NeurodripError, ValueError):
    """A recording, a file or an option cannot be used, for the reason in the message."""


class NeurodripWarning(RuntimeWarning):
    """Something was rejected, delayed or placed less well than usual."""


def warn(message: str) -> None:
    warnings.warn(message, NeurodripWarning, stacklevel=3)
