package io.neurodrip.core.pointprocess;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/**
 * Fits one recording's intensities over a window that slides.
 *
 * <p>Windows end on multiples of the slide, and grow from the start until they have their length.
 * The caller says when a window's input is complete. Only what a later window needs is kept.
 */
public final class SlidingWindows {
  private static final int MAX_STIMULI = 1_000_000;

  private final WindowSettings settings;
  private final int atoms;
  private final Stimuli stimuli;
  private final Deque<Activation> activations = new ArrayDeque<>();
  private final Deque<Mask> masks = new ArrayDeque<>();
  private final WarmStarts starts = new WarmStarts();

  /** The slides up to the end of the last window. */
  private long slides;

  public SlidingWindows(WindowSettings settings, int atoms) {
    this.settings = settings;
    this.atoms = atoms;
    stimuli = new Stimuli(settings.drivers());
  }

  /** Takes activations in order of onset. */
  public void add(Activation activation) {
    activations.add(activation);
  }

  /** Takes masks; those of all channels in order of onset. */
  public void add(Mask mask) {
    if (mask.coversAllChannels()) {
      masks.add(mask);
    }
  }

  /** Takes a stimulus at any time. A late one counts in every later window that holds it. */
  public void add(Stimulus stimulus) {
    if (stimuli.size() >= MAX_STIMULI) {
      throw new BadInputException(
          "more than " + MAX_STIMULI + " stimuli are waiting for their samples");
    }
    stimuli.add(stimulus);
  }

  /** Where the next window ends. */
  public double nextEnd() {
    return end(slides + 1);
  }

  /** How far past a window's end its stimuli can lie, when the support starts before them. */
  public double lead() {
    return Math.max(0, -settings.support().from());
  }

  /** Fits the windows that end by a time, except those that lie wholly within one gap. */
  public void closeUntil(double time, Consumer<Intensities> out) {
    while (nextEnd() <= time) {
      double end = nextEnd();
      forgetBefore(start(end));
      Mask first = masks.peek();
      if (first != null
          && first.onset() <= start(end)
          && first.end() >= end
          && first.duration() > settings.window()) {
        slides = Math.max(slides + 1, (long) (Math.min(time, first.end()) / settings.slide()) - 1);
      } else {
        slides++;
        out.accept(fit(end));
      }
    }
  }

  /** Fits the remaining windows, and a last one that ends with the recording. */
  public void finish(double end, Consumer<Intensities> out) {
    closeUntil(end, out);
    if (end > end(slides)) {
      out.accept(fit(end));
    }
  }

  private Intensities fit(double end) {
    double start = start(end);
    List<Activation> inside =
        activations.stream().takeWhile(activation -> activation.onset() < end).toList();
    ObservedTime observed =
        new ObservedTime(start, end, masks.stream().takeWhile(mask -> mask.onset() < end).toList());
    return new IntensityFit(
            observed, stimuli.between(earliestCause(start), end + lead()), settings.support())
        .fit(IntensityFit.byAtom(inside, atoms), starts);
  }

  private void forgetBefore(double time) {
    while (!activations.isEmpty() && activations.element().onset() < time) {
      activations.remove();
    }
    while (!masks.isEmpty() && masks.element().end() <= time) {
      masks.remove();
    }
    stimuli.forgetBefore(earliestCause(time));
  }

  private double earliestCause(double time) {
    return time - Math.max(0, settings.support().to());
  }

  private double start(double end) {
    return Seconds.rounded(Math.max(0, end - settings.window()));
  }

  private double end(long count) {
    return Seconds.rounded((double) count * settings.slide());
  }

  public void transfer(StateTransfer state) {
    slides = state.integer(slides);
    Activation.transfer(state, activations);
    Mask.transfer(state, masks);
    stimuli.transfer(state);
    starts.transfer(state);
  }
}
