package io.neurodrip.cli.commands;

import io.neurodrip.connectors.kafka.Controls;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.wire.EpochRecords;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Pictures;
import io.neurodrip.connectors.wire.ResponseRecords;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.detection.Findings;
import io.neurodrip.core.epochs.AverageQueue;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.Averager;
import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.responses.Protocol;
import io.neurodrip.core.responses.ResponseMonitor;
import io.neurodrip.core.responses.Trial;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import io.neurodrip.core.vitals.Preview;
import io.neurodrip.core.vitals.TrendMonitor;
import io.neurodrip.jobs.analysis.SlowWork;
import io.neurodrip.monitoring.meters.Health;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Runs the analyses on a simulated recording while the service starts, and throws their results
 * away. Until Java has compiled them they are up to a hundred times slower, and the first
 * recordings would fall seconds behind.
 */
final class Rehearsal
    implements AutoCloseable, Findings, TrendMonitor.Results, ResponseMonitor.Results {
  private static final double SFREQ = 1000;
  private static final int BLOCK = 20;
  private static final double SECONDS = 24;
  private static final int ROUNDS = 6;
  private static final int PINGS = 800;

  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private final List<Activation> activations = new ArrayList<>();
  private final Future<?> done = thread.submit(this::rehearse);

  private void rehearse() {
    List<Scenario.Artifact> artifacts = List.of(new Scenario.Artifact(SECONDS - 3, 0.5, 400));
    Simulation simulation = new Simulation(new Scenario(0, SFREQ, SECONDS, List.of(), artifacts));
    Block all = Objects.requireNonNull(simulation.read(Integer.MAX_VALUE));
    for (int round = 0; round < ROUNDS; round++) {
      play(simulation.layout(), all, simulation.truth().stimuli());
    }
  }

  private void play(Layout layout, Block all, List<Stimulus> stimuli) {
    AlertBoard board = new AlertBoard(AlertRules.DEFAULTS, (change, alert) -> {});
    var plan = new DetectorPlan("", layout, Simulation.dictionary(), DetectorSettings.DEFAULTS);
    Detector detector = new Detector(plan, this);
    TrendMonitor trends = new TrendMonitor(layout, this);
    Intake intake = new Intake(layout);
    AverageSettings epochs = AverageSettings.DEFAULTS;
    ResponseMonitor responses =
        new ResponseMonitor(intake, null, epochs, Protocol.NONE, List.of(), board, this);
    Averager averager =
        new Averager(
            "", layout, epochs, board, one -> Json.bytes(EpochRecords.of(one)), notice -> {});
    AverageQueue averages = new AverageQueue(averager, null, intake);
    for (Stimulus stimulus : stimuli) {
      intake.add(stimulus);
      responses.add(stimulus);
      averages.add(stimulus, true);
    }
    for (long first = 0; first < all.end(); first += BLOCK) {
      SlowWork.stopIfCancelled();
      Block block = all.slice(first, first + BLOCK);
      double time = (double) block.end() / SFREQ;
      detector.push(block);
      trends.push(block);
      intake.push(block);
      responses.advance(time);
      averages.advance(time, time);
      intake.advance(time, time, time);
    }
    ObservedTime observed = new ObservedTime(0, SECONDS, List.of());
    var fit =
        new IntensityFit(observed, Stimuli.of(stimuli, List.of()).all(), FitSettings.DEFAULTS);
    Json.bytes(Results.of(fit.fitQuickly(activations)));
    activations.clear();
  }

  /**
   * Pings the job, as the dashboard does each second, until the broker, its clients and the job's
   * sources and sinks are compiled too.
   */
  static void ping(KafkaAccess kafka) throws InterruptedException {
    Health health = new Health();
    try (Controls controls = new Controls(kafka)) {
      for (int i = 0; i < PINGS; i++) {
        controls.send(null, health.ping(System.currentTimeMillis()));
      }
    }
  }

  void await() {
    SlowWork.result(done);
  }

  @Override
  public void activation(Activation activation) {
    activations.add(activation);
    Json.bytes(Results.of(activation, ""));
  }

  @Override
  public void mask(Mask mask) {}

  @Override
  public void preview(Preview preview) {
    Json.parse(Json.bytes(Pictures.of(preview, 0)));
  }

  @Override
  public void trial(Trial trial) {
    Json.bytes(ResponseRecords.of(trial));
  }

  @Override
  public void notice(String message) {}

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
