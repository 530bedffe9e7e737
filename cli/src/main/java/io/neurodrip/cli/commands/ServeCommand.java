package io.neurodrip.cli.commands;

import io.neurodrip.cli.embedded.BrokerPriority;
import io.neurodrip.cli.embedded.Chore;
import io.neurodrip.cli.embedded.DiskWatch;
import io.neurodrip.cli.embedded.EmbeddedCluster;
import io.neurodrip.cli.embedded.EmbeddedJob;
import io.neurodrip.cli.embedded.FlinkAddress;
import io.neurodrip.cli.embedded.FlinkPaths;
import io.neurodrip.cli.embedded.LabListener;
import io.neurodrip.cli.embedded.RemoteJob;
import io.neurodrip.cli.embedded.RunningJob;
import io.neurodrip.cli.embedded.StateFolder;
import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.cli.options.BrokerOptions;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.DashboardOptions;
import io.neurodrip.cli.options.DeploymentOptions;
import io.neurodrip.cli.options.JobOptions;
import io.neurodrip.cli.options.KafkaOptions;
import io.neurodrip.cli.options.LabelOption;
import io.neurodrip.cli.options.LslOutOptions;
import io.neurodrip.connectors.kafka.BrokerFacts;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.LogEnds;
import io.neurodrip.connectors.records.Recorder;
import io.neurodrip.core.BadInputException;
import io.neurodrip.jobs.Deployment;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.monitoring.web.Dashboard;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "serve", description = "Runs the live service until Ctrl-C.")
public final class ServeCommand extends Subcommand {
  private static final int MAX_USUAL_PARALLELISM = 8;
  private static final Duration FIRST_ANSWER = Duration.ofSeconds(20);

  /** The launcher sets this, with the options under which Java compiles a rehearsal in time. */
  private static final boolean REHEARSES = Boolean.getBoolean("neurodrip.rehearse");

  @Option(
      names = "--state",
      paramLabel = "DIR",
      description = "Keeps the broker's log and the checkpoints here, and resumes from them.")
  @Nullable Path stateFolder;

  @Option(
      names = "--savepoint",
      paramLabel = "DIR",
      description = "Starts from this savepoint, and not from the last checkpoint.")
  @Nullable String savepoint;

  @Option(
      names = "--flink",
      paramLabel = "HOST:PORT",
      description = "The REST port of a running cluster, in place of the embedded one.")
  @Nullable String flink;

  @Option(
      names = "--flink-config",
      paramLabel = "F.yaml",
      description = "Flink's security.ssl settings, for a REST port with TLS.")
  @Nullable Path flinkConfig;

  @Option(names = "--lsl-out", description = "Also offers results as LSL streams.")
  boolean offersLsl;

  @Option(
      names = "--records",
      paramLabel = "DIR",
      description =
          "Keeps a folder here for each take, with its signal, stimuli, results and report.")
  @Nullable Path records;

  @Mixin LslOutOptions lsl;
  @Mixin BrokerOptions broker;
  @Mixin KafkaOptions kafka;
  @Mixin DeploymentOptions deploying;
  @Mixin DashboardOptions page;
  @Mixin LabelOption labels;
  @Mixin JobOptions options;

  @Override
  void run(Console console) throws InterruptedException {
    boolean ownBroker = broker.isEmbedded();
    int cores = Math.min(MAX_USUAL_PARALLELISM, Runtime.getRuntime().availableProcessors());
    Deployment deployment = deploying.deployment(flink != null ? 1 : cores);
    JobSettings settings =
        options.settings(options.dictionary(), true, deploying.silence(), labels.pools());
    if (savepoint != null && ownBroker && stateFolder == null) {
      throw new BadInputException(
          "a savepoint goes on in the topics that it was taken from; name them with --kafka or --state");
    }
    Path saved =
        savepoint == null || (flink != null && stateFolder == null)
            ? null
            : StateFolder.savepoint(Path.of(FlinkPaths.local(savepoint)));
    try (Teardown teardown = new Teardown()) {
      Path folder = stateFolder != null ? stateFolder : teardown.scratchFolder();
      StateFolder state = teardown.start(() -> new StateFolder(folder));
      if (ownBroker || flink == null) {
        state.requireRoom();
      }
      Dashboard dashboard = teardown.start(() -> new Dashboard(page.access()));
      int slots = deployment.parallelism();
      EmbeddedCluster cluster =
          flink != null ? null : teardown.start(() -> new EmbeddedCluster(state.scratch(), slots));
      // After a crash recordings may be waiting, and catching up warms the job as well.
      boolean rehearses = cluster != null && REHEARSES && !state.followsCrash();
      Rehearsal rehearsal = rehearses ? teardown.start(Rehearsal::new) : null;
      LabListener lab = broker.labListener(folder).orElse(null);
      long brokerStart = System.currentTimeMillis();
      KafkaAccess access = kafka.access(broker.start(state.kafka(), lab, teardown), console);
      String clusterId = BrokerFacts.of(access).clusterId();
      state.bind(clusterId, access.prefix(), deployment.delivery());
      access.reviewTopics().forEach(console::notice);
      dashboard.follow(access, false);
      Path shelf = records;
      Clerk clerk =
          teardown.start(
              () ->
                  shelf == null
                      ? Clerk.onDemand(access, console)
                      : new Clerk(shelf, access, true, dashboard::setUnrecorded, console::notice));
      dashboard.show(clerk);
      if (shelf != null) {
        teardown.start(() -> new Recorder(access, clusterId, shelf, clerk));
      }
      if (stateFolder != null) {
        teardown.start(state::startFlushing);
      }
      DiskWatch disk = new DiskWatch(folder, console::notice, dashboard::warn);
      teardown.start(() -> new Chore("disk watch", Duration.ofSeconds(1), disk::look));
      if (offersLsl) {
        teardown.start(() -> lsl.open(access, null)).follow(access, null);
      }
      try (ServiceLog log = new ServiceLog(access, console)) {
        Supplier<StateFolder.Generation> generation = () -> resume(state.next(saved), console);
        RunningJob job =
            flink == null
                ? teardown.start(
                    () ->
                        new EmbeddedJob(
                            Objects.requireNonNull(cluster),
                            generation.get(),
                            ownBroker ? LogEnds.withBrokerStart(access, brokerStart) : access,
                            settings,
                            deployment,
                            stateFolder != null))
                : remote(flink, teardown, access, settings, deployment, generation, console);
        state.announce(job.address());
        if (rehearsal != null) {
          // Only the embedded broker is warmed up with pings.
          if (ownBroker) {
            Rehearsal.ping(access);
          }
          rehearsal.await();
        }
        if (cluster != null && ownBroker) {
          BrokerPriority.lower();
        }
        if (lab != null) {
          lab.instructions(access.prefix()).forEach(console::notice);
          if (stateFolder == null) {
            console.notice("without --state, the password is a new one at each start");
          }
        }
        console.result(
            "ready: Kafka at %s, topics %s*, %s, dashboard at %s\n"
                .formatted(
                    access, access.prefix(), await(job, dashboard, console), dashboard.url()));
        log.follow(teardown, job::requireAlive);
      }
    }
  }

  private StateFolder.Generation resume(StateFolder.Generation generation, Console console) {
    if (generation.restore() != null) {
      console.notice("resuming from " + (savepoint != null ? savepoint : generation.restore()));
    }
    return generation;
  }

  private RemoteJob remote(
      String address,
      Teardown teardown,
      KafkaAccess access,
      JobSettings settings,
      Deployment deployment,
      Supplier<StateFolder.Generation> generation,
      Console console) {
    RemoteJob job =
        teardown.start(
            () -> new RemoteJob(new FlinkAddress(address, flinkConfig), access.prefix()));
    if (job.isRunning() && savepoint != null) {
      throw new BadInputException(
          "the job is already running on %s; end it first with neurodrip savepoint --stop"
              .formatted(address));
    } else if (job.isRunning()) {
      console.notice("the job is already running on " + address + ", and keeps its own settings");
    } else {
      StateFolder.Generation kept = stateFolder == null ? null : generation.get();
      job.submit(access, settings, deployment, kept, savepoint, broker.isEmbedded());
      String outlives = broker.isEmbedded() ? "" : ", and goes on there after Ctrl-C";
      console.notice("the job is on " + address + outlives);
    }
    return job;
  }

  /** Waits for the job to answer a ping, and returns what it codes with. */
  private static String await(RunningJob job, Dashboard dashboard, Console console)
      throws InterruptedException {
    for (long second = 1; ; second++) {
      Optional<String> kernels = dashboard.awaitJob(Duration.ofSeconds(1));
      if (kernels.isPresent()) {
        return kernels.get();
      }
      job.requireAlive();
      if (second == FIRST_ANSWER.toSeconds()) {
        console.notice(
            "the job does not answer yet; it may be catching up, short of slots, or unable to reach Kafka");
      }
    }
  }
}
