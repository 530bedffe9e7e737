"""Imagined movement: imagine squeezing the hand that the cue names. After the training, a bar follows you."""

import random

from neurodrip import Stream
from neurodrip.paradigms.stage import BLUE, GREY, ORANGE, WIDTH, Stage, open_stage, options_of

CUE_SECONDS, REST_SECONDS, FRAME_SECONDS = 4, 3, 0.1
order = random.Random()


def cues(pairs: int) -> list[str]:
    return [side for _ in range(pairs) for side in order.sample(["left", "right"], 2)]


def hold(stage: Stage, task: str, seconds: float, decisions: Stream | None, share: float) -> list[float]:
    """Shows a task, and returns at each frame how likely the decoder has found the right hand."""
    stage.user.doing = task
    shares = []
    for frame in range(round(seconds / FRAME_SECONDS)):
        words, colour = {"left": ("<  left", BLUE), "right": ("right  >", ORANGE)}.get(task, ("+", GREY))
        stage.write(words, WIDTH / 2, 280, 70, colour)
        if decisions is not None:
            for decision in decisions.poll():
                share = 0.5 if decision["masked"] else decision["probabilities"]["right"]
            stage.bar(share)
        stage.show(FRAME_SECONDS, task if frame == 0 else None)
        shares.append(share)
    return shares


def main() -> None:
    parser = options_of(__doc__)
    parser.add_argument("--training", type=int, default=20, metavar="N", help="cues of each hand to train on")
    parser.add_argument("--trials", type=int, default=10, metavar="N", help="cues of each hand with the bar")
    options = parser.parse_args()
    with open_stage(options) as stage:
        stage.wait_for("Starting", lambda: stage.live.train(["left", "right"], kind="rhythm", every=FRAME_SECONDS))
        for side in cues(options.training):
            hold(stage, "rest", REST_SECONDS, None, 0.5)
            hold(stage, side, CUE_SECONDS, None, 0.5)
        stage.user.doing = "rest"
        stage.finish_training()
        decisions = stage.live.results("decisions", history=False)
        shares, trials = [0.5], []
        for side in cues(options.trials):
            shares = hold(stage, "rest", REST_SECONDS, decisions, shares[-1])
            shares = hold(stage, side, CUE_SECONDS, decisions, shares[-1])
            trials.append([share > 0.5 if side == "right" else share < 0.5 for share in shares])
        for seconds in (1, 1.5, CUE_SECONDS):
            right = sum(trial[round(seconds / FRAME_SECONDS) - 1] for trial in trials)
            print(f"{seconds} s after the cue, the bar was on its side in {right} of {len(trials)} trials")


if __name__ == "__main__":
    main()
