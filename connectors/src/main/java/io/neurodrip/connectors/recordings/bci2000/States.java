package io.neurodrip.connectors.recordings.bci2000;

import io.neurodrip.connectors.recordings.Remarks;
import io.neurodrip.core.recording.Stimulus;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns each change of a state to something other than 0 into a marker, such as {@code
 * TargetCode/2}.
 */
final class States {
  /** The name, its bits, a first value, and the byte and the bit at which it lies. */
  private static final Pattern DEFINITION =
      Pattern.compile("(\\w++) ++(\\d\\d?) ++\\d++ ++(\\d{1,5}) ++([0-7])");

  /** These keep the program's own time and books. */
  private static final Pattern BOOKKEEPING =
      Pattern.compile(
          "Running|Recording|Active|SourceTime|StimulusTime|StimulusBegin|__.*|Cursor.*");

  /** With more values or changes, a state is a measurement. */
  private static final int MAX_VALUES = 256;

  private static final int MAX_CHANGES = 100_000;
  private static final int MAX_STATES = 256;

  private static final class State {
    final String name;
    final int firstBit;
    final int bits;
    final List<Stimulus> changes = new ArrayList<>();
    final Map<Long, String> labels = new HashMap<>();
    long value;

    State(MatchResult definition) {
      name = definition.group(1);
      bits = Math.min(32, Integer.parseInt(definition.group(2)));
      firstBit = 8 * Integer.parseInt(definition.group(3)) + Integer.parseInt(definition.group(4));
    }

    /** Takes its value from a vector, and returns whether that has changed. */
    boolean read(ByteBuffer bytes, int at) {
      long word = 0;
      for (int i = (firstBit + bits - 1) / 8; i >= firstBit / 8; i--) {
        word = word << 8 | Byte.toUnsignedInt(bytes.get(at + i));
      }
      long before = value;
      value = (word >> firstBit % 8) & ((1L << bits) - 1);
      return value != before;
    }

    void mark(double onset) {
      if (isCode()) {
        changes.add(new Stimulus(onset, labels.computeIfAbsent(value, code -> name + "/" + code)));
      }
    }

    boolean isCode() {
      return labels.size() <= MAX_VALUES && changes.size() <= MAX_CHANGES;
    }
  }

  private final List<State> states;
  private final double sfreq;
  private long sample;

  /**
   * A speller's {@code StimulusType} is 0 for a flash that is no target, so it is marked at each
   * flash.
   */
  private final @Nullable State type;

  States(List<String> header, int vectorSize, double sfreq) {
    this.sfreq = sfreq;
    states =
        header.stream()
            .map(line -> DEFINITION.matcher(line.strip()))
            .filter(Matcher::matches)
            .map(State::new)
            .filter(
                one ->
                    one.bits > 0
                        && one.firstBit + one.bits <= 8 * vectorSize
                        && !BOOKKEEPING.matcher(one.name).matches())
            .limit(MAX_STATES)
            .toList();
    type = states.stream().filter(one -> one.name.equals("StimulusType")).findFirst().orElse(null);
  }

  /** Takes the vector of the next sample. */
  void add(ByteBuffer bytes, int at) {
    double onset = (double) sample++ / sfreq;
    boolean flashes = false;
    for (State state : states) {
      if (state.read(bytes, at) && state.value != 0 && !state.equals(type)) {
        state.mark(onset);
        flashes |= state.name.equals("StimulusCode");
      }
    }
    if (flashes && type != null) {
      type.mark(onset);
    }
  }

  /** The markers of all states. Each state's own are also offered to {@code --label-column}. */
  List<Stimulus> markers(Remarks remarks) {
    List<State> used =
        states.stream()
            .filter(one -> one.isCode() && one.labels.keySet().stream().anyMatch(code -> code != 0))
            .toList();
    used.forEach(one -> remarks.markersByColumn.put(one.name, one.changes));
    remarks.markersFrom =
        "the states " + String.join(", ", used.stream().map(one -> one.name).toList());
    return used.stream().flatMap(one -> one.changes.stream()).toList();
  }
}
