"""A live service of Python's own."""

import re
import tempfile
from pathlib import Path
from typing import Any, Self

from ._options import flags
from ._program import Program


class Service:
    """Runs `neurodrip serve`, with its options as keywords, until it is closed or Python ends.

    It takes free ports unless `kafka_port` and `port` are given. Several recordings can share it.

    Attributes
    ----------
    kafka
        Its broker's address.
    url
        Its dashboard's address.
    """

    def __init__(self, **options: Any) -> None:
        ports = {"port": 0} if "kafka" in options else {"port": 0, "kafka_port": 0}
        with tempfile.TemporaryDirectory(prefix="neurodrip-") as scratch:
            self._program = Program(["serve", *flags(ports | options, Path(scratch))], Path(scratch))
            try:
                ready = re.match(r"ready: Kafka at (\S+),.* dashboard at (\S+)", self._program.read_line())
                if ready is None:
                    raise self._program.failure()
            except BaseException:
                self.close()
                raise
        self.kafka: str = ready[1]
        self.url: str = ready[2]

    def check(self) -> None:
        """Raises the reason, if the service has ended."""
        if self._program.has_ended():
            raise self._program.failure()

    def close(self) -> None:
        self._program.stop()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Service | Kafka at {self.kafka}, dashboard at {self.url}>"
