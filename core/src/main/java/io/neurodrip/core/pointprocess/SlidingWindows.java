package io.neurodrip.core.pointprocess;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/**
 * Fits one recording's intensities over a window that slides.
 *
 * <p>Windows end on multiples of the slide, and grow from the start until they have their length.
 * They start afresh with each dictionary, so that no estimate mixes two. The caller says when a
 * window's input is complete. Only what a later window needs is kept.
 */
public final class SlidingWindows {
  private static final int MAX_STIMULI = 1_000_000;

  private final WindowSettings settings;
  private final Deque<Era> eras = new ArrayDeque<>();
  private final Stimuli stimuli;
  private final Deque<Activation> activations = new ArrayDeque<>();
  private final NavigableSet<Mask> masks =
      new TreeSet<>(
          Comparator.comparingDouble(Mask::onset)
              .thenComparingDouble(Mask::end)
              .thenComparing(Mask::reason));
  private final WarmStarts starts = new WarmStarts();

  /** The slides up to the end of the last window. */
  private long slides;

  /** What a window was fitted to. */
  @API(status = API.Status.INTERNAL)
  public record Window(
      Intensities fit,
      List<Activation> activations,
      ObservedTime observed,
      Map<String, double[]> stimuli) {}

  public SlidingWindows(WindowSettings settings) {
    this.settings = settings;
    stimuli = new Stimuli(settings.drivers());
  }

  /** Takes eras in order, each before its activations. */
  public void add(Era era) {
    eras.add(era);
  }

  /** Takes activations in order of onset. */
  public void add(Activation activation) {
    activations.add(activation);
  }

  /** Takes masks, in any order. */
  public void add(Mask mask) {
    if (mask.coversAllChannels()) {
      masks.add(mask);
    }
  }

  /**
   * Takes a stimulus at any time. A late one counts in every later window that holds it. Returns
   * whether it is new and wanted.
   */
  public boolean add(Stimulus stimulus) {
    if (stimuli.size() >= MAX_STIMULI) {
      throw new BadInputException(
          "more than " + MAX_STIMULI + " stimuli are waiting for their samples");
    }
    return stimuli.add(stimulus);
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
    close(time, window -> out.accept(window.fit));
  }

  /** The same, with what each was fitted to. */
  @API(status = API.Status.INTERNAL)
  public void close(double time, Consumer<Window> out) {
    while (nextEnd() <= time) {
      double end = nextEnd();
      endErasBefore(end, out);
      forgetBefore(start(end));
      Mask first = masks.isEmpty() ? null : masks.first();
      if (first != null
          && first.onset() <= start(end)
          && first.end() >= end
          && first.duration() > settings.window()) {
        slides = Math.max(slides + 1, (long) (Math.min(time, first.end()) / settings.slide()) - 1);
      } else {
        slides++;
        fit(end, out);
      }
    }
  }

  /** Fits the remaining windows, and a last one that ends with the recording. */
  public void finish(double end, Consumer<Intensities> out) {
    closeLast(end, window -> out.accept(window.fit));
  }

  /** The same, with what each was fitted to. */
  @API(status = API.Status.INTERNAL)
  public void closeLast(double end, Consumer<Window> out) {
    close(end, out);
    endErasBefore(end, out);
    if (end > end(slides)) {
      fit(end, out);
    }
  }

  /** An era's last window ends with it, unless its dictionary has only grown. */
  private void endErasBefore(double time, Consumer<Window> out) {
    for (Era next : eras.stream().skip(1).takeWhile(era -> era.from() < time).toList()) {
      if (next.legend().hasGrownFrom(eras.element().legend())) {
        double from = eras.remove().from();
        eras.addFirst(eras.remove().startingAt(from));
        continue;
      }
      if (next.from() > end(slides)) {
        fit(next.from(), out);
      }
      eras.remove();
      starts.clear();
    }
  }

  private void fit(double end, Consumer<Window> out) {
    if (eras.isEmpty() || eras.element().from() >= end) {
      return;
    }
    Legend legend = eras.element().legend();
    double start = Math.max(eras.element().from(), start(end));
    List<Activation> inside =
        activations.stream()
            .takeWhile(activation -> activation.onset() < end)
            .filter(one -> one.onset() >= start && one.atom() < legend.names().size())
            .toList();
    ObservedTime observed =
        new ObservedTime(start, end, masks.stream().takeWhile(mask -> mask.onset() < end).toList());
    Map<String, double[]> causes = stimuli.between(earliestCause(start), end + lead());
    out.accept(
        new Window(
            new IntensityFit(observed, causes, settings.fit()).fit(inside, legend, starts),
            inside,
            observed,
            causes));
  }

  private void forgetBefore(double time) {
    while (!activations.isEmpty() && activations.element().onset() < time) {
      activations.remove();
    }
    while (!masks.isEmpty() && masks.first().end() <= time) {
      masks.pollFirst();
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
    state.items(eras, () -> Era.NONE, era -> era.transfer(state));
    Activation.transfer(state, activations);
    Mask.transfer(state, masks);
    stimuli.transfer(state);
    starts.transfer(state);
  }
}
