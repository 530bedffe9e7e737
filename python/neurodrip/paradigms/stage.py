"""What the paradigms share: their options, the window, and marks that are taken at the screen's flip."""

import argparse
import contextlib
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import Any, TypeVar

import mne
import numpy as np
import pygame

from .. import Live, NeurodripError, record
from .simulated import SimulatedUser

WIDTH, HEIGHT = 900, 700
WHITE, GREY, DARK, BLUE, ORANGE = (255, 255, 255), (110, 110, 120), (16, 16, 20), (70, 130, 220), (245, 150, 40)
# A sleep may overrun by about this much, so the last of a wait is spent looking at the clock.
_SPIN_SECONDS = 0.001

T = TypeVar("T")


class Stage:
    """A window beside a live recording. Draw on `screen`, and then `show` it.

    Attributes
    ----------
    user
        The simulated user. With a real one it sends nothing, and telling it what to do has no effect.
    """

    def __init__(self, live: Live, user: SimulatedUser, options: argparse.Namespace) -> None:
        self.live, self.user, self.options = live, user, options
        mode = pygame.SCALED | (pygame.FULLSCREEN if options.fullscreen else 0)
        try:
            self.screen = pygame.display.set_mode((WIDTH, HEIGHT), mode, vsync=1)
        except pygame.error:
            # The driver cannot wait for the screen's refresh.
            self.screen = pygame.display.set_mode((WIDTH, HEIGHT), mode & pygame.FULLSCREEN)
        self.screen.fill(DARK)
        self._fonts: dict[int, pygame.font.Font] = {}
        self._due: float | None = None
        self._lateness_ms: list[float] = []

    def write(self, text: str, x: float, y: float, size: int = 40, colour: tuple[int, int, int] = WHITE) -> None:
        if size not in self._fonts:
            self._fonts[size] = pygame.font.Font(pygame.font.get_default_font(), size)
        picture = self._fonts[size].render(text, True, colour)
        self.screen.blit(picture, picture.get_rect(center=(int(x), int(y))))

    def bar(self, share: float) -> None:
        """A bar from the middle, to the left for a share under a half."""
        pygame.draw.rect(self.screen, GREY, (148, 448, 604, 64), 2)
        reach = int(600 * (share - 0.5))
        pygame.draw.rect(self.screen, ORANGE if reach > 0 else BLUE, (450 + min(0, reach), 450, abs(reach), 60))
        pygame.draw.line(self.screen, WHITE, (450, 435), (450, 525), 2)

    def show(self, seconds: float, label: str | None = None, attended: bool = False, **fields: Any) -> None:
        """Shows what was drawn, once the last picture has had its time, and keeps it for so long.

        A `label` is marked as soon as the flip returns. `attended` tells the simulated user that it is a target.
        """
        self.write(self.jitter(), WIDTH / 2, HEIGHT - 20, 14, GREY)
        for event in pygame.event.get():
            if event.type == pygame.QUIT or (event.type == pygame.KEYDOWN and event.key == pygame.K_ESCAPE):
                raise KeyboardInterrupt
        due = self._due or time.perf_counter()
        time.sleep(max(0, due - time.perf_counter() - _SPIN_SECONDS))
        while time.perf_counter() < due:
            pass
        pygame.display.flip()
        flipped = time.perf_counter()
        if label is not None:
            onset = self.live.mark(label, **fields)
            self._lateness_ms.append(1000 * (time.perf_counter() - due))
            if attended and onset is not None:
                self.user.attend(onset)
        # A picture that comes a little late is shortened, so that the pace holds.
        seconds /= self.options.speed
        self._due = (due if flipped - due < seconds / 2 else flipped) + seconds
        self.screen.fill(DARK)

    def say(self, text: str, seconds: float) -> None:
        self.write(text, WIDTH / 2, HEIGHT / 2, 30)
        self.show(seconds)

    def wait_for(self, text: str, work: Callable[[], T]) -> T:
        """Keeps the window alive while another thread works."""
        outcome: Future[T] = Future()

        def attempt() -> None:
            try:
                outcome.set_result(work())
            except Exception as error:  # noqa: BLE001
                outcome.set_exception(error)

        threading.Thread(target=attempt, daemon=True).start()
        while not outcome.done():
            self.say(text, 0.1)
        return outcome.result()

    def finish_training(self) -> None:
        """Lets the last trial end, and the decoder take over."""
        self.say("Rest", 2)
        trained = self.wait_for("Training the decoder", lambda: self.live.finish_training(self.options.save))
        print(f"trained: AUC {trained['auc']:.2f} in cross-validation", flush=True)

    def jitter(self) -> str:
        """How much the marks vary around the moments that were planned for them."""
        if not self._lateness_ms:
            return ""
        recent = np.array(self._lateness_ms[-1000:])
        return f"marks: jitter {recent.std():.2f} ms around the plan, at most {recent.max():.1f} ms after it"


def options_of(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--kafka", metavar="HOST:PORT", help="the broker of a running service; default: its own")
    parser.add_argument("--kafka-config", metavar="F", help="the librdkafka.conf of a service on another machine")
    parser.add_argument("--recording", metavar="ID", help="the running recording to use; default: the only one")
    parser.add_argument("--simulate", action="store_true", help="a simulated user; the default with no service")
    parser.add_argument("--speed", type=float, default=1, help="times real time, for a simulated user")
    parser.add_argument("--save", metavar="F.npz", help="keeps the decoder")
    parser.add_argument("--fullscreen", action="store_true")
    return parser


@contextlib.contextmanager
def open_stage(options: argparse.Namespace) -> Iterator[Stage]:
    """Escape, closing the window or Ctrl-C ends the paradigm."""
    is_simulated = options.simulate or not (options.kafka or options.kafka_config or options.recording)
    if not options.speed > 0 or (options.speed != 1 and not is_simulated):
        sys.exit("--speed must be above 0, and is only for a simulated user")
    user, stop = SimulatedUser(), threading.Event()
    where = {"kafka": options.kafka, "kafka_config": options.kafka_config, "recording": options.recording}
    try:
        with contextlib.ExitStack() as stack:
            stack.enter_context(mne.use_log_level("warning"))
            pygame.display.init()
            stack.callback(pygame.quit)
            pygame.font.init()
            live = stack.enter_context(record(user.info if is_simulated else None, **where))
            if live.service:
                print("the dashboard is at", live.service.url, flush=True)
            if is_simulated:
                amplifier = threading.Thread(target=user.send, args=(live, options.speed, stop), daemon=True)
                amplifier.start()
                stack.callback(amplifier.join)
                stack.callback(stop.set)
            pygame.display.set_caption(f"neurodrip: {'a simulated user' if is_simulated else live.recording}")
            stage = Stage(live, user, options)
            yield stage
            stage.show(0)
            if stage.jitter():
                print(stage.jitter(), flush=True)
    except KeyboardInterrupt:
        sys.exit(130)
    except (NeurodripError, TimeoutError, pygame.error) as error:
        sys.exit(f"neurodrip: {error}")
