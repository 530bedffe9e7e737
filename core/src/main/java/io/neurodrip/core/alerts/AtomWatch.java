package io.neurodrip.core.alerts;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Response;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.pointprocess.TruncatedGaussian;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.DoubleStream;

/** Watches one atom: its response to each label that has a baseline, and its rate between them. */
final class AtomWatch {
  /** A response is watched only if it is this sure, or its loss would be a false alert. */
  private static final double SURE_P = 0.001;

  private static final double SURE_ERRORS = 4;

  /** From this p on, the time of a possible response is kept out of the rate. */
  private static final double POSSIBLE_P = 0.01;

  /** With more evidence for a change than this, the present must not become the baseline. */
  private static final double SUSPICIOUS = 3;

  /** The onsets of its recent activations. */
  final NavigableSet<Double> events = new TreeSet<>();

  /** The time in which this atom could not be trusted to show, in order. */
  private final Deque<Mask> blind = new ArrayDeque<>();

  final Map<String, AtomResponseWatch> responses = new TreeMap<>();
  private final int atom;
  private final String name;
  private final Support support;
  private final AlertBoard board;
  private final RateWatch rate = new RateWatch();

  /**
   * By label, the delays that count for no rate. For a label with no baseline, it is the support.
   */
  private final Map<String, double[]> reserved = new TreeMap<>();

  AtomWatch(int atom, String name, Support support, AlertBoard board) {
    this.atom = atom;
    this.name = "atom " + atom + (name.isEmpty() ? "" : ", " + name);
    this.support = support;
    this.board = board;
  }

  /** Whether the recent past is fit to learn a label's baseline from. */
  boolean isCalm(String label) {
    AtomResponseWatch watch = responses.get(label);
    return watch == null || (watch.isUsual() && watch.suspicion() < SUSPICIOUS);
  }

  /** Whether its response to a label is lost or shifted. */
  boolean hasChanged(String label) {
    AtomResponseWatch watch = responses.get(label);
    return watch != null && !watch.isUsual();
  }

  boolean isBlindWithin(double from, double to) {
    return blind.stream().anyMatch(mask -> mask.onset() < to && mask.end() > from);
  }

  /** The end of its last blind stretch, but not before a time. */
  double blindUntil(double earliest) {
    return blind.stream().mapToDouble(Mask::end).reduce(earliest, Math::max);
  }

  private DoubleStream eventsIn(double from, double to) {
    return events.subSet(from, Math.max(from, to)).stream().mapToDouble(Double::doubleValue);
  }

  /** Learns a label's baseline from a stretch of time, with the other labels in the model too. */
  void learn(String label, double from, double to, Map<String, double[]> stimuli) {
    responses.remove(label);
    reserved.put(label, new double[2]);
    new IntensityFit(new ObservedTime(from, to, blind), stimuli, FitSettings.of(support))
        .fitLabel(atom, eventsIn(from, to).toArray(), label)
        .filter(fitted -> fitted.response().p() < POSSIBLE_P && fitted.response().alpha() > 0)
        .ifPresent(
            fitted -> {
              Response response = fitted.response();
              double reach = 3 * response.jitter();
              reserved.put(
                  label, new double[] {response.latency() - reach, response.latency() + reach});
              watch(response, Math.max(fitted.baseline(), 3 / (to - from)));
            });
  }

  private void watch(Response response, double background) {
    // A response that never fails has almost no scatter, but the test takes it for Poisson.
    double alphaError =
        Math.max(
            response.alphaInterval().error(),
            0.5 * Math.sqrt(response.alpha() / response.stimuli()));
    double latencyError = response.latencyInterval().error();
    if (response.p() <= SURE_P
        && response.alpha() >= SURE_ERRORS * alphaError
        && latencyError >= 0) {
      TruncatedGaussian kernel =
          new TruncatedGaussian(
              requireNonNull(response.parameters().get("m")),
              requireNonNull(response.parameters().get("sigma")),
              support);
      String label = response.label();
      Baseline baseline =
          new Baseline(
              atom,
              label,
              response.stimuli(),
              background,
              response.alpha(),
              alphaError,
              kernel,
              latencyError);
      responses.put(label, new AtomResponseWatch(baseline, board.rules));
    }
  }

  /** Judges what followed one stimulus, given those around it. */
  void judge(Stimulus stimulus, Map<String, double[]> around, double threshold) {
    AtomResponseWatch watch = responses.get(stimulus.label());
    if (watch == null) {
      return;
    }
    double onset = stimulus.onset();
    ObservedTime observed = new ObservedTime(onset + support.from(), onset + support.to(), blind);
    DoubleStream.Builder ranges = DoubleStream.builder();
    observed.within(
        observed.start(), observed.end(), (from, to) -> ranges.add(from - onset).add(to - onset));
    double[] times =
        eventsIn(observed.start(), observed.end()).filter(observed::contains).toArray();
    double[] others =
        Arrays.stream(times)
            .map(time -> watch.baseline.background() + caused(time, around, stimulus))
            .toArray();
    double[] delays = Arrays.stream(times).map(time -> time - onset).toArray();
    var trial = new AtomResponseWatch.Trial(delays, others, ranges.build().toArray());
    watch.add(trial, threshold, observed.end(), name, board);
  }

  private double caused(double time, Map<String, double[]> around, Stimulus except) {
    double sum = 0;
    for (AtomResponseWatch watch : responses.values()) {
      Baseline usual = watch.baseline;
      for (double onset : around.getOrDefault(usual.label(), new double[0])) {
        boolean reaches = time - onset >= support.from() && time - onset <= support.to();
        sum +=
            reaches && !(onset == except.onset() && usual.label().equals(except.label()))
                ? usual.alpha() * usual.kernel().density(time - onset)
                : 0;
      }
    }
    return sum;
  }

  /**
   * Counts the events of a stretch that no stimulus can have caused, so a stopped one changes
   * nothing.
   */
  void count(double from, double to, Map<String, double[]> around) {
    if (!responses.values().stream().allMatch(AtomResponseWatch::isUsual)) {
      rate.forgive();
      return;
    }
    List<Mask> masks = new ArrayList<>();
    blind.stream().filter(mask -> mask.end() > from).forEach(masks::add);
    double[] whole = {support.from(), support.to()};
    for (String label : around.keySet()) {
      double[] delays = reserved.getOrDefault(label, whole);
      for (double onset : around.get(label)) {
        masks.add(new Mask(onset + delays[0], onset + delays[1], "", List.of()));
      }
    }
    ObservedTime free = new ObservedTime(from, to, masks);
    int count = (int) eventsIn(from, to).filter(free::contains).count();
    rate.add(
        free.total(), count, to, new Subject(AlertKind.RATE_CHANGE, atom, "", ""), name, board);
  }

  /** Takes stretches roughly in order. */
  void addBlind(double from, double to) {
    Mask last = blind.peekLast();
    if (last != null && from <= last.end() && to >= last.onset()) {
      blind.removeLast();
      blind.add(new Mask(Math.min(from, last.onset()), Math.max(to, last.end()), "", List.of()));
    } else {
      blind.add(new Mask(from, to, "", List.of()));
    }
  }

  void forgetBefore(double time) {
    events.headSet(time).clear();
    blind.removeIf(mask -> mask.end() < time);
  }

  void transfer(StateTransfer state) {
    state.items(events, () -> 0.0, state::real);
    Mask.transfer(state, blind);
    rate.transfer(state);
    state.entries(
        responses,
        () -> new AtomResponseWatch(Baseline.blank(support), board.rules),
        watch -> watch.transfer(state, board.rules));
    state.entries(
        reserved,
        () -> new double[2],
        delays -> new double[] {state.real(delays[0]), state.real(delays[1])});
  }
}
