package io.neurodrip.core.pointprocess;

import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.statistics.FalseDiscoveries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Fits and tests every atom against every label, over one stretch of time. */
public final class IntensityFit {
  private static final String KERNEL = "truncated-gaussian";
  private static final double FALSE_DISCOVERY_RATE = 0.05;

  /** With less than this much of a stimulus observed, nothing can be said about a label. */
  private static final double MIN_EXPOSURE = 0.5;

  /** A label this surprising on its own joins the null model of the others' tests. */
  private static final double MATERIAL = 8;

  /** The fewest surrogates: p can then go under 0.001. */
  private static final int MIN_SURROGATES = 1999;

  private static final int MAX_SURROGATES = 9999;

  /** A lone response among many tests must still be able to pass their correction. */
  private static final int SURROGATES_PER_TEST = 40;

  private final ObservedTime observed;
  private final Support support;
  private final Map<String, double[]> stimuli;
  private final List<Driver> drivers;

  /**
   * Prepares the fit.
   *
   * @param stimuli ascending onsets by label, in the order to report
   */
  public IntensityFit(ObservedTime observed, Map<String, double[]> stimuli, Support support) {
    this.observed = observed;
    this.support = support;
    this.stimuli = stimuli;
    drivers =
        stimuli.entrySet().stream()
            .map(entry -> new Driver(entry.getKey(), entry.getValue(), support, observed))
            .toList();
  }

  /** Fits from a cold start; the legend may be {@link Legend#UNKNOWN}. */
  public Intensities fit(Collection<Activation> activations, Legend legend) {
    SortedMap<Integer, double[]> events = byAtom(activations, legend);
    int most = events.values().stream().mapToInt(onsets -> onsets.length).max().orElse(0);
    return fit(
        events,
        legend,
        new WarmStarts(),
        Math.max(MIN_SURROGATES, Math.min(MAX_SURROGATES, 20_000_000 / (most + 1))));
  }

  /** Fits one of a series of windows. */
  Intensities fit(Collection<Activation> activations, Legend legend, WarmStarts starts) {
    Intensities fitted = fit(byAtom(activations, legend), legend, starts, MIN_SURROGATES);
    starts.remember(fitted);
    return fitted;
  }

  private Intensities fit(
      SortedMap<Integer, double[]> events, Legend legend, WarmStarts starts, int surrogates) {
    int enough = Math.max(surrogates, SURROGATES_PER_TEST * events.size() * drivers.size());
    List<AtomIntensity> atoms = new ArrayList<>();
    events.forEach(
        (atom, onsets) -> {
          double from =
              legend
                  .seed(atom)
                  .map(seed -> seed.judgedFrom(stimuli.getOrDefault(seed.label(), new double[0])))
                  .orElse(0.0);
          IntensityFit fair =
              from > 0 ? new IntensityFit(observed.after(from), stimuli, support) : this;
          atoms.add(
              fair.fitAtom(
                  atom,
                  Arrays.stream(onsets).filter(fair.observed::contains).toArray(),
                  from,
                  starts,
                  enough));
        });
    double cutoff =
        FalseDiscoveries.cutoff(
            atoms.stream()
                .flatMap(atom -> atom.drivers().stream())
                .mapToDouble(Response::p)
                .filter(Double::isFinite)
                .toArray(),
            FALSE_DISCOVERY_RATE);
    atoms.replaceAll(
        atom ->
            new AtomIntensity(
                atom.atom(),
                atom.events(),
                atom.baseline(),
                atom.nll(),
                atom.judgedFrom(),
                atom.drivers().stream().map(response -> response.judged(cutoff)).toList()));
    return new Intensities(
        observed.start(),
        observed.end(),
        Seconds.rounded(observed.total()),
        legend,
        List.copyOf(atoms));
  }

  private AtomIntensity fitAtom(
      int atom, double[] events, double from, WarmStarts starts, int surrogates) {
    if (events.length == 0) {
      double none = observed.total() > 0 ? 0 : Double.NaN;
      return new AtomIntensity(
          atom,
          0,
          none,
          none,
          from,
          drivers.stream().map(driver -> silent(driver, isSeen(driver), 1)).toList());
    }
    RescaledTime flat = new RescaledTime(observed, events.length / observed.total(), List.of());
    double[] rescaled = Arrays.stream(events).map(flat::at).toArray();
    List<Drive> start = new ArrayList<>();
    List<Drive> material = new ArrayList<>();
    for (Driver driver : drivers) {
      if (isSeen(driver)) {
        DelayScan.Peak peak = new DelayScan(driver, flat).peak(rescaled);
        Drive drive = starts.start(atom, driver, peak);
        start.add(drive);
        if (peak.surprise() > MATERIAL) {
          material.add(drive);
        }
      }
    }
    DrivenModel model = DrivenModel.fit(events, observed.total(), start);
    Map<List<Drive>, RescaledTime> nullClocks = new HashMap<>(Map.of(List.of(), flat));
    List<Response> responses = new ArrayList<>();
    Iterator<Drive> fitted = model.drives().iterator();
    for (Driver driver : drivers) {
      if (!isSeen(driver)) {
        responses.add(silent(driver, false, 1));
        continue;
      }
      RescaledTime clock =
          nullClocks.computeIfAbsent(
              material.stream().filter(drive -> !drive.driver().equals(driver)).toList(),
              others -> clockOf(events, others));
      long seed = Objects.hash(atom, driver.label, observed.end());
      responses.add(
          describe(
              fitted.next(),
              new ShuffleTest(events, clock, support, seed)
                  .p(new DelayScan(driver, clock), surrogates)));
    }
    return new AtomIntensity(atom, events.length, model.baseline(), model.nll(), from, responses);
  }

  private RescaledTime clockOf(double[] events, List<Drive> start) {
    DrivenModel model = DrivenModel.fit(events, observed.total(), start);
    // An event where the clock stands still could not be placed, so the clock always moves.
    return new RescaledTime(
        observed, Math.max(model.baseline(), 1 / observed.total()), model.drives());
  }

  private static boolean isSeen(Driver driver) {
    return driver.coverage >= MIN_EXPOSURE;
  }

  private static Response describe(Drive drive, double p) {
    Driver driver = drive.driver();
    TruncatedGaussian kernel = drive.kernel();
    if (drive.alpha() == 0 || kernel.moments(driver).mass() < MIN_EXPOSURE) {
      return silent(driver, drive.alpha() == 0, p);
    }
    TruncatedGaussian.Moments moments = kernel.moments();
    return new Response(
        driver.label,
        driver.stimuli,
        KERNEL,
        drive.alpha(),
        moments.mean(),
        Math.sqrt(moments.variance()),
        p,
        false,
        parameters(kernel.m(), kernel.sigma()));
  }

  /** No response was found, or none could have been seen. */
  private static Response silent(Driver driver, boolean seen, double p) {
    double unknown = Double.NaN;
    return new Response(
        driver.label,
        driver.stimuli,
        KERNEL,
        seen ? 0 : unknown,
        unknown,
        unknown,
        seen ? p : unknown,
        false,
        parameters(unknown, unknown));
  }

  private static Map<String, Double> parameters(double m, double sigma) {
    return new TreeMap<>(Map.of("m", m, "sigma", sigma));
  }

  /** Each atom's ascending onsets; those of the legend are listed even with none. */
  private static SortedMap<Integer, double[]> byAtom(
      Collection<Activation> activations, Legend legend) {
    SortedMap<Integer, double[]> onsets = new TreeMap<>();
    IntStream.range(0, legend.names().size()).forEach(atom -> onsets.put(atom, new double[0]));
    activations.stream()
        .collect(Collectors.groupingBy(Activation::atom))
        .forEach(
            (atom, found) ->
                onsets.put(atom, found.stream().mapToDouble(Activation::onset).sorted().toArray()));
    return onsets;
  }
}
