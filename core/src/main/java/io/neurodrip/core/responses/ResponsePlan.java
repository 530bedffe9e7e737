package io.neurodrip.core.responses;

import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.simd.Kernels;
import java.util.List;
import java.util.stream.Stream;

/**
 * On which timescales a take's responses are sought, and for how many labels.
 *
 * @param unsuited why nothing can be watched; empty if there is a timescale
 * @param reach the seconds after its stimulus at which a trial is complete
 */
record ResponsePlan(List<Timescale> scales, String unsuited, double reach, long maxLabels) {
  /** In the sums of all labels together; 64 MiB. */
  private static final long MAX_VALUES = 1 << 24;

  /** The seconds by which samples must be able to run ahead, beside a trial's. */
  private static final double LEAST_PATIENCE = 3;

  static ResponsePlan of(Intake intake, AverageSettings epochs, Protocol protocol) {
    List<Timescale> wanted = Timescale.of(epochs, intake.tape.sfreq);
    Stream<Timescale> ofSites =
        protocol.sites().stream()
            .filter(site -> site.kind() != Site.Kind.MUSCLE)
            .map(site -> site.timescale(intake.tape.sfreq));
    double reach =
        Stream.concat(wanted.stream(), ofSites)
            .mapToDouble(scale -> scale.trialEnd() + BandFilter.delay(scale))
            .reduce(
                intake.muscles.channels.isEmpty()
                    ? 0
                    : Site.MAX_MUSCLE_SECONDS + 2 / intake.tape.sfreq,
                Math::max);
    String unsuited = "";
    if (!intake.hasBrain) {
      unsuited =
          intake.muscles.channels.isEmpty()
              ? "no channel is of the brain"
              : "no motor potential found, and no channel is of the brain";
    } else if (intake.tape.patience() < reach + LEAST_PATIENCE) {
      unsuited = "too many samples come each second";
    } else if (wanted.isEmpty()) {
      unsuited = "the span holds too few cycles of the band, or too few samples";
    }
    List<Timescale> scales = unsuited.isEmpty() ? wanted : List.of();
    long perLabel =
        (long) ResponseAtom.SUMS
            * Kernels.padded(intake.tape.width)
            * scales.stream().mapToInt(Timescale::trialLength).sum();
    return new ResponsePlan(
        scales, unsuited, reach, Math.min(Stimuli.MAX_LABELS, MAX_VALUES / (1 + perLabel)));
  }
}
