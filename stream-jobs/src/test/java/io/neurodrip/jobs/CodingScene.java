package io.neurodrip.jobs;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** Tests that play a simulated recording, r, into the operators a second at a time. */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
abstract class CodingScene {
  static final Simulation SIMULATION =
      new Simulation(new Scenario(2, 128, 50, List.of(), List.of()));
  static final Block SIGNAL = SIMULATION.read(Integer.MAX_VALUE);
  static final Dictionary TRUE = Simulation.dictionary();
  static final Dictionary OTHER =
      new Dictionary(TRUE.atoms(), 128, TRUE.channelNames(), new Band(1, 30), new double[0], 9.0);

  Bench job;

  void open(byte[] dictionary, String... seeded) throws Exception {
    job =
        new Bench(
            new JobSettings(
                dictionary,
                DetectorSettings.DEFAULTS,
                new LearningSettings(4, null, false, List.of(seeded), 0),
                20,
                new WindowSettings(FitSettings.DEFAULTS, 30, 10, List.of()),
                AlertRules.DEFAULTS,
                Duration.ofHours(1)));
    start("r");
  }

  @AfterEach
  void close() throws Exception {
    job.close();
  }

  void start(String recording) throws Exception {
    job.sample(recording, new SampleMessage.Start(SIMULATION.layout(), true, ""));
  }

  void seconds(String recording, int from, int to) throws Exception {
    for (long s = from; s < to; s++) {
      job.sample(recording, new SampleMessage.Samples(SIGNAL.slice(128 * s, 128 * s + 128)));
    }
  }

  void publish(String recording, Dictionary dictionary, Long sample) throws Exception {
    job.control(
        recording, new Publication(DictionaryFile.encode(dictionary), sample, null).encode());
  }

  void finish() throws Exception {
    job.stimulus("r", new StimulusMessage.Progress(100, ""));
    job.sample("r", new SampleMessage.End());
    while (states().stream().noneMatch(state -> state.matches("finished|failed"))) {
      Thread.sleep(10);
      job.pass(Duration.ofMillis(100));
    }
  }

  List<String> states() {
    return job.on(Topic.STATUS).stream()
        .map(status -> status.path("state").asText())
        .distinct()
        .toList();
  }

  List<Activation> activations(String recording) {
    return job.on(Topic.ACTIVATIONS).stream()
        .filter(one -> one.path("recording").asText().equals(recording))
        .map(Results::activation)
        .toList();
  }

  void secondsInTime(int from, int to) throws Exception {
    for (int s = from; s < to; s++) {
      job.appended = 1000 + 1000L * s;
      seconds("r", s, s + 1);
    }
  }
}
