package io.neurodrip.core.responses;

import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.epochs.SampleTape;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.StimulusSets;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What makes the signal of a protocol's site. Sites for which it is equal share one, in which their
 * labels' overlapping responses can be told apart.
 *
 * @param label whose stimuli have the {@code blank}; empty if there is none
 */
record SiteSignal(Timescale scale, List<Lead> leads, @Nullable Span blank, String label) {
  static SiteSignal of(Site site, SampleTape tape) {
    return new SiteSignal(
        site.timescale(tape.sfreq),
        Lead.of(site, tape.channels, "the recording"),
        site.blank(),
        site.blank() == null ? "" : site.label());
  }

  /** A step of the tape's channels as one of its leads. */
  RawSignal.Step derive(RawSignal.Step step, Intake intake) {
    int width = intake.tape.width;
    int samples = step.values().length / width;
    float[] values = new float[samples * leads.size()];
    BitSet missing = new BitSet();
    for (int c = 0; c < leads.size(); c++) {
      Lead lead = leads.get(c);
      missing.set(c, lead.channels().anyMatch(step.missing()::get));
      for (int t = 0; t < samples; t++) {
        values[t * leads.size() + c] = lead.in(step.values(), t * width);
      }
    }
    if (blank != null) {
      double start = step.index() * SampleTape.STEP_SECONDS;
      for (Stimulus one :
          StimulusSets.between(
              intake.stimuli, start - blank.to(), start + SampleTape.STEP_SECONDS - blank.from())) {
        if (one.label().equals(label)) {
          hold(
              values,
              intake.tape.sampleAt(one.onset() + blank.from()) - step.first(),
              intake.tape.sampleAt(one.onset() + blank.to()) - step.first());
        }
      }
    }
    return new RawSignal.Step(step.index(), step.first(), values, missing);
  }

  /**
   * Replaces some samples with the one before them, or after them if the step begins among them.
   */
  private void hold(float[] values, long from, long to) {
    int samples = values.length / leads.size();
    int kept = (int) Math.min(samples - 1, from > 0 ? from - 1 : Math.max(0, to));
    for (long t = Math.max(0, from); t < Math.min(samples, to); t++) {
      System.arraycopy(values, kept * leads.size(), values, (int) t * leads.size(), leads.size());
    }
  }
}
