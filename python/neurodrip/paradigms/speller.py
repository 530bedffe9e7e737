"""A P300 speller: look at a letter, and count its flashes. Rows and columns flash until the letter is known."""

import random
import uuid
from collections.abc import Iterator
from typing import Any

from neurodrip.paradigms.stage import GREY, ORANGE, WHITE, WIDTH, Stage, open_stage, options_of

GRID = ["ABCDEF", "GHIJKL", "MNOPQR", "STUVWX", "YZ1234", "56789_"]
LINES = GRID + ["".join(column) for column in zip(*GRID, strict=True)]
LIT_SECONDS, DARK_SECONDS = 0.1, 0.083
order = random.Random()


def draw(stage: Stage, caption: str, lit: str = "", cue: str = "") -> None:
    stage.write(caption, WIDTH / 2, 50, 30)
    for row, letters in enumerate(GRID):
        for column, letter in enumerate(letters):
            colour = ORANGE if letter == cue else WHITE if letter in lit else GREY
            stage.write(letter, 200 + 100 * column, 150 + 92 * row, 66 if letter in lit else 48, colour)


def flash(stage: Stage, caption: str, line: str, letter: str, label: str, **fields: Any) -> None:
    draw(stage, caption, line)
    stage.show(LIT_SECONDS, label, attended=letter in line, **fields)
    draw(stage, caption)
    stage.show(DARK_SECONDS)


def cue(stage: Stage, caption: str, letter: str) -> None:
    draw(stage, caption, cue=letter)
    stage.show(2)


def lines() -> Iterator[str]:
    while True:
        yield from order.sample(LINES, len(LINES))


def train(stage: Stage, word: str, repetitions: int) -> None:
    """The letters are known, so each flash has its label."""
    stage.wait_for("Starting", lambda: stage.live.train(["other", "target"]))
    for letter in word:
        caption = f"training: look at {letter}"
        cue(stage, caption, letter)
        for _, line in zip(range(repetitions * len(LINES)), lines(), strict=False):
            flash(stage, caption, line, letter, "target" if letter in line else "other")
    stage.finish_training()


def spell(stage: Stage, word: str) -> str:
    """Now a flash only says what it lit, and the job adds up the evidence."""
    selections = stage.live.results("selections", history=False)
    spelled = ""
    for letter in word:
        name, caption = uuid.uuid4().hex[:8], f"{word}:  {spelled}"
        cue(stage, caption, letter)
        for line in lines():
            flash(stage, caption, line, letter, "flash", options=list(line), selection=name, choices=36)
            if answers := [one for one in selections.poll() if one["selection"] == name]:
                spelled += answers[0]["choice"] or "?"
                print(f"{spelled[-1]} after {answers[0]['flashes']} flashes", flush=True)
                break
    cue(stage, f"{word}:  {spelled}", "")
    return spelled


def main() -> None:
    parser = options_of(__doc__)
    parser.add_argument("word", nargs="?", default="HELLO", help="the word to copy")
    parser.add_argument("--practice", default="BRAIN", metavar="WORD", help="the word to train on")
    parser.add_argument("--repetitions", type=int, default=10, metavar="N", help="of each flash, in training")
    options = parser.parse_args()
    word, practice = (text.upper().replace(" ", "_") for text in (options.word, options.practice))
    if not set(word + practice) <= set("".join(GRID)):
        parser.error("a word must be of the letters A to Z and the digits 1 to 9")
    with open_stage(options) as stage:
        train(stage, practice, options.repetitions)
        print("spelled:", spell(stage, word))


if __name__ == "__main__":
    main()
