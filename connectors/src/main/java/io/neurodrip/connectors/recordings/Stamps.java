package io.neurodrip.connectors.recordings;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.GapFinder;
import io.neurodrip.core.recording.SampleClock;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.statistics.Quantiles;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.function.LongUnaryOperator;
import java.util.function.ObjLongConsumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** The time stamps of a file's frames, and the rate and gaps that follow from them. */
@API(status = API.Status.INTERNAL)
public final class Stamps {
  private static final int PROBES = 200;

  /** A stated rate is believed unless the stamps are further from it than this share. */
  private static final double BELIEVED = 0.01;

  /** How far a computer's clock and an amplifier's may disagree. */
  private static final double LOOSE = 0.004;

  private static final double[] USUAL_RATES = {
    100, 125, 128, 160, 200, 220, 250, 256, 300, 400, 500, 512, 600, 1000, 1024, 1200, 2000, 2048,
    4000, 4096, 5000
  };

  private final OpenFile file;
  private final double unit;
  public final long count;

  /** The file holds a double per frame, which {@code unit} turns into seconds. */
  public Stamps(OpenFile file, double unit) {
    this.file = file;
    this.unit = unit;
    count = file.size() / Double.BYTES;
  }

  public Stamps in(double other) {
    return new Stamps(file, other);
  }

  public double at(long frame) {
    return unit * file.read(frame * Double.BYTES, Double.BYTES).getDouble();
  }

  /** How far a time lies outside the stamps' span; negative within it. */
  public double distance(double time) {
    return count == 0 ? 0 : Math.max(at(0) - time, time - at(count - 1));
  }

  private void forEach(long end, ObjLongConsumer<Double> visit) {
    for (long from = 0; from < end; from += 4096) {
      ByteBuffer bytes =
          file.read(from * Double.BYTES, (int) Math.min(4096, end - from) * Double.BYTES);
      for (long frame = from; bytes.hasRemaining(); frame++) {
        visit.accept(unit * bytes.getDouble(), frame);
      }
    }
  }

  /**
   * The usual time between two frames, which neither gaps nor bursts mislead; 0 if there is none.
   */
  public double period() {
    long reach = Math.max(1, Math.min(count / 8, 500));
    if (count < 2) {
      return 0;
    }
    LongStream probes = LongStream.range(0, PROBES).map(i -> i * (count - reach) / PROBES);
    double[] steps =
        probes.mapToDouble(from -> (at(from + reach) - at(from)) / (double) reach).toArray();
    return Math.max(0, Quantiles.median(steps));
  }

  /**
   * The rate and the gaps.
   *
   * @param lost how many samples are known to be lost before each frame, asked in order
   */
  public Timing timing(Reading reading, @Nullable Double stated, LongUnaryOperator lost) {
    double period = period();
    if (period == 0 && stated == null) {
      throw reading.error("has times that do not advance; give its rate with --sfreq");
    }
    Spans spans = new Spans();
    if (!(period > 0 && period < 1e9)) {
      return new Timing(Objects.requireNonNullElse(stated, 0.0), spans);
    }
    int cell = (int) Math.min(Math.min(1e5, Math.max(8, 1 / period)), (double) count / 4);
    GapFinder scout = new GapFinder(period, cell, sample -> {});
    forEach(Math.min(count, 16L * cell), (stamp, frame) -> scout.add(stamp));
    long[] placed = {0};
    GapFinder finder = new GapFinder(period, cell, sample -> spans.place(placed[0]++, sample));
    finder.learnFrom(scout);
    forEach(
        count,
        (stamp, frame) -> {
          long known = lost.applyAsLong(frame);
          if (known > 0) {
            finder.skip(known);
          }
          finder.add(stamp);
        });
    finder.finish();
    return new Timing(rate(reading, stated, spans, period), spans);
  }

  /** What {@link #timing} finds. */
  public record Timing(double sfreq, Spans spans) {}

  private double rate(Reading reading, @Nullable Double stated, Spans spans, double period) {
    long from = 0;
    long to = 0;
    for (long start = 0; start < count; start = spans.endOf(start, count)) {
      if (spans.endOf(start, count) - 1 - start > to - from) {
        from = start;
        to = spans.endOf(start, count) - 1;
      }
    }
    double length = at(to) - at(from);
    // A clock that was set back spoils the long measure.
    double mean = length / (double) (to - from);
    double exact = Math.abs(mean / period - 1) < 0.05 ? mean : period;
    double[] errors = new double[PROBES];
    for (int probe = 0; probe < PROBES; probe++) {
      long later = probe * (to - from) / PROBES;
      errors[probe] = Math.abs(at(from + later) - at(from) - (double) later * exact);
    }
    double jitter = Quantiles.select(errors, PROBES, 0.9);
    double doubt = 2 * jitter / Math.max(period, length) + 1e-9;
    if (stated != null && Math.abs(stated * exact - 1) <= BELIEVED + Math.min(doubt, 0.03)) {
      return stated;
    }
    // Times that count from 0 were computed; others were read off a computer's clock.
    double sfreq =
        roundest(1 / exact, Math.min(0.02, Math.abs(at(0)) > 1000 ? doubt + LOOSE : doubt));
    if (stated != null) {
      reading.notice(
          "should be at %s Hz, but its time stamps say %s Hz, and are followed"
              .formatted(BadInputException.plain(stated), BadInputException.plain(sfreq)));
    }
    return sfreq;
  }

  private static double roundest(double rate, double tolerance) {
    DoubleStream rounded =
        IntStream.range(0, 7)
            .mapToDouble(digits -> Math.rint(rate * Math.pow(10, digits)) / Math.pow(10, digits));
    return DoubleStream.concat(Arrays.stream(USUAL_RATES), rounded)
        .filter(round -> Math.abs(round / rate - 1) <= tolerance)
        .findFirst()
        .orElse(rate);
  }

  /** Puts markers, whose onsets are on the stamps' clock, on that of the samples. */
  public List<Stimulus> place(List<Stimulus> markers, Timing timing) {
    Deque<Stimulus> coming =
        markers.stream()
            .sorted(Comparator.comparingDouble(Stimulus::onset))
            .collect(Collectors.toCollection(ArrayDeque::new));
    List<Stimulus> placed = new ArrayList<>();
    SampleClock clock = new SampleClock();
    DoubleConsumer placeUntil =
        time -> {
          while (!coming.isEmpty() && coming.element().onset() < time) {
            Stimulus next = coming.remove();
            placed.add(
                new Stimulus(clock.onsetOf(next.onset(), Double.NEGATIVE_INFINITY), next.label()));
          }
        };
    forEach(
        markers.isEmpty() ? 0 : count,
        (stamp, frame) -> {
          clock.add(
              new SampleClock.Anchor((double) timing.spans.sampleOf(frame) / timing.sfreq, stamp));
          placeUntil.accept(clock.settledTime());
        });
    clock.finish(0);
    placeUntil.accept(Double.POSITIVE_INFINITY);
    return placed;
  }
}
