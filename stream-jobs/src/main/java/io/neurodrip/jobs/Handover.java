package io.neurodrip.jobs;

import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.SampleClock;
import io.neurodrip.core.responses.internal.Trial;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateWriter;
import io.neurodrip.core.vitals.Trend;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What coding hands to the windows after a record. Flink needs it to be public.
 *
 * @param appended that of the newest record of samples
 * @param progress every activation and every mask of all channels before this time has come
 * @param nextStart when the broker took a later start of this id, which waits for this take; or 0
 * @param trials if not null, this comes from the responses, and holds nothing but these
 */
public record Handover(
    String recording,
    Take take,
    long appended,
    Input input,
    List<Era> eras,
    List<Activation> activations,
    List<Mask> masks,
    List<Trend> trends,
    List<SampleClock.Anchor> anchors,
    double progress,
    boolean ended,
    long nextStart,
    @Nullable Trials trials) {

  /** What the coding hands over. */
  public Handover(
      String recording,
      Take take,
      long appended,
      Input input,
      List<Era> eras,
      List<Activation> activations,
      List<Mask> masks,
      List<Trend> trends,
      List<SampleClock.Anchor> anchors,
      double progress,
      boolean ended,
      long nextStart) {
    this(
        recording,
        take,
        appended,
        input,
        eras,
        activations,
        masks,
        trends,
        anchors,
        progress,
        ended,
        nextStart,
        null);
  }

  static Handover of(String recording, Take take, List<Trial> trials, double judged) {
    StateWriter state = new StateWriter();
    Trial.transfer(state, trials);
    return new Handover(
        recording,
        take,
        0,
        new Input(0, 0, false),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        0,
        false,
        0,
        new Trials(state.toBytes(), judged));
  }

  /** Trials of the labels' own responses; all that are judged up to a time have now come. */
  public record Trials(byte[] saved, double judged) {
    List<Trial> restored() {
      List<Trial> trials = new ArrayList<>();
      Trial.transfer(new StateReader(saved), trials);
      return trials;
    }
  }

  /**
   * How far the samples have come, coded or not.
   *
   * @param blockSeconds the length of the last block
   */
  public record Input(double received, double blockSeconds, boolean ended) {}
}
