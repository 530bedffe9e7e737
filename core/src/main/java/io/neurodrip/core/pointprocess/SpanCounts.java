package io.neurodrip.core.pointprocess;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/**
 * Events and observed seconds by bin of delay, in which spans of a lower or a higher rate are
 * sought.
 */
final class SpanCounts {
  private static final int NARROWEST = 2;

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
        - total() * Math.log(1 + share(span) * (ratio - 1));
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

  /**
   * The {@code allowed} span whose fall (sign −1) or rise (+1) is most surprising; of equals, the
   * narrowest.
   */
  Span best(int sign, Predicate<Span> allowed) {
    Span best = new Span(0, NARROWEST);
    double most = 0;
    for (int width = NARROWEST; width <= DelayBins.BINS; width++) {
      for (int first = next(width, 0, sign, most);
          first >= 0;
          first = next(width, first + 1, sign, most)) {
        Span span = new Span(first, first + width);
        double surprise = allowed.test(span) ? surprise(span, sign) : 0;
        if (surprise > most) {
          most = surprise;
          best = span;
        }
      }
    }
    return best;
  }

  /** The spans whose fall has at least some surprise above 0, the narrow ones first. */
  List<Span> falls(double least) {
    List<Span> falls = new ArrayList<>();
    for (int width = NARROWEST; width <= DelayBins.BINS; width++) {
      for (int first = next(width, 0, -1, least);
          first >= 0;
          first = next(width, first + 1, -1, least)) {
        Span span = new Span(first, first + width);
        if (surprise(span, -1) >= least) {
          falls.add(span);
        }
      }
    }
    return falls;
  }

  /**
   * From a bin on, where the next span of a width begins that may have more than some surprise; −1
   * if none does. Pearson's χ² bounds the surprise, and spares most of the logarithms.
   */
  private int next(int width, int from, int sign, double surprise) {
    double total = total();
    double perSecond = 1 / seconds[seconds.length - 1];
    for (int first = from; first + width <= DelayBins.BINS; first++) {
      double share = (seconds[first + width] - seconds[first]) * perSecond;
      double excess = sign * (events[first + width] - events[first] - total * share);
      if (excess * Math.abs(excess) > surprise * total * share * (1 - share)) {
        return first;
      }
    }
    return -1;
  }

  /**
   * Tells, with hardly a logarithm, whether other counts of as many events have a fall of at least
   * some surprise. Each span has the most events with which it could, and a count that is tried in
   * vain lowers that.
   */
  Predicate<double[]> reachesFall(double least) {
    int[] most = new int[(DelayBins.BINS + 1) * DelayBins.BINS];
    boundFalls(least, most);
    int[] before = new int[DelayBins.BINS + 1];
    return counts -> hasFall(counts, least, most, before);
  }

  private void boundFalls(double least, int[] most) {
    double perSecond = 1 / seconds[seconds.length - 1];
    for (int width = NARROWEST; width <= DelayBins.BINS; width++) {
      for (int first = 0; first + width <= DelayBins.BINS; first++) {
        double share = (seconds[first + width] - seconds[first]) * perSecond;
        double due = total() * share;
        most[width * DelayBins.BINS + first] =
            (int) Math.floor(due - Math.sqrt(least * due * Math.abs(1 - share)));
      }
    }
  }

  private boolean hasFall(double[] counts, double least, int[] most, int[] before) {
    for (int bin = 0; bin < DelayBins.BINS; bin++) {
      before[bin + 1] = before[bin] + (int) counts[bin];
    }
    for (int width = NARROWEST; width <= DelayBins.BINS; width++) {
      int at = width * DelayBins.BINS;
      int slack = leastSlack(before, width, most, at);
      for (int first = 0; slack <= 0 && first + width <= DelayBins.BINS; first++) {
        int held = before[first + width] - before[first];
        if (held <= most[at + first]) {
          if (surprise(held, share(new Span(first, first + width)), -1) >= least - 1e-9) {
            return true;
          }
          most[at + first] = held - 1;
        }
      }
    }
    return false;
  }

  /** With no branch, the least by which a span of some width holds more than its bound. */
  private static int leastSlack(int[] before, int width, int[] most, int at) {
    int slack = Integer.MAX_VALUE;
    for (int first = 0; first <= DelayBins.BINS - width; first++) {
      slack = Math.min(slack, before[first + width] - before[first] - most[at + first]);
    }
    return slack;
  }
}
