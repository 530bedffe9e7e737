# An operation on the spine: the nerves of four limbs in turn, and motor potentials of their muscles.
#   ./neurodrip serve --state state --config examples/spine.yaml
# The labels and channels are those of the demo's third recording. Put in your own. Times are in seconds.
protocol:
  left median:
    erb: {channels: [EP1], peak: [0.006, 0.013], name: N9, control: true}
    neck: {channels: [Cv5], peak: [0.010, 0.017], name: N13}
    cortex: {channels: [CP4-Fpz], peak: [0.016, 0.026], name: N20}
  right median:
    erb: {channels: [EP2], peak: [0.006, 0.013], name: N9, control: true}
    neck: {channels: [Cv5], peak: [0.010, 0.017], name: N13}
    cortex: {channels: [CP3-Fpz], peak: [0.016, 0.026], name: N20}
  left tibial:
    knee: {channels: [PF1], peak: [0.006, 0.013], name: N8, control: true}
    neck: {channels: [Cv5], peak: [0.026, 0.037], name: N30}
    cortex: {channels: [CPz-Fpz], peak: [0.033, 0.055], name: P37}
  right tibial:
    knee: {channels: [PF2], peak: [0.006, 0.013], name: N8, control: true}
    neck: {channels: [Cv5], peak: [0.026, 0.037], name: N30}
    cortex: {channels: [CPz-Fpz], peak: [0.033, 0.055], name: P37}
  motor:
    left hand: {channels: [APB1], kind: muscle}
    right hand: {channels: [APB2], kind: muscle}
    left foot: {channels: [AH1], kind: muscle}
    right foot: {channels: [AH2], kind: muscle}

# Responses overlap at this rate, so atoms are watched only for their own rates.
support: [0.01, 0.15]
