"""An oddball: count the orange discs. A decoder learns to tell them from the blue ones by the EEG alone."""

import random

import pygame

from neurodrip.paradigms.stage import BLUE, GREY, HEIGHT, ORANGE, WIDTH, Stage, open_stage, options_of

SHOWN_SECONDS, PAUSE_SECONDS = 0.1, 0.6
order = random.Random()


def present(stage: Stage, count: int, caption: str) -> None:
    """One disc in five is a target."""
    for _ in range(count // 5):
        for label in order.sample(["target"] + 4 * ["other"], 5):
            pygame.draw.circle(stage.screen, ORANGE if label == "target" else BLUE, (WIDTH // 2, HEIGHT // 2), 90)
            stage.write(caption, WIDTH / 2, 60, 22, GREY)
            stage.show(SHOWN_SECONDS, label, attended=label == "target")
            stage.write("+", WIDTH / 2, HEIGHT / 2)
            stage.write(caption, WIDTH / 2, 60, 22, GREY)
            # A pause that varies keeps the next disc out of the average.
            stage.show(PAUSE_SECONDS + order.uniform(0, 0.2))


def main() -> None:
    parser = options_of(__doc__)
    parser.add_argument("--training", type=int, default=200, metavar="N", help="discs to train on")
    parser.add_argument("--trials", type=int, default=100, metavar="N", help="discs to decide")
    options = parser.parse_args()
    with open_stage(options) as stage:
        stage.wait_for("Starting", lambda: stage.live.train(["other", "target"]))
        stage.say("Count the orange discs", 3)
        present(stage, options.training, "training")
        stage.finish_training()
        decisions = stage.live.results("decisions", history=False)
        stage.say("Count them again", 3)
        right: list[bool] = []
        for _ in range(options.trials // 5):
            present(stage, 5, f"{sum(right)} of {len(right)} decided rightly")
            right += [one["predicted"] == one["label"] for one in decisions.poll() if not one["masked"]]
        stage.say("Done", 2)
        right += [one["predicted"] == one["label"] for one in decisions.poll(2) if not one["masked"]]
        print(f"{sum(right)} of {len(right)} decided rightly")


if __name__ == "__main__":
    main()
