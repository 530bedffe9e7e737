package io.neurodrip.connectors.recordings;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Finds the channels that would pass for EEG by their names, but are something else. */
final class OtherSignals {
  static final String HOLDS_VALUES = "it holds its values, as no EEG does";

  /** A channel is empty with less than this share of the values that the fullest has. */
  private static final double FILLED = 0.25;

  /** Even a coarsely quantised EEG changes in more than this share of its samples. */
  private static final double CHANGING = 0.1;

  private OtherSignals() {}

  /** By channel, why it is no EEG. */
  static Map<Integer, String> find(Contents contents) {
    List<Channel> channels = contents.layout().channels();
    double[] filled = new double[channels.size()];
    double[] changes = new double[channels.size()];
    for (Block piece : FileUnits.pieces(contents)) {
      float[] values = piece.values();
      for (int i = filled.length; i < values.length; i++) {
        filled[i % filled.length] += Float.isNaN(values[i]) ? 0 : 1;
        changes[i % filled.length] += Math.abs(values[i] - values[i - filled.length]) > 0 ? 1 : 0;
      }
    }
    int[] eeg =
        IntStream.range(0, channels.size())
            .filter(c -> channels.get(c).type() == ChannelType.EEG)
            .toArray();
    double fullest = Arrays.stream(eeg).mapToDouble(c -> filled[c]).max().orElse(0);
    boolean someChange =
        Arrays.stream(eeg).anyMatch(c -> changes[c] > Math.max(50, 4 * CHANGING * filled[c]));
    BitSet strangers = ChannelNames.strangers(channels);
    Map<Integer, String> reasons = new TreeMap<>();
    for (int c : eeg) {
      if (filled[c] < FILLED * fullest) {
        reasons.put(c, "it is nearly empty");
      } else if (someChange
          && changes[c] < CHANGING * filled[c]
          && !DeviceNames.isOnScalp(channels.get(c).name())
          // A numbered input that never moves is an electrode that is off, and stays one.
          && (changes[c] > 0
              || !DeviceNames.couldBeElectrode(channels.get(c).name(), true)
              || !contents.layout().isNamed())) {
        reasons.put(c, HOLDS_VALUES);
      } else if (strangers.get(c)) {
        reasons.put(c, "it is not named for an electrode, as the others are");
      }
    }
    return reasons;
  }
}
