package io.neurodrip.cli.commands;

import io.neurodrip.cli.embedded.FlinkAddress;
import io.neurodrip.cli.embedded.FlinkPaths;
import io.neurodrip.cli.embedded.RemoteJob;
import io.neurodrip.cli.embedded.StateFolder;
import io.neurodrip.cli.options.Console;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.core.BadInputException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "savepoint", description = "Saves the running job's state, and prints where.")
public final class SavepointCommand extends Subcommand {
  @Option(names = "--state", paramLabel = "DIR", description = "The folder of the service.")
  @Nullable Path state;

  @Option(names = "--flink", paramLabel = "HOST:PORT", description = "Or the job's cluster.")
  @Nullable String flink;

  @Option(
      names = "--flink-config",
      paramLabel = "F.yaml",
      description = "Flink's security.ssl settings, for a REST port with TLS.")
  @Nullable Path flinkConfig;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "A folder or URI that the cluster can write to.")
  String out;

  @Option(
      names = "--stop",
      description = "Also ends the job, so that nothing follows the savepoint.")
  boolean stop;

  @Option(
      names = "--prefix",
      paramLabel = "TEXT",
      description = "Prefix of the job's topics. Default: ${DEFAULT-VALUE}")
  String prefix = KafkaAccess.DEFAULT_PREFIX;

  @Override
  void run(Console console) {
    String address = flink != null ? flink : state != null ? StateFolder.flinkOf(state) : null;
    if (address == null) {
      throw new BadInputException(
          "name the service with --state DIR, or its cluster with --flink HOST:PORT");
    }
    try (RemoteJob job = new RemoteJob(new FlinkAddress(address, flinkConfig), prefix)) {
      console.result(FlinkPaths.local(job.savepoint(FlinkPaths.ofTyped(out), stop)) + "\n");
    }
  }
}
