package io.neurodrip.core.pointprocess;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.statistics.FalseDiscoveries;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** Fits and tests every atom against every label, over one stretch of time. */
public final class IntensityFit {
  private static final double FALSE_DISCOVERY_RATE = 0.05;

  /** Every pair of atoms has a kernel, so the work grows with the cube of their number. */
  private static final int MAX_HAWKES_ATOMS = 64;

  /** The fewest surrogates: p can then go under 0.001. */
  private static final int MIN_SURROGATES = 1999;

  private static final int MAX_SURROGATES = 9999;

  /** A lone response among many tests must still be able to pass their correction. */
  private static final int SURROGATES_PER_TEST = 40;

  /** A large p is known to about a fifth, and in the many windows to two fifths. */
  private static final int TIES = 25;

  private static final int WINDOW_TIES = 6;

  private final ObservedTime observed;
  private final FitSettings settings;
  private final Map<String, double[]> stimuli;

  /**
   * Prepares the fit.
   *
   * @param stimuli ascending onsets by label, in the order to report; labels that coincide are
   *     fitted as one
   */
  public IntensityFit(ObservedTime observed, Map<String, double[]> stimuli, FitSettings settings) {
    this.observed = observed;
    this.stimuli = stimuli;
    this.settings = settings;
  }

  /** Refuses a model that is too large for so many atoms. */
  public static void checkSize(FitSettings settings, int atoms) {
    if (settings.hawkes() && atoms > MAX_HAWKES_ATOMS) {
      throw new BadInputException(
          "--hawkes takes at most " + MAX_HAWKES_ATOMS + " atoms, not " + atoms);
    }
  }

  /** Fits from a cold start; the legend may be {@link Legend#UNKNOWN}. */
  public Intensities fit(Collection<Activation> activations, Legend legend) {
    return fitCold(activations, legend, false);
  }

  /** Gives the result of {@link #fit(Collection, Legend)}, but fits the atoms on every core. */
  @API(status = API.Status.INTERNAL)
  public Intensities fitInParallel(Collection<Activation> activations, Legend legend) {
    // FaDIn's constants are most of its work, and all atoms share them.
    return fitCold(activations, legend, !settings.fadin());
  }

  private Intensities fitCold(
      Collection<Activation> activations, Legend legend, boolean isParallel) {
    SortedMap<Integer, double[]> events = byAtom(activations, legend);
    int most = events.values().stream().mapToInt(onsets -> onsets.length).max().orElse(0);
    int surrogates = Math.max(MIN_SURROGATES, Math.min(MAX_SURROGATES, 20_000_000 / (most + 1)));
    return fit(events, legend, new WarmStarts(), surrogates, TIES, isParallel);
  }

  /**
   * Each atom's negative log-likelihood after a cold fit, by EM or by FaDIn's least squares alone,
   * with no tests or intervals: for comparing models, and speeds.
   */
  public double[] likelihoods(Collection<Activation> activations) {
    SortedMap<Integer, double[]> events = byAtom(activations, Legend.UNKNOWN);
    checkSize(settings, events.size());
    AtomFit fit = new AtomFit(observed, stimuli, events, settings, new WarmStarts());
    return events.keySet().stream().mapToDouble(fit::likelihood).toArray();
  }

  /**
   * How one train of stimuli drives one train of events. What cannot be estimated is NaN.
   *
   * @param alpha extra events per stimulus
   * @param baseline events a second that no stimulus explains
   */
  public record Parameters(double alpha, double jitter, double baseline) {}

  /** Fits ascending events to ascending stimuli by EM, with no tests or intervals. */
  public static Parameters parameters(
      double[] events, double[] stimuli, ObservedTime observed, Support support) {
    FitSettings settings = FitSettings.of(support);
    return new AtomFit(observed, Map.of("", stimuli), Map.of(0, events), settings, new WarmStarts())
        .parameters(0);
  }

  /** As quickly as a window is fitted, so the smallest p is that of a window. */
  public Intensities fitQuickly(Collection<Activation> activations) {
    SortedMap<Integer, double[]> events = byAtom(activations, Legend.UNKNOWN);
    return fit(events, Legend.UNKNOWN, new WarmStarts(), MIN_SURROGATES, TIES, false);
  }

  /** How one label drives an atom, and that atom's baseline in events a second. */
  @API(status = API.Status.INTERNAL)
  public record Drove(Response response, double baseline) {}

  /**
   * What {@link #fitQuickly} gives for one atom's ascending onsets and one label; empty if it has
   * nothing to fit.
   */
  @API(status = API.Status.INTERNAL)
  public Optional<Drove> fitLabel(int atom, double[] onsets, String label) {
    int surrogates = Math.max(MIN_SURROGATES, SURROGATES_PER_TEST * stimuli.size());
    return new AtomFit(observed, stimuli, Map.of(atom, onsets), settings, new WarmStarts())
        .fitLabel(atom, label, new ShuffleTest.Effort(surrogates, TIES));
  }

  /** Fits one of a series of windows. */
  Intensities fit(Collection<Activation> activations, Legend legend, WarmStarts starts) {
    Intensities fitted =
        fit(byAtom(activations, legend), legend, starts, MIN_SURROGATES, WINDOW_TIES, false);
    starts.remember(fitted);
    return fitted;
  }

  private Intensities fit(
      SortedMap<Integer, double[]> events,
      Legend legend,
      WarmStarts starts,
      int surrogates,
      int ties,
      boolean isParallel) {
    checkSize(settings, events.size());
    int enough = Math.max(surrogates, SURROGATES_PER_TEST * events.size() * stimuli.size());
    ShuffleTest.Effort effort = new ShuffleTest.Effort(enough, ties);
    Function<ObservedTime, AtomFit> cold =
        time -> new AtomFit(time, stimuli, events, settings, new WarmStarts());
    AtomFit shared = new AtomFit(observed, stimuli, events, settings, starts);
    List<Integer> numbers = List.copyOf(events.keySet());
    List<AtomIntensity> atoms =
        (isParallel ? numbers.parallelStream() : numbers.stream())
            .map(
                atom -> {
                  double from = legend.judgedFrom(atom, stimuli);
                  AtomFit fit =
                      from > Math.max(0, observed.start())
                          ? cold.apply(observed.after(from))
                          : isParallel ? cold.apply(observed) : shared;
                  return fit.fit(atom, from, effort);
                })
            .collect(Collectors.toCollection(ArrayList::new));
    double cutoff = cutoff(atoms, Response::p);
    double suppressionCutoff =
        cutoff(atoms, one -> one.suppression() == null ? Double.NaN : one.suppression().p());
    atoms.replaceAll(atom -> atom.judged(cutoff, suppressionCutoff));
    double seconds = Seconds.rounded(observed.total());
    return new Intensities(observed.start(), observed.end(), seconds, legend, List.copyOf(atoms));
  }

  private static double cutoff(List<AtomIntensity> atoms, ToDoubleFunction<Response> p) {
    double[] all =
        atoms.stream()
            .flatMap(atom -> atom.drivers().stream())
            .mapToDouble(p)
            .filter(Double::isFinite)
            .toArray();
    return FalseDiscoveries.cutoff(all, FALSE_DISCOVERY_RATE);
  }

  /** Each atom's ascending onsets; those of the legend are listed even with none. */
  static SortedMap<Integer, double[]> byAtom(Collection<Activation> activations, Legend legend) {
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
