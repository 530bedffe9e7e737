package io.neurodrip.core.detection;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.Conditioner;
import io.neurodrip.core.conditioning.FaultLog;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.discovery.RecentSignal;
import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Turns one recording's samples into activations and masks, as they arrive.
 *
 * <p>Blocks must come in order, and a hole between two becomes a gap mask. All work is done sample
 * by sample on a grid counted from sample 0, so the results do not depend on where blocks are cut,
 * or on a save and restore between two of them. Blocks stay the caller's. Not thread-safe.
 */
public final class Detector {
  /** A shorter hole is bridged. After a longer one the filters and the coder start afresh. */
  private static final double LONG_GAP_SECONDS = 1;

  private DetectorPlan plan;
  private @Nullable DriftCheck driftCheck;
  private final @Nullable FaultLog found;
  private final Findings findings;
  private final Calibration calibration;
  private final float[] missing;
  private @Nullable Stretch stretch;

  /** The conditioned sample up to which earlier stretches and gaps have been reported. */
  private long reported;

  /** Codes a recording from its sample 0. */
  public Detector(DetectorPlan plan, Findings findings) {
    this(plan, 0, findings);
  }

  /** Codes a recording from a sample on; the time before it is somebody else's. */
  public Detector(DetectorPlan plan, long start, Findings findings) {
    this(plan, start, null, findings);
  }

  Detector(DetectorPlan plan, long start, @Nullable FaultLog found, Findings findings) {
    this.found = found;
    this.plan = plan;
    this.findings = findings;
    driftCheck = plan.withoutHighPass == null ? null : new DriftCheck(plan.conditioning);
    calibration = new Calibration(plan);
    missing = new float[plan.conditioning.layout().channels().size()];
    Arrays.fill(missing, Float.NaN);
    reported = plan.conditioning.conditionedIndex(start);
  }

  public void push(Block block) {
    if (driftCheck == null) {
      code(block);
    } else if (block.samples() > 0 && driftCheck.add(block)) {
      chooseBand(driftCheck);
    }
  }

  private void chooseBand(DriftCheck check) {
    driftCheck = null;
    plan = check.drifts() ? plan : Objects.requireNonNull(plan.withoutHighPass);
    check.held.forEach(this::code);
  }

  private void code(Block block) {
    if (block.channels() != missing.length
        || (stretch != null && block.first() < stretch.conditioner.next())) {
      throw new IllegalArgumentException(
          "a block is out of order, or has other channels than its recording");
    }
    if (stretch != null
        && (double) (block.first() - stretch.conditioner.next())
            > LONG_GAP_SECONDS * plan.conditioning.layout().sfreq()) {
      reported = stretch.finish(true);
      stretch = null;
    }
    if (stretch == null) {
      stretch = begin(block.first());
    }
    Conditioner conditioner = stretch.conditioner;
    while (conditioner.next() < block.first()) {
      conditioner.push(missing, 0);
    }
    conditioner.push(block);
  }

  private Stretch begin(long sample) {
    Stretch begun = new Stretch(plan, calibration, sample, found, findings);
    long first = plan.conditioning.conditionedIndex(sample);
    if (first > reported) {
      findings.mask(new Mask(time(reported), time(first), MaskReason.GAP.label(), List.of()));
      begun.timeline.maskAround(first, first, MaskReason.GAP);
    }
    return begun;
  }

  /**
   * Makes an atom of the waveform at an onset in the last 20 s, and reports it as {@link
   * Findings#grown}.
   *
   * @throws BadInputException if that signal is not at hand, or the dictionary cannot grow
   */
  public void teach(double onset, String name) {
    if (name.isBlank()) {
      throw new BadInputException("a taught atom needs a name");
    }
    if (calibration.growing == null) {
      throw new BadInputException(
          "only a dictionary that was learned with whitening can be taught");
    }
    if (!calibration.growing.hasRoom(true)) {
      throw new BadInputException(
          "a dictionary can be taught at most " + GrowingDictionary.MAX_GAINED + " atoms");
    }
    if (stretch == null || !stretch.teach(Math.round(onset * plan.sfreq), name)) {
      throw new BadInputException(
          "there is no clean signal around %s s; an example must lie in the last %s s of what has been coded"
              .formatted(
                  BadInputException.plain(onset), BadInputException.plain(RecentSignal.SECONDS)));
    }
  }

  /** The dictionary on the channels that are coded, with the atoms that it has gained. */
  public Dictionary dictionary() {
    return calibration.growing == null ? plan.dictionary : calibration.growing.dictionary;
  }

  /** The onsets from which the dictionary has had the atoms that it has gained. */
  List<Double> gained() {
    return calibration.growing == null ? List.of() : calibration.growing.onsets();
  }

  /** Ends the recording, which releases every result. */
  public void finish() {
    if (driftCheck != null) {
      chooseBand(driftCheck);
    }
    if (stretch != null) {
      reported = stretch.finish(false);
      stretch = null;
    }
  }

  /** Every activation and every mask of all channels before this time has been reported. */
  public double progress() {
    return stretch == null ? time(reported) : stretch.timeline.progress();
  }

  /** λ, once it is known. */
  public OptionalDouble reg() {
    return calibration.done ? OptionalDouble.of(calibration.reg) : OptionalDouble.empty();
  }

  private double time(long sample) {
    return Seconds.rounded((double) sample / plan.sfreq);
  }

  public void transfer(StateTransfer state) {
    if (state.flag(driftCheck != null)) {
      Block.transfer(state, Objects.requireNonNull(driftCheck).held);
    } else {
      driftCheck = null;
    }
    if (!state.flag(plan.withoutHighPass != null) && plan.withoutHighPass != null) {
      plan = plan.withoutHighPass;
    }
    reported = state.integer(reported);
    calibration.transfer(state);
    if (state.flag(stretch != null)) {
      long start = state.integer(stretch == null ? 0 : stretch.start);
      stretch = stretch != null ? stretch : new Stretch(plan, calibration, start, found, findings);
      stretch.transfer(state);
    }
  }
}
