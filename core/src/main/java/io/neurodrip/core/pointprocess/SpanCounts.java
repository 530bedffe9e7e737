package io.neurodrip.core.pointprocess;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Events and observed seconds by bin of delay, in which spans of a lower or a higher rate are
 * sought.
 */
final class SpanCounts {
  /** Every span, the narrow ones first. */
  static final List<Span> SPANS =
      IntStream.rangeClosed(2, DelayBins.BINS)
          .boxed()
          .flatMap(
              width ->
                  IntStream.rangeClosed(0, DelayBins.BINS - width)
                      .mapToObj(first -> new Span(first, first + width)))
          .toList();

  /** The bins from {@code first} up to {@code end}. */
  record Span(int first, int end) {
    boolean holds(int bin) {
      return bin >= first && bin < end;
    }

    boolean isApartFrom(Span other) {
      return end <= other.first || first >= other.end;
    }
  }

  /** The sums over the bins before each, and last over all. */
  private final double[] events = new double[DelayBins.BINS + 2];

  private final double[] seconds = new double[DelayBins.BINS + 2];

  /** Of the bins that are {@code kept}. */
  SpanCounts(double[] counts, double[] observed, IntPredicate kept) {
    for (int bin = 0; bin < counts.length; bin++) {
      boolean isKept = kept.test(bin);
      events[bin + 1] = events[bin] + (isKept ? counts[bin] : 0);
      seconds[bin + 1] = seconds[bin] + (isKept ? observed[bin] : 0);
    }
  }

  double total() {
    return events[events.length - 1];
  }

  double held(Span span) {
    return events[span.end] - events[span.first];
  }

  /** A span's share of the observed time. */
  double share(Span span) {
    return (seconds[span.end] - seconds[span.first]) / seconds[seconds.length - 1];
  }

  /** The rate in a span, as a multiple of that outside it. */
  double ratio(Span span) {
    return held(span) / share(span) * (1 - share(span)) / (total() - held(span));
  }

  /**
   * The log-likelihood ratio of a rate in a span that is so many times that outside it, against one
   * rate.
   */
  double gain(Span span, double ratio) {
    return (held(span) > 0 ? held(span) * Math.log(ratio) : 0)
        - total() * Math.log1p(share(span) * (ratio - 1));
  }

  /**
   * The same at the likeliest ratio, if that is under 1 for a {@code sign} of −1 or over 1 for +1;
   * otherwise 0.
   */
  double surprise(Span span, int sign) {
    return surprise(held(span), share(span), sign);
  }

  double surprise(double held, double share, int sign) {
    double due = total() * share;
    double rest = total() - held;
    return sign * (held - due) > 0 && share > 1e-9 && share < 1 - 1e-9
        ? (held > 0 ? held * Math.log(held / due) : 0)
            + (rest > 0 ? rest * Math.log(rest / (total() - due)) : 0)
        : 0;
  }

  /** The span with the most surprise of a sign. */
  Span best(int sign) {
    return best(sign, span -> true);
  }

  Span best(int sign, Predicate<Span> allowed) {
    Span best = SPANS.get(0);
    double most = 0;
    for (Span span : SPANS) {
      double due = total() * share(span);
      double excess = sign * (held(span) - due);
      // Pearson's χ² bounds the surprise, and spares most of the logarithms.
      if (excess > 0
          && excess * excess > most * due * (1 - share(span))
          && allowed.test(span)
          && surprise(span, sign) > most) {
        most = surprise(span, sign);
        best = span;
      }
    }
    return best;
  }
}
