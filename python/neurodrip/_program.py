"""Runs the Java program as a child process that never outlives Python."""

import codecs
import contextlib
import logging
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
import weakref
from collections import deque
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any, cast

from tqdm.auto import tqdm

from ._errors import BadInputError, NeurodripError, logger

_PROGRESS = re.compile(r"(.+) \[[# ]+\] (\d+)%")
_LINE_END = re.compile(r"\r?\n|\r\x1b\[K")
_FAILURE = "neurodrip: "
_SECONDS_TO_STOP = 90
_PACKAGE = Path(__file__).resolve().parent
_HELD_LAUNCHER = _PACKAGE / "java" / "bin" / "neurodrip"


def launcher() -> list[str]:
    """The command that starts the wheel's Java, or else the one on the PATH, or else the checkout's."""
    if _HELD_LAUNCHER.is_file():
        # A wheel does not keep the permission to execute.
        return [f"{_HELD_LAUNCHER}.cmd"] if sys.platform == "win32" else ["bash", str(_HELD_LAUNCHER)]
    found = shutil.which("neurodrip")
    # The script that pip installs would only lead back here.
    if found and b"neurodrip.__main__" not in Path(found).read_bytes():
        return [found]
    checkout = _PACKAGE.parent.parent / "neurodrip"
    if checkout.is_file():
        return [str(checkout)]
    raise NeurodripError("this package holds no Java, and neurodrip is not on the PATH; install the wheel")


def environment() -> dict[str, str]:
    """pip would not remove an archive of classes from the package, so its launcher makes none unless it is asked."""
    return ({"NEURODRIP_CLASS_ARCHIVE": "off"} if _HELD_LAUNCHER.is_file() else {}) | dict(os.environ)


# A forked child must not keep a program's input open.
_stdin_pipes: weakref.WeakSet[IO[bytes]] = weakref.WeakSet()
if sys.platform != "win32":
    os.register_at_fork(after_in_child=lambda: [pipe.close() for pipe in _stdin_pipes])


class Program:
    """A running command. Its notices go to the log, and its progress to a bar.

    The program ends by itself when its standard input closes, which it does however Python ends.
    """

    def __init__(self, arguments: Sequence[str], scratch: Path | None = None, quiet: bool = False) -> None:
        """Messages are shown without the path of the folder `scratch`, which means nothing to the user."""
        if sys.platform == "win32" and any(re.search(r'["%&|<>^]', one) for one in arguments):
            raise BadInputError('on Windows, an option with one of "%&|<>^ must be in the file of config=')
        self.notices: deque[str] = deque(maxlen=200)
        self._scratch = f"{scratch}{os.sep}" if scratch else ""
        self._is_shown = not quiet and logger.isEnabledFor(logging.INFO)
        self._bar: Any = None
        options = os.environ.get("NEURODRIP_JAVA_OPTS", "") + " -Dneurodrip.attached=true -Dneurodrip.terminal=true"
        # In a session of its own, Ctrl-C reaches only Python, which can then end a recording first.
        self._process = subprocess.Popen(
            [*launcher(), *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=environment() | {"NEURODRIP_JAVA_OPTS": options},
            start_new_session=True,
        )
        _stdin_pipes.add(cast(IO[bytes], self._process.stdin))
        self._output = cast(IO[bytes], self._process.stdout)
        self._listener = threading.Thread(target=self._listen, name="neurodrip-notices", daemon=True)
        self._listener.start()

    def _listen(self) -> None:
        decoder = codecs.getincrementaldecoder("utf-8")(errors="replace")
        rest = ""
        with cast(IO[bytes], self._process.stderr) as errors:
            while chunk := os.read(errors.fileno(), 1 << 16):
                *lines, rest = _LINE_END.split(rest + decoder.decode(chunk))
                for line in lines:
                    if line and not _PROGRESS.fullmatch(line):
                        self._tell(line.replace(self._scratch, ""))
                if self._is_shown and (progress := _PROGRESS.fullmatch(rest)):
                    self._show(progress[1], int(progress[2]))
        if self._bar is not None:
            self._bar.close()

    def _tell(self, notice: str) -> None:
        self.notices.append(notice)
        is_news = not notice.startswith((_FAILURE, "the results are in ")) or "building" in notice
        if self._is_shown and is_news:
            with tqdm.external_write_mode():
                logger.info("%s", notice)

    def _show(self, task: str, percent: int) -> None:
        if self._bar is None:
            self._bar = tqdm(desc=task, total=100, bar_format="{l_bar}{bar}|", leave=False, mininterval=0.5, miniters=0)
        self._bar.set_description(task, refresh=False)
        self._bar.update(percent - self._bar.n)

    def read_line(self) -> str:
        """The next line of its results; empty once it has ended."""
        return self._output.readline().decode(errors="replace")

    def finish(self) -> str:
        """Waits for its end, and returns its results. An interrupt stops it."""
        try:
            text = self._output.read().decode(errors="replace")
            self._process.wait()
        finally:
            self.stop()
        if self._process.returncode:
            raise self.failure()
        return text

    def has_ended(self) -> bool:
        return self._process.poll() is not None

    def failure(self) -> NeurodripError:
        """Why it has ended."""
        status = self._process.wait()
        self._listener.join()
        lines = list(self.notices)
        if lines and lines[-1].startswith(_FAILURE) and "with the lines above" not in lines[-1]:
            return (BadInputError if status == 2 else NeurodripError)(lines[-1].removeprefix(_FAILURE))
        return NeurodripError("\n".join([f"neurodrip has ended with status {status}", *lines[-60:]]))

    def stop(self) -> None:
        """Ends it as Ctrl-C would, and waits until it has cleaned up."""
        cast(IO[bytes], self._process.stdin).close()
        if not self.has_ended() and sys.platform != "win32":
            # A launcher that is still building does not read its input.
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGTERM)
        try:
            self._process.wait(_SECONDS_TO_STOP)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        self._listener.join()
        self._output.close()
