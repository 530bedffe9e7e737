package io.neurodrip.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.core.alerts.Alert;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.simulation.Spine;
import io.neurodrip.core.statistics.Quantiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Monitoring of a spinal operation: four simulated limbs, and real motor potentials. */
final class SpineStudy {
  private static final int DRAWS = 20;
  private static final int FEW_DRAWS = 4;

  /** Each incident begins after so many seconds, and a recording ends so long after that. */
  private static final int BASELINE_SECONDS = 600;

  private static final int AFTER_SECONDS = 200;

  /** The protocol's recordings have a train to the head this often. */
  private static final double MOTOR_SECONDS = 120;

  private static final int QUIET_RECORDINGS = 10;
  private static final int QUIET_HOURS = 4;

  /**
   * The seconds to the first alert that sounded, and whether it was the only one and the right one.
   */
  record Seen(double seconds, boolean isRight) {}

  private SpineStudy() {}

  static void print(Tables tables) {
    tables.head(
        "simulated: four limbs",
        "draws",
        "the right alert, and no other",
        "median seconds",
        "longest");
    try (JobRun job = new JobRun()) {
      row(
          tables,
          "cord injury of a leg, no option",
          DRAWS,
          draw -> incident(job, Spine.Kind.CORD_INJURY, draw, 0));
    }
    try (JobRun job =
        new JobRun(
            "--protocol",
            Path.of(System.getProperty("checkout", "."), "examples/spine.yaml").toString())) {
      row(
          tables,
          "the same with the protocol",
          DRAWS,
          draw -> incident(job, Spine.Kind.CORD_INJURY, draw, MOTOR_SECONDS));
      row(
          tables,
          "dead stimulator",
          FEW_DRAWS,
          draw -> incident(job, Spine.Kind.DEAD_STIMULATOR, draw, MOTOR_SECONDS));
      row(
          tables,
          "cortex a tenth later",
          FEW_DRAWS,
          draw -> incident(job, Spine.Kind.CORTICAL_DELAY, draw, MOTOR_SECONDS));
      row(
          tables,
          "cortex of all limbs at 35%",
          FEW_DRAWS,
          draw -> incident(job, Spine.Kind.DEEPENING, draw, MOTOR_SECONDS));
    }
  }

  private static void row(Tables tables, String name, int draws, IntFunction<Seen> draw) {
    List<Seen> all = IntStream.range(0, draws).mapToObj(draw).toList();
    double[] waits = all.stream().mapToDouble(Seen::seconds).sorted().toArray();
    tables.row(
        "%s|%d|%d|%.0f|%.0f",
        name,
        draws,
        all.stream().filter(Seen::isRight).count(),
        Quantiles.median(waits.clone()),
        waits[draws - 1]);
  }

  /** The muscles' own alerts are left out, as they come with the next trains. */
  private static Seen incident(JobRun job, Spine.Kind kind, int draw, double motorSeconds) {
    String limb =
        kind == Spine.Kind.DEEPENING
            ? ""
            : Spine.LIMBS.get(kind == Spine.Kind.CORD_INJURY ? 2 + draw % 2 : draw % 4);
    Spine spine =
        new Spine(
            draw,
            List.of(new Spine.Incident(kind, limb, BASELINE_SECONDS, AFTER_SECONDS)),
            motorSeconds,
            0);
    int seconds = BASELINE_SECONDS + AFTER_SECONDS;
    List<JsonNode> alerts =
        sounding(
                job.raised(
                    new Signal(
                        spine.layout(),
                        spine.read((int) (seconds * Spine.RATE)).values(),
                        spine.stimuli(0, seconds))))
            .filter(
                alert ->
                    !(kind == Spine.Kind.CORD_INJURY
                        && alert.path("label").asText().equals(Spine.MOTOR)
                        && alert.path("time").asDouble() > BASELINE_SECONDS))
            .toList();
    AlertKind wanted =
        switch (kind) {
          case DEAD_STIMULATOR -> AlertKind.STIMULUS_FAILED;
          case CORTICAL_DELAY -> AlertKind.LATENCY_SHIFT;
          default -> AlertKind.RESPONSE_LOST;
        };
    Optional<JsonNode> right =
        alerts.stream()
            .filter(
                alert ->
                    alert.path("kind").asText().equals(wanted.toString())
                        && alert.path("label").asText().equals(limb))
            .filter(alert -> alert.path("time").asDouble() > BASELINE_SECONDS)
            .findFirst();
    if (right.isEmpty() || alerts.size() > 1) {
      System.err.println(
          kind
              + ", draw "
              + draw
              + ": "
              + alerts.stream()
                  .map(alert -> alert.path("time") + " " + alert.path("message"))
                  .toList());
    }
    return new Seen(
        right
            .map(alert -> alert.path("time").asDouble() - BASELINE_SECONDS)
            .orElse(Double.POSITIVE_INFINITY),
        right.isPresent() && alerts.size() == 1);
  }

  private static Stream<JsonNode> sounding(List<JsonNode> raised) {
    return raised.stream()
        .filter(
            alert ->
                !alert.has("part_of")
                    && !alert.path("kind").asText().matches("rate-change|new-waveform"));
  }

  /** The count of absent sweeps is 0 or less if the alert came before the first. */
  private static void printMotor(Tables tables, JobRun job) {
    tables.head(
        "real: motor potentials of person",
        "absent sweeps until the alert",
        "alerts that sounded",
        "the first one's message");
    for (String person : MotorSweeps.PEOPLE) {
      Signal signal = MotorSweeps.of(person);
      List<JsonNode> alerts = sounding(job.raised(signal)).toList();
      double time =
          alerts.isEmpty() ? Double.POSITIVE_INFINITY : alerts.get(0).path("time").asDouble();
      long absent =
          signal.stimuli().stream().filter(one -> one.onset() < time).count() - MotorSweeps.STRONG;
      tables.row(
          "%s|%d|%d|%s",
          person,
          absent,
          alerts.size(),
          alerts.isEmpty() ? "" : alerts.get(0).path("message").asText());
    }
  }

  static void printMotor(Tables tables) {
    try (JobRun job = new JobRun()) {
      printMotor(tables, job);
    }
  }

  static void printQuiet(Tables tables) {
    tables.head(
        "simulated: four unchanged limbs with cautery, whose drift from top to bottom is",
        "hours",
        "alerts of a change that sounded",
        "not-watched");
    for (double fall : new double[] {0.2, 1 / 3.0}) {
      List<Monitored> all =
          IntStream.range(0, QUIET_RECORDINGS)
              .parallel()
              .mapToObj(draw -> quiet(draw, fall / (2 - fall)))
              .toList();
      all.stream()
          .flatMap(one -> Stream.concat(one.raised.stream(), one.blind.stream()))
          .forEach(alert -> System.err.println(alert.time() + " " + alert.message()));
      tables.row(
          "%.0f%%|%d|%d|%d",
          100 * fall,
          QUIET_RECORDINGS * QUIET_HOURS,
          all.stream().mapToInt(one -> sounded(one.raised)).sum(),
          all.stream().mapToInt(one -> sounded(one.blind)).sum());
    }
  }

  private static int sounded(List<Alert> alerts) {
    return (int) alerts.stream().filter(alert -> alert.partOf().isEmpty()).count();
  }

  /** Cautery lasts 2 to 15 s, about every four minutes. */
  private static Monitored quiet(int draw, double drift) {
    SplittableRandom random = new SplittableRandom(draw);
    List<Spine.Incident> cautery =
        DoubleStream.iterate(
                100,
                onset -> onset < 3600 * QUIET_HOURS,
                onset -> onset + random.nextDouble(30, 450))
            .mapToObj(
                onset ->
                    new Spine.Incident(Spine.Kind.CAUTERY, "", onset, random.nextDouble(2, 15)))
            .toList();
    Spine spine = new Spine(100 + draw, cautery, 0, drift);
    Monitored seen = new Monitored(spine.layout(), AverageSettings.DEFAULTS);
    for (int second = 0; second < 3600 * QUIET_HOURS; second++) {
      spine.stimuli(second, second + 1).forEach(seen::add);
      seen.push(spine.read((int) Spine.RATE));
      seen.forgetBefore(second);
    }
    return seen;
  }
}
