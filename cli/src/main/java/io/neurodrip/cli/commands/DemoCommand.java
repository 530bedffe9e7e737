package io.neurodrip.cli.commands;

import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.cli.embedded.EmbeddedCluster;
import io.neurodrip.cli.embedded.EmbeddedJob;
import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.DashboardOptions;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.kafka.Replay;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import io.neurodrip.jobs.Deployment;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.monitoring.web.Dashboard;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "demo",
    description = "Shows three simulated patients on the dashboard, until Ctrl-C.")
public final class DemoCommand extends Subcommand {
  private static final double RATE = 256;
  private static final double HOURS = 24;

  /** Calibration and a first baseline pass this many times faster than real time. */
  private static final double RUSH = 20;

  private static final double RUSHED_SECONDS = 300;

  /** The story repeats: cautery, then the response to the tone is lost, and comes back. */
  private static final double STORY_SECONDS = 420;

  private static final double CAUTERY_AT = 15;
  private static final double CAUTERY_SECONDS = 12;
  private static final double LOST_AT = 45;
  private static final double BACK_AT = 125;

  @Mixin DashboardOptions page;

  @Override
  void run(Console console) {
    JobSettings settings =
        new JobSettings(
            new byte[0],
            DetectorSettings.DEFAULTS,
            LearningSettings.DEFAULTS,
            JobSettings.DEFAULT_CALIBRATION,
            new WindowSettings(FitSettings.DEFAULTS, 60, 5, List.of()),
            // The fast-forwarded minutes are no lag.
            new AlertRules(Map.of("falling-behind.seconds", "60"), true),
            JobSettings.DEFAULT_SILENCE);
    try (Teardown teardown = new Teardown()) {
      Dashboard dashboard = teardown.start(() -> new Dashboard(page.access()));
      console.notice("starting Kafka and Flink");
      Path scratch = teardown.scratchFolder();
      EmbeddedCluster cluster =
          teardown.start(() -> new EmbeddedCluster(scratch.resolve("flink"), 1));
      Map<String, String> retention = EmbeddedBroker.retaining(3600, 1);
      EmbeddedBroker broker =
          teardown.start(() -> new EmbeddedBroker(scratch.resolve("kafka"), 0, retention));
      KafkaAccess kafka = new KafkaAccess(broker.address());
      kafka.createTopics();
      dashboard.follow(kafka, true);
      dashboard.show(teardown.start(() -> Clerk.onDemand(kafka, console)));
      try (ServiceLog log = new ServiceLog(kafka, console)) {
        EmbeddedJob job =
            teardown.start(
                () -> new EmbeddedJob(cluster, null, kafka, settings, Deployment.SINGLE, false));
        Playback patient = teardown.start(() -> new Playback(() -> play(kafka)));
        Playback surgery = teardown.start(() -> new Playback(() -> DemoSurgery.play(kafka)));
        Playback spine = teardown.start(() -> new Playback(() -> DemoSpine.play(kafka)));
        console.result(
            "ready: open %s (Kafka at %s)\n".formatted(dashboard.url(), kafka)
                + "The data is simulated. Its first 5 minutes are fast-forwarded; then come an artifact,\na lost response and its recovery. Two more tabs show operations. Ctrl-C stops.\n");
        log.follow(
            teardown,
            () -> {
              job.requireAlive();
              patient.check();
              surgery.check();
              spine.check();
            });
      }
    }
  }

  private static void play(KafkaAccess kafka) throws InterruptedException {
    List<Scenario.Change> changes = new ArrayList<>();
    List<Scenario.Artifact> artifacts = new ArrayList<>();
    for (double start = RUSHED_SECONDS; start < 3600 * HOURS; start += STORY_SECONDS) {
      artifacts.add(new Scenario.Artifact(start + CAUTERY_AT, CAUTERY_SECONDS, 250));
      changes.add(new Scenario.Change(start + LOST_AT, "tone", 0, 0));
      changes.add(new Scenario.Change(start + BACK_AT, "tone", 1, 0));
    }
    Recording patient =
        Recording.of(new Simulation(new Scenario(0, RATE, 3600 * HOURS, changes, artifacts)));
    try (RecordingPublisher publisher =
        new RecordingPublisher(kafka, "simulated patient", patient.layout(), true)) {
      DoubleUnaryOperator due = time -> time - Math.min(time, RUSHED_SECONDS) * (1 - 1 / RUSH);
      new Replay(1, 16).play(patient, patient.stimuli(), publisher, due, sent -> {});
    }
  }
}
