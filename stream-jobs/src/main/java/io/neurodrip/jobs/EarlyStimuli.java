package io.neurodrip.jobs;

import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.SampleClock;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The stimuli that calibration may seed atoms from. The windows get their own copy of each. */
final class EarlyStimuli {
  private static final int CAPACITY = 20_000;

  private final List<StimulusMessage> messages = new ArrayList<>();

  /** Keeps a record if it is of a seeded label, or a progress mark. */
  void add(Incoming record, List<String> labels) {
    StimulusMessage message;
    try {
      message = StimulusMessage.decode(record.value());
    } catch (BadInputException e) {
      // The windows reject it.
      return;
    }
    if (message instanceof StimulusMessage.Progress) {
      messages.removeIf(
          other ->
              other instanceof StimulusMessage.Progress && other.take().equals(message.take()));
    }
    boolean wanted =
        message instanceof StimulusMessage.Progress
            || labels.contains(
                message instanceof StimulusMessage.AtOnset at
                    ? at.stimulus().label()
                    : Stimulus.canonical(((StimulusMessage.AtTime) message).label()));
    if (wanted && messages.size() < CAPACITY) {
      messages.add(message);
    }
  }

  boolean isEmpty() {
    return messages.isEmpty();
  }

  void clear() {
    messages.clear();
  }

  boolean hasPassed(Take take, double onset) {
    return of(take)
        .anyMatch(
            message -> message instanceof StimulusMessage.Progress mark && mark.onset() >= onset);
  }

  /** A take's stimuli, on the clock of its blocks. */
  List<Stimulus> placed(Take take, List<Block> blocks, double sfreq) {
    SampleClock clock = new SampleClock();
    blocks.stream()
        .filter(block -> !Double.isNaN(block.time()))
        .forEach(
            block ->
                clock.add(new SampleClock.Anchor((double) block.first() / sfreq, block.time())));
    clock.finish(0);
    return of(take)
        .<Stimulus>mapMulti(
            (message, out) -> {
              if (message instanceof StimulusMessage.AtOnset at) {
                out.accept(at.stimulus());
              } else if (message instanceof StimulusMessage.AtTime at
                  && clock.distance(at.time()) < 1) {
                out.accept(new Stimulus(clock.onsetOf(at.time(), 0), at.label()));
              }
            })
        .distinct()
        .sorted(Comparator.comparingDouble(Stimulus::onset))
        .toList();
  }

  private Stream<StimulusMessage> of(Take take) {
    return messages.stream().filter(take::owns);
  }

  void transfer(StateTransfer state) {
    state.items(
        messages,
        () -> new StimulusMessage.Progress(0, ""),
        message -> StimulusMessage.decode(state.bytes(message.encode())));
  }
}
