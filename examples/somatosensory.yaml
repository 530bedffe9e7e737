# The median nerve's N20, stimulated 2 to 8 times a second and sampled at 5 kHz or so:
#   ./neurodrip serve --config examples/somatosensory.yaml
# Send bipolar channels, such as CP3-Fz. The one with the clearest response is watched.
average-channels: [eeg]
average-band: [30, 500]
epoch: [0, 0.06]
peak: [0.014, 0.028]
blank: [-0.001, 0.004]
trials: 300

# Responses overlap at this rate, so atoms are watched only for their own rates.
support: [0.01, 0.15]

alerts:
  evoked-amplitude: {share: 0.5}
  evoked-latency: {share: 0.1}
