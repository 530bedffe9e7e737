package io.neurodrip.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.numpy.NpzReader;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.alerts.Limit;
import io.neurodrip.core.alerts.RhythmWatch;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.statistics.Quantiles;
import io.neurodrip.core.vitals.Spectra;
import io.neurodrip.core.vitals.Spectrum;
import io.neurodrip.core.vitals.TrendMonitor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The alerts of an operating room, through the job with no option set. */
final class OperationStudy {
  /** The seizure begins this far into its clip. */
  private static final double SEIZURE_ONSET = 1;

  /** One recording of each person who has channels on both sides. */
  private static final List<String> TWO_SIDED =
      List.of(
          "eeglab-visual/eeglab_data.edf",
          "speller/s1.edf",
          "speller/s3.edf",
          "motor-imagery/S002R04.edf",
          "motor-imagery/S003R04.edf",
          "muse-p300/run-1.csv",
          "ssvep/s1-1_raw.fif",
          "ssvep/s2-1_raw.fif",
          "ssvep/s3-1_raw.fif");

  /** The alerts that were raised in an operation, and are part of no other. */
  record Operation(int number, double hours, List<JsonNode> alerts) {
    static Operation of(JobRun job, int number) {
      Signal signal = Signal.real("operations/case" + number + ".edf");
      return new Operation(
          number,
          signal.duration() / 3600,
          job.raised(signal).stream().filter(alert -> !alert.has("part_of")).toList());
    }

    long urgent() {
      return alerts.stream()
          .filter(alert -> !alert.path("priority").asText().equals("low"))
          .count();
    }

    double[] times(AlertKind kind) {
      return ofKind(alerts, kind).mapToDouble(alert -> alert.path("time").asDouble()).toArray();
    }

    /** The bedside monitor's index at a time. */
    double index(double time) {
      return PlantedOperation.index(number).stream()
          .min(Comparator.comparingDouble(row -> Math.abs(row[0] - time)))
          .orElseThrow()[1];
    }
  }

  private OperationStudy() {}

  private static Stream<JsonNode> ofKind(List<JsonNode> alerts, AlertKind kind) {
    return alerts.stream().filter(alert -> alert.path("kind").asText().equals(kind.toString()));
  }

  /**
   * The seconds from the marked onset to the alert, with the seizure's clip joined to the earlier
   * one.
   */
  static double seizureDelay(JobRun job) {
    Signal before = Signal.real("seizures/chb01-before.edf");
    return ofKind(
            job.raised(before.then(Signal.real("seizures/chb01-seizure.edf"))),
            AlertKind.RHYTHMIC_ACTIVITY)
        .mapToDouble(alert -> alert.path("time").asDouble() - before.duration() - SEIZURE_ONSET)
        .findFirst()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** All real recordings but the operations and the seizure. */
  static List<String> others() {
    return ResponseStudy.recordings().stream()
        .filter(name -> !name.matches("operations.*|.*-seizure.edf"))
        .toList();
  }

  /**
   * The share of Delhi's pieces of a kind that would count. A piece is too short for an alert, so
   * it counts if three of its four spectra do, against the median size of the interictal pieces.
   */
  static double delhi(String kind) {
    double usual =
        Quantiles.median(
            delhiSpectra("interictal").stream()
                .flatMap(List::stream)
                .mapToDouble(RhythmWatch::size)
                .filter(Double::isFinite)
                .toArray());
    double least = usual * AlertRules.DEFAULTS.get(Limit.RHYTHM_FACTOR);
    return delhiSpectra(kind).stream()
        .mapToDouble(
            piece ->
                piece.stream()
                            .filter(
                                one ->
                                    RhythmWatch.size(one) > least && RhythmWatch.frequency(one) > 0)
                            .count()
                        >= 3
                    ? 1
                    : 0)
        .average()
        .orElseThrow();
  }

  private static List<List<Spectrum>> delhiSpectra(String kind) {
    NpzReader archive =
        new NpzReader(
            NpzReader.bytesOf(ReferenceData.path("recordings/seizures/delhi.npz")), "delhi.npz");
    double[] all = archive.numbers(kind);
    int length = (int) archive.header(kind).shape()[1];
    List<List<Spectrum>> pieces = new ArrayList<>();
    for (int first = 0; first < all.length; first += length) {
      List<Spectrum> piece = new ArrayList<>();
      float[] values = new float[length];
      for (int t = 0; t < length; t++) {
        values[t] = (float) all[first + t];
      }
      new TrendMonitor(
              new Layout(200, List.of(new Channel("EEG", ChannelType.EEG, "uV"))),
              new TrendMonitor.Results() {
                @Override
                public void spectra(Spectra spectra) {
                  piece.addAll(spectra.sound());
                }
              })
          .push(new Block(0, Double.NaN, 1, values));
      pieces.add(piece);
    }
    return pieces;
  }

  static void print(Tables tables) {
    try (JobRun job = new JobRun()) {
      printOperations(tables, job);
      tables.head(
          "real: CHB-MIT's seizure, seconds to the alert",
          "Delhi's ictal pieces that count",
          "preictal",
          "interictal");
      tables.row(
          "%.0f|%.0f%%|%.0f%%|%.0f%%",
          seizureDelay(job),
          100 * delhi("ictal"),
          100 * delhi("preictal"),
          100 * delhi("interictal"));
      List<JsonNode> raised =
          others().stream().flatMap(name -> job.raised(Signal.real(name)).stream()).toList();
      tables.head(
          "real: other recordings, untouched", "rhythmic-activity", "attenuation", "suppression");
      tables.row(
          "%d|%d|%d|%d",
          others().size(),
          ofKind(raised, AlertKind.RHYTHMIC_ACTIVITY).count(),
          ofKind(raised, AlertKind.ATTENUATION).count(),
          ofKind(raised, AlertKind.SUPPRESSION).count());
      printLesions(tables, job);
    }
  }

  private static void printOperations(Tables tables, JobRun job) {
    tables.head(
        "real: operation",
        "hours",
        "alerts that are no part",
        "medium or high",
        "kind at minute (bedside index)");
    List<Operation> all = new ArrayList<>();
    for (int number : PlantedOperation.CASES) {
      Operation one = Operation.of(job, number);
      all.add(one);
      tables.row(
          "%d|%.1f|%d|%d|%s",
          number,
          one.hours,
          one.alerts.size(),
          one.urgent(),
          one.alerts.stream()
              .map(
                  alert ->
                      AlertBoard.say(
                          "%s %.1f (%.0f)",
                          alert.path("kind").asText(),
                          alert.path("time").asDouble() / 60,
                          one.index(alert.path("time").asDouble())))
              .collect(Collectors.joining(", ")));
    }
    double hours = all.stream().mapToDouble(Operation::hours).sum();
    tables.row(
        "all, an hour|%.1f|%.2f|%.2f|",
        hours,
        all.stream().mapToInt(one -> one.alerts.size()).sum() / hours,
        (double) all.stream().mapToLong(Operation::urgent).sum() / hours);
  }

  private static void printLesions(Tables tables, JobRun job) {
    tables.head(
        "real, changed: side named, and seconds to it",
        "left cut",
        "right cut",
        "one dead",
        "one noisy");
    for (String name : TWO_SIDED) {
      Signal signal = Signal.real(name);
      tables.row(
          "%s|%s",
          name,
          Arrays.stream(Lesion.values())
              .map(
                  lesion ->
                      ofKind(job.raised(lesion.apply(signal)), AlertKind.ATTENUATION)
                          .map(
                              alert ->
                                  AlertBoard.say(
                                      "%s %.0f",
                                      alert.path("side").asText(),
                                      alert.path("time").asDouble() - Lesion.onset(signal)))
                          .reduce((one, next) -> one + ", " + next)
                          .orElse("none"))
              .collect(Collectors.joining("|")));
    }
  }
}
