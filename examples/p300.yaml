# An oddball interface whose stimuli are labelled 1 (other) and 2 (target):
#   ./neurodrip train run-1.csv run-2.csv --config examples/p300.yaml --out p300.npz
#   ./neurodrip serve --config examples/p300.yaml --decoder p300.npz
classes: [1, 2]
trial: [0, 0.8]
trial-band: [1, 20]
max-shift: 0.1

epoch: [-0.1, 0.8]
peak: [0.25, 0.55]
trials: 100

# A mind that wanders is no emergency.
alerts:
  response-lost: off
  latency-shift: off
  rate-change: off
  evoked-amplitude: off
  evoked-latency: off
