package io.neurodrip.core.pointprocess;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.statistics.Interval;
import io.neurodrip.core.statistics.Normal;
import io.neurodrip.core.statistics.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fits, tests and describes one atom at a time, over one stretch of time. */
final class AtomFit {
  /** With less than this much of a stimulus observed, nothing can be said about a label. */
  private static final double MIN_EXPOSURE = 0.5;

  /** A label this surprising on its own joins the null model of the others' tests. */
  private static final double MATERIAL = 8;

  /** About as many independent kernels as a fit chooses from, which an atom's p must allow for. */
  private static final double SEARCHED = 20;

  /**
   * A fit starts again for a label whose best range is this surprising, unless it is so much so
   * that chance cannot have put a second optimum beside it.
   */
  private static final double RESTART_SURPRISE = 2;

  private static final double PLAIN_SURPRISE = 150;
  private static final int MAX_RESTARTED = 4;
  private static final double RESTART_GAIN = 0.01;

  /** α's interval follows its profile under this p, if its error is over this share of it. */
  private static final double PROFILED_P = 0.2;

  private static final double PROFILED_ERROR = 0.08;

  private final List<Driver> drivers = new ArrayList<>();
  private final ObservedTime observed;
  private final FitSettings settings;
  private final WarmStarts starts;
  private final Map<Integer, double[]> events = new TreeMap<>();
  private final Map<Driver, DelayScan> scans = new HashMap<>();
  private final @Nullable Fadin fadin;
  private final Map<String, double[]> stimuli;

  /** By label, the bins of delay for atoms that no other label drives. */
  private final Map<String, Optional<DelayBins>> plainBins = new HashMap<>();

  /** Takes ascending onsets by label and by atom. */
  AtomFit(
      ObservedTime observed,
      Map<String, double[]> stimuli,
      Map<Integer, double[]> all,
      FitSettings settings,
      WarmStarts starts) {
    this.observed = observed;
    this.settings = settings;
    this.starts = starts;
    Support support = settings.support();
    all.forEach(
        (atom, onsets) ->
            events.put(atom, Arrays.stream(onsets).filter(observed::contains).toArray()));
    this.stimuli = Coincidence.merged(stimuli);
    this.stimuli.forEach(
        (label, onsets) -> drivers.add(new Driver(label, -1, onsets, support, observed)));
    if (settings.hawkes()) {
      Support causal = new Support(Math.max(support.from(), 1e-7), support.to());
      events.forEach(
          (atom, onsets) ->
              drivers.add(new Driver("atom " + atom, atom, onsets, causal, observed)));
    }
    List<Driver> seen = drivers.stream().filter(AtomFit::isSeen).toList();
    fadin =
        settings.fadin()
            ? new Fadin(seen, events, observed, settings, starts.pairs(Grid.of(support)))
            : null;
  }

  AtomIntensity fit(int atom, double judgedFrom, ShuffleTest.Effort effort) {
    double[] onsets = requireNonNull(events.get(atom));
    if (onsets.length == 0) {
      double none = observed.total() > 0 ? 0 : Double.NaN;
      List<Response> silent =
          drivers.stream().map(driver -> silent(driver, onsets, isSeen(driver), 1)).toList();
      return new AtomIntensity(atom, 0, none, none, Goodness.UNKNOWN, judgedFrom, silent);
    }
    RescaledTime flat = flat(onsets);
    List<Drive> material = new ArrayList<>();
    Scores scores = estimate(atom, onsets, flat, material::add);
    DrivenModel model = scores.model;
    Map<List<Drive>, RescaledTime> nullClocks = new HashMap<>(Map.of(List.of(), flat));
    List<Response> responses = new ArrayList<>();
    Map<String, List<Mask>> driven = drivenTime(onsets, model, material);
    Iterator<Drive> fitted = model.drives().iterator();
    for (Driver driver : drivers) {
      if (!isSeen(driver)) {
        responses.add(silent(driver, onsets, false, 1));
      } else if (driver.atom >= 0) {
        Drive drive = fitted.next();
        double p =
            drive.alpha() == 0 ? 1 : Normal.above(drive.alpha() / scores.alpha(drive).error());
        responses.add(describe(drive, onsets, scores, Math.min(1, SEARCHED * p)));
      } else {
        double p = p(atom, driver, material, nullClocks, effort);
        responses.add(
            describe(fitted.next(), onsets, scores, p)
                .with(suppression(driver.label, onsets, driven, seed(atom, driver), effort)));
      }
    }
    Goodness goodness =
        Goodness.of(onsets, new RescaledTime(observed, model.baseline(), model.drives()));
    return new AtomIntensity(
        atom, onsets.length, model.baseline(), model.nll(), goodness, judgedFrom, responses);
  }

  /**
   * As {@link #fit}, but only one label is tested and described, with no suppression or goodness.
   */
  Optional<IntensityFit.Drove> fitLabel(int atom, String label, ShuffleTest.Effort effort) {
    double[] onsets = requireNonNull(events.get(atom));
    if (onsets.length == 0) {
      return Optional.empty();
    }
    RescaledTime flat = flat(onsets);
    List<Drive> material = new ArrayList<>();
    Scores scores = estimate(atom, onsets, flat, material::add);
    Map<List<Drive>, RescaledTime> nullClocks = new HashMap<>(Map.of(List.of(), flat));
    return scores.model.drives().stream()
        .filter(drive -> drive.driver().label.equals(label))
        .findFirst()
        .map(
            drive ->
                describe(
                    drive, onsets, scores, p(atom, drive.driver(), material, nullClocks, effort)))
        .map(response -> new IntensityFit.Drove(response, scores.model.baseline()));
  }

  /**
   * Tests a label against the model of the other material ones, whose clocks are shared by its
   * tests.
   */
  private double p(
      int atom,
      Driver driver,
      List<Drive> material,
      Map<List<Drive>, RescaledTime> nullClocks,
      ShuffleTest.Effort effort) {
    double[] onsets = requireNonNull(events.get(atom));
    RescaledTime clock =
        nullClocks.computeIfAbsent(
            material.stream().filter(drive -> !drive.driver().equals(driver)).toList(),
            others -> clockOf(onsets, others));
    return new ShuffleTest(
            onsets, clock, settings.support().width() / DelayScan.BINS, seed(atom, driver))
        .p(scan(driver, clock), effort);
  }

  private int seed(int atom, Driver driver) {
    return Objects.hash(atom, driver.label, observed.end());
  }

  private Optional<DelayBins> bins(String label, ObservedTime time) {
    return DelayBins.of(requireNonNull(stimuli.get(label)), stimuli.values(), time);
  }

  private Optional<DelayBins> plainBins(String label) {
    return plainBins.computeIfAbsent(label, key -> bins(key, observed));
  }

  /** By label, the time in which it clearly adds events, within the support or later. */
  private Map<String, List<Mask>> drivenTime(
      double[] onsets, DrivenModel model, List<Drive> material) {
    Map<String, List<Mask>> spans = new HashMap<>();
    for (Drive drive : stimuli.size() > 1 ? model.drives() : List.<Drive>of()) {
      Driver driver = drive.driver();
      if (driver.atom < 0) {
        boolean isMaterial = material.stream().anyMatch(one -> one.driver().equals(driver));
        Stream<Mask> peaks =
            plainBins(driver.label).stream()
                .flatMap(bins -> SuppressionFit.peaks(bins, driver.onsets, onsets));
        spans.put(
            driver.label,
            Stream.concat(isMaterial ? drive.spans() : Stream.empty(), peaks).toList());
      }
    }
    return spans;
  }

  /** The time in which other labels drive the atom is no baseline, so it counts as unobserved. */
  private @Nullable Suppression suppression(
      String label,
      double[] onsets,
      Map<String, List<Mask>> driven,
      int seed,
      ShuffleTest.Effort effort) {
    List<Mask> others =
        driven.entrySet().stream()
            .filter(one -> !one.getKey().equals(label))
            .flatMap(one -> one.getValue().stream())
            .toList();
    ObservedTime undriven = others.isEmpty() ? observed : observed.without(others);
    return (others.isEmpty() ? plainBins(label) : bins(label, undriven))
        .map(
            bins ->
                SuppressionFit.of(
                    bins, Arrays.stream(onsets).filter(undriven::contains).toArray(), seed, effort))
        .orElse(null);
  }

  double likelihood(int atom) {
    double[] onsets = requireNonNull(events.get(atom));
    if (onsets.length == 0) {
      return 0;
    }

    DrivenModel model =
        fadin != null
            ? fadin.fit(atom, onsets)
            : likeliest(atom, onsets, flat(onsets), drive -> {});
    return model.nll();
  }

  /** An atom's parameters by EM, for a fit with exactly one label. */
  IntensityFit.Parameters parameters(int atom) {
    double[] onsets = requireNonNull(events.get(atom));
    if (!isSeen(drivers.get(0))) {
      return new IntensityFit.Parameters(Double.NaN, Double.NaN, Double.NaN);
    }
    if (onsets.length == 0) {
      return new IntensityFit.Parameters(0, Double.NaN, 0);
    }
    DrivenModel model = likeliest(atom, onsets, flat(onsets), drive -> {});
    Drive drive = model.drives().get(0);
    double jitter = drive.alpha() > 0 ? drive.kernel().deviation() : Double.NaN;
    return new IntensityFit.Parameters(drive.alpha(), jitter, model.baseline());
  }

  /** The start, the restarts and mostly the test of a label use the same scan. */
  private DelayScan scan(Driver driver, RescaledTime clock) {
    return scans.compute(
        driver,
        (key, last) ->
            last != null && last.clock.equals(clock) ? last : new DelayScan(driver, clock));
  }

  private RescaledTime flat(double[] onsets) {
    return new RescaledTime(observed, onsets.length / observed.total(), List.of());
  }

  /** A start value for each label; {@code material} is given those that stand out. */
  private List<Drive> start(
      int atom, double[] onsets, RescaledTime flat, Consumer<Drive> material) {
    double[] rescaled = flat.at(onsets);
    List<Drive> start = new ArrayList<>();
    for (Driver driver : drivers) {
      if (isSeen(driver) && driver.atom < 0) {
        DelayScan.Peak peak = scan(driver, flat).peak(rescaled);
        start.add(starts.start(atom, driver, peak));
        if (peak.surprise() > MATERIAL) {
          material.accept(start.get(start.size() - 1));
        }
      }
    }
    return start;
  }

  /**
   * Fits by EM, and again from each other width of range that holds an excess, since a narrow
   * cluster within a wide response is a local optimum.
   */
  private DrivenModel likeliest(
      int atom, double[] onsets, RescaledTime flat, Consumer<Drive> material) {
    DrivenModel best =
        DrivenModel.fit(onsets, observed.total(), start(atom, onsets, flat, material));
    double[] rescaled = flat.at(onsets);
    List<Drive> first = best.drives();
    IntToDoubleFunction caused = d -> first.get(d).alpha() * first.get(d).driver().coverage;
    int[] strongest = Ranks.descending(0, first.size(), caused);
    for (int d : Arrays.copyOf(strongest, Math.min(strongest.length, MAX_RESTARTED))) {
      Driver driver = best.drives().get(d).driver();
      List<DelayScan.Peak> peaks = scan(driver, flat).peaks(rescaled);
      double most = peaks.stream().mapToDouble(DelayScan.Peak::surprise).max().orElseThrow();
      for (DelayScan.Peak peak : peaks) {
        if (most > RESTART_SURPRISE && most < PLAIN_SURPRISE) {
          List<Drive> moved = best.drivesWith(d, peak.start(driver));
          DrivenModel other = DrivenModel.fitRoughly(onsets, observed.total(), moved);
          if (other.nll() < best.nll() - RESTART_GAIN) {
            best = DrivenModel.fit(onsets, observed.total(), other.drives());
          }
        }
      }
    }
    return best;
  }

  private Scores estimate(int atom, double[] onsets, RescaledTime flat, Consumer<Drive> material) {
    Grid grid = Grid.of(settings.support());
    if (fadin == null) {
      return new Scores(likeliest(atom, onsets, flat, material), onsets, observed, grid);
    }
    var unused = start(atom, onsets, flat, material);
    return new Scores(fadin.fit(atom, onsets), onsets, observed, grid).climbed(onsets, observed);
  }

  /**
   * A wide kernel's α trades against its width and the baseline, so with few events its likelihood
   * is far from a parabola.
   */
  private Interval alphaInterval(Drive drive, double[] onsets, Scores scores, double p) {
    Interval sandwich = scores.alpha(drive);
    boolean isSkewed =
        fadin == null && p < PROFILED_P && sandwich.error() > PROFILED_ERROR * drive.alpha();
    return (isSkewed
            ? new AlphaProfile(scores.model, drive, onsets, observed.total())
                .interval(sandwich, scores.poissonError(drive))
            : sandwich)
        .map(end -> Math.max(0, end));
  }

  private RescaledTime clockOf(double[] onsets, List<Drive> start) {
    DrivenModel model = DrivenModel.fitRoughly(onsets, observed.total(), start);
    // An event where the clock stands still could not be placed, so the clock always moves.
    return new RescaledTime(
        observed, Math.max(model.baseline(), 1 / observed.total()), model.drives());
  }

  private static boolean isSeen(Driver driver) {
    return driver.coverage >= MIN_EXPOSURE;
  }

  private Response describe(Drive drive, double[] onsets, Scores scores, double p) {
    Driver driver = drive.driver();
    Kernel kernel = drive.kernel();
    if (drive.alpha() == 0 || driver.exposure(kernel::mass) < MIN_EXPOSURE) {
      return silent(driver, onsets, drive.alpha() == 0, p);
    }
    return new Response(
        driver.label,
        driver.atom,
        driver.stimuli,
        settings.kernel(),
        drive.alpha(),
        alphaInterval(drive, onsets, scores, p),
        kernel.mean(),
        scores.latency(drive),
        kernel.deviation(),
        p,
        false,
        kernel.parameters(),
        Histogram.of(onsets, driver),
        rates(driver, onsets));
  }

  /** The result for a label to which no response was found, or none could have been seen. */
  private Response silent(Driver driver, double[] onsets, boolean seen, double p) {
    double unknown = Double.NaN;
    Map<String, Double> parameters =
        new TreeMap<>(settings.kernel().near(0, 1, driver.support).parameters());
    parameters.replaceAll((name, value) -> unknown);
    return new Response(
        driver.label,
        driver.atom,
        driver.stimuli,
        settings.kernel(),
        seen ? 0 : unknown,
        Interval.UNKNOWN,
        unknown,
        Interval.UNKNOWN,
        unknown,
        seen ? p : unknown,
        false,
        parameters,
        Histogram.of(onsets, driver),
        rates(driver, onsets));
  }

  private RateChange rates(Driver driver, double[] onsets) {
    return driver.atom < 0
        ? RateChange.of(onsets, driver.onsets, observed, settings.periods())
        : RateChange.UNKNOWN;
  }
}
