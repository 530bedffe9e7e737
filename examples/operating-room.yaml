# EEG during surgery, from electrodes of the 10-20 system:
#   ./neurodrip serve --config examples/operating-room.yaml
# Once the patient is asleep, press "Retake baseline" and "Relearn dictionary".

# The longitudinal chains, of whichever of their electrodes there are. For a few electrodes, name
# your own, such as [F3-C3-P3, F4-C4-P4]. Remove the line if the device sends bipolar channels.
bipolar: [longitudinal]

alerts:
  attenuation: {share: 0.5}
  rhythmic-activity: {factor: 2.5}
  suppression: {ratio: 0.1}
  rate-change: "off"
