# EEG during surgery, from one channel or from many:
#   ./neurodrip serve --config examples/operating-room.yaml
# Once the patient is asleep, press "Retake baseline" and "Relearn dictionary".

# With a full cap, use its longitudinal chains. With a few electrodes, name your own chains.
# bipolar: [longitudinal]
# bipolar: [F3-C3-P3, F4-C4-P4]

alerts:
  attenuation: {share: 0.5}
  rhythmic-activity: {factor: 2.5}
  suppression: {ratio: 0.1}
  rate-change: "off"
