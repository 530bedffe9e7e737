package io.neurodrip.core.learning;

import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.masking.ErrorHistory;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Marks as bad the stretches that are far louder than the rest, unless they repeat one waveform.
 * Size alone cannot tell an artifact from a rare event over a quiet background; recurrence can.
 */
final class ViolentSpans {
  /** The usual power is this quantile's, so that up to about a third may be artifact. */
  private static final double USUAL = 0.65;

  private static final int TEMPLATES = 32;
  private static final int RECURRENCES = 5;

  /** The share of a patch's energy that a template must explain. */
  private static final double MATCH = 0.8;

  private record Span(int from, int to, int peak) {}

  private ViolentSpans() {}

  static void exclude(TrainingSignal signal, Shapes shapes) {
    double[] energy = signal.cumulativeEnergy();
    List<Span> spans = find(signal, energy, shapes.length());
    if (spans.isEmpty()) {
      return;
    }
    int length = shapes.length();
    int count = Math.min(TEMPLATES, spans.size());
    IntStream peaks =
        IntStream.range(0, count).map(i -> spans.get(i * spans.size() / count).peak());
    Codebook templates =
        shapes.rankOne().codebook(peaks.mapToObj(at -> signal.patch(at, length)).toList());
    List<BitSet> matches =
        spans.stream().map(span -> matches(signal, energy, templates, span)).toList();
    BitSet recurrent = new BitSet();
    IntStream.range(0, count)
        .filter(k -> matches.stream().filter(match -> match.get(k)).count() >= RECURRENCES)
        .forEach(recurrent::set);
    for (int i = 0; i < spans.size(); i++) {
      if (!matches.get(i).intersects(recurrent)) {
        signal.bad().set(spans.get(i).from(), spans.get(i).to());
      }
    }
  }

  private static List<Span> find(TrainingSignal signal, double[] energy, int length) {
    int[] starts = signal.goodPatches(length, Math.max(1, length / 4));
    IntToDoubleFunction power = at -> energy[at + length] - energy[at];
    double[] alive = Arrays.stream(starts).mapToDouble(power).filter(value -> value > 0).toArray();
    List<Span> spans = new ArrayList<>();
    double limit =
        alive.length == 0 ? 0 : ErrorHistory.VIOLENT * Quantiles.select(alive, alive.length, USUAL);
    for (int at : starts) {
      if (power.applyAsDouble(at) > limit) {
        boolean continues = !spans.isEmpty() && spans.get(spans.size() - 1).to() > at;
        Span last = continues ? spans.remove(spans.size() - 1) : new Span(at, at, at);
        int peak = power.applyAsDouble(at) > power.applyAsDouble(last.peak()) ? at : last.peak();
        spans.add(new Span(last.from(), at + length, peak));
      }
    }
    return spans;
  }

  private static BitSet matches(
      TrainingSignal signal, double[] energy, Codebook templates, Span span) {
    int length = templates.atoms().length();
    int count = templates.atoms().count();
    int from = Math.max(0, span.peak() - length);
    int samples = Math.min(signal.samples(), span.peak() + 2 * length) - from;
    double needed = Math.sqrt(MATCH * (energy[span.peak() + length] - energy[span.peak()]));
    float[] correlations = templates.correlate(signal.patch(from, samples), samples);
    BitSet matched = new BitSet();
    // A span of many atom lengths is a lasting disturbance, however regular.
    IntStream.range(0, correlations.length)
        .filter(i -> correlations[i] > needed && span.to() - span.from() < 6 * length)
        .forEach(i -> matched.set(i % count));
    return matched;
  }
}
