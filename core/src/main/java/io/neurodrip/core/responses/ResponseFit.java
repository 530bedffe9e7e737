package io.neurodrip.core.responses;

import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.statistics.Settling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.apiguardian.api.API;

/**
 * One label's response over a stretch of time. What cannot be estimated is NaN.
 *
 * @param standing after its last trial
 * @param alpha the extra activations of the label's atom per stimulus, by DriPP
 * @param jitter the standard deviation of their delays
 * @param baseline its activations a second that no stimulus explains
 * @param settledAfter the stimuli after which it was settled that there is a response, or −1
 * @param moreTrials about how many more that would take; −1 if there is no trend
 */
@API(status = API.Status.INTERNAL)
public record ResponseFit(
    String label,
    int stimuli,
    Estimate estimate,
    Standing standing,
    double alpha,
    double jitter,
    double baseline,
    int settledAfter,
    int moreTrials) {

  /** A support spans a millisecond at least. */
  private static final double LEAST_REACH = 0.001;

  /** Fits each label of some trials, which come in order, and each that is {@code wanted}. */
  public static List<ResponseFit> byLabel(Collection<Trial> trials, List<String> wanted) {
    Map<String, List<Trial>> labels = wanted.isEmpty() ? new TreeMap<>() : new LinkedHashMap<>();
    wanted.forEach(label -> labels.put(label, new ArrayList<>()));
    for (Trial trial : trials) {
      labels.computeIfAbsent(trial.stimulus().label(), label -> new ArrayList<>()).add(trial);
    }
    return labels.entrySet().stream().map(entry -> of(entry.getKey(), entry.getValue())).toList();
  }

  private static ResponseFit of(String label, List<Trial> trials) {
    Standing standing =
        trials.isEmpty()
            ? Standing.unwatched("no stimuli have come")
            : trials.get(trials.size() - 1).standing();
    Estimate estimate = Estimate.of(trials);
    if (estimate.p() < Estimate.FOUND_BELOW_P
        && LabelBaseline.NOT_FOUND.contains(standing.reason())) {
      standing = standing.paused(LabelBaseline.UNCLEAR);
    }
    Settling settling = new Settling();
    for (int i = 0; i < trials.size(); i++) {
      settling.add(trials.get(i).evidence().sum(), trials.get(i).evidence().variance(), i + 1);
    }
    List<Trial.Match> matches = Estimate.matches(trials);
    if (matches.isEmpty()) {
      return new ResponseFit(
          label,
          trials.size(),
          estimate,
          standing,
          Double.NaN,
          Double.NaN,
          Double.NaN,
          settling.settledAfter(),
          settling.moreTrials());
    }

    // The baseline's peak may move while it is learned, so all times are taken from where it is.
    DoubleStream.Builder events = DoubleStream.builder();
    List<Mask> uncoded = new ArrayList<>();
    double start = Double.NaN;
    double end = Double.NaN;
    for (int i = 0; i < matches.size(); i++) {
      Trial.Match match = matches.get(i);
      double latency = match.latency();
      Arrays.stream(match.activations()).forEach(time -> events.add(time - latency));
      if (i == 0) {
        start = match.from() - latency;
      } else if (match.from() - latency > end + 1e-4) {
        uncoded.add(new Mask(end, match.from() - latency, "", List.of()));
      }
      end = i == 0 ? match.to() - latency : Math.max(end, match.to() - latency);
    }
    int shifts = matches.get(0).sizes().length - 1;
    double reach = Math.max(LEAST_REACH, matches.get(0).step() * shifts / 2);
    IntensityFit.Parameters drive =
        IntensityFit.parameters(
            events.build().sorted().toArray(),
            trials.stream().mapToDouble(trial -> trial.stimulus().onset()).sorted().toArray(),
            new ObservedTime(start, end, uncoded),
            new Support(-reach, reach));
    return new ResponseFit(
        label,
        trials.size(),
        estimate,
        standing,
        drive.alpha(),
        drive.jitter(),
        drive.baseline(),
        settling.settledAfter(),
        settling.moreTrials());
  }
}
