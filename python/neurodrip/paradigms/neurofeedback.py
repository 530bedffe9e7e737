"""Neurofeedback: a bar shows a rhythm's power against that of the last two minutes. It needs no training."""

import statistics

from neurodrip.paradigms.stage import WIDTH, open_stage, options_of

TASK_SECONDS, FRAME_SECONDS = 10, 0.1


def main() -> None:
    parser = options_of(__doc__)
    parser.add_argument("--band", nargs=2, type=float, default=[8, 13], metavar="HZ")
    parser.add_argument("--channels", nargs="+", default=["Oz"], metavar="NAME")
    parser.add_argument("--rounds", type=int, default=6, metavar="N")
    options = parser.parse_args()
    with open_stage(options) as stage:
        decisions = stage.live.results("decisions", history=False)
        order = {"kind": "rhythm", "band": options.band, "channels": options.channels, "every": FRAME_SECONDS}
        stage.wait_for("Starting", lambda: stage.live.train(**order))
        share = 0.5
        shown: dict[str, list[float]] = {"attend": [], "relax": []}
        for task in options.rounds * list(shown):
            stage.user.doing = task
            for frame in range(round(TASK_SECONDS / FRAME_SECONDS)):
                for decision in decisions.poll():
                    share = 0.5 if decision["masked"] else decision["probabilities"]["more"]
                stage.write(task, WIDTH / 2, 280, 70)
                stage.bar(share)
                stage.show(FRAME_SECONDS, task if frame == 0 else None)
                shown[task].append(share)
        for task, shares in shown.items():
            print(f"{task}: the bar stood at {statistics.median(shares):.2f}")


if __name__ == "__main__":
    main()
