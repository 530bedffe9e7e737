package io.neurodrip.core.detection;

import io.neurodrip.core.coding.OnlineCoder;
import io.neurodrip.core.discovery.RecentSignal;
import io.neurodrip.core.events.EventFinder;
import io.neurodrip.core.events.Peak;
import io.neurodrip.core.events.Scanner;
import io.neurodrip.core.events.Template;
import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.state.StateTransfer;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The activations of a whitened dictionary: what stands out from each atom's background. The
 * dictionary grows here, by what begins to recur and by what a user points at.
 */
final class Standouts implements Occurrences {
  /** A new coder runs over this many atom lengths of the past, so that no occurrence is cut. */
  private static final int REPLAYED_LENGTHS = 4;

  private final DetectorPlan plan;
  private final GrowingDictionary growing;
  private final MaskTimeline timeline;
  private final Findings findings;
  private final RecentSignal recent;
  private final EventFinder finder;

  /** The codes before this position were reported by an earlier coder. */
  private long reported;

  Standouts(
      DetectorPlan plan,
      GrowingDictionary growing,
      long start,
      MaskTimeline timeline,
      Findings findings,
      @Nullable Consumer<Activation> provisional) {
    this.plan = plan;
    this.growing = growing;
    this.timeline = timeline;
    this.findings = findings;
    recent = new RecentSignal(plan.channels, plan.sfreq, start, 2 * REPLAYED_LENGTHS * plan.length);
    Scanner.Limits limits =
        new Scanner.Limits(
            plan.settings.falseRate(), Objects.requireNonNullElse(plan.settings.reg(), 0.0));
    finder =
        new EventFinder(
            growing.templates,
            limits,
            plan.sfreq,
            start,
            this::propose,
            provisional == null ? null : peak -> provisional.accept(activation(peak)));
  }

  private void propose(Peak peak) {
    Activation activation = activation(peak);
    // Only an atom that has just been gained can reach back into settled time.
    if (activation.onset() * plan.sfreq >= (double) timeline.settled()) {
      timeline.propose(activation);
    }
  }

  private Activation activation(Peak peak) {
    return new Activation(
        ((double) peak.at() + growing.offsets[peak.atom()]) / plan.sfreq,
        peak.atom(),
        (float) (peak.size() / growing.sizes[peak.atom()]),
        (double) (peak.to() - peak.from()) / plan.sfreq);
  }

  @Override
  public void accept(long position, int atom, float value) {
    if (position >= reported) {
      findings.code(position, atom, (float) (value / growing.sizes[atom]));
    }
  }

  @Override
  public void push(float[] frame) {
    boolean isUsable = !timeline.isMasked(recent.next());
    recent.add(frame, isUsable);
    finder.push(frame, isUsable);
    if (findings.wantsGrowth() && growing.hasRoom(false)) {
      Template found = growing.growth.add(frame, isUsable, recent, growing.templates);
      if (found != null) {
        gain(found, "");
      }
    }
  }

  /** No atom is made if the signal around the sample is gone or faulty. */
  @Override
  public boolean teach(long sample, String name) {
    Optional<Template> taught = growing.growth.teach(recent, sample);
    taught.ifPresent(template -> gain(template, name));
    return taught.isPresent();
  }

  private void gain(Template template, String name) {
    growing.add(template, name, Seconds.rounded((double) timeline.settled() / plan.sfreq));
    finder.grow(growing.templates);
    findings.grown(growing.dictionary, growing.onsets());
  }

  @Override
  public float @Nullable [] handOver(OnlineCoder old, int atoms) {
    if (growing.templates.size() == atoms) {
      return null;
    }
    reported = old.frozen();
    return recent
        .since(Math.max(recent.first(), recent.next() - (long) REPLAYED_LENGTHS * plan.length))
        .values();
  }

  @Override
  public long advance(OnlineCoder coder) {
    double earliest = 0;
    for (double offset : growing.offsets) {
      earliest = Math.min(earliest, offset);
    }
    return finder.progress() + (long) earliest - 2;
  }

  @Override
  public void finish() {
    finder.finish();
  }

  @Override
  public void transfer(StateTransfer state) {
    reported = state.integer(reported);
    recent.transfer(state);
    finder.transfer(state);
  }
}
