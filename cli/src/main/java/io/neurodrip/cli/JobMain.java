package io.neurodrip.cli;

import io.neurodrip.cli.options.ConfigFile;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.Converters;
import io.neurodrip.cli.options.DeploymentOptions;
import io.neurodrip.cli.options.JobOptions;
import io.neurodrip.cli.options.KafkaOptions;
import io.neurodrip.cli.options.LabelOption;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.jobs.Topology;
import java.util.Arrays;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/**
 * The entry of the job jar, for {@code flink run}. It takes the options of {@code serve} that
 * concern the job.
 */
@Command(name = "job", sortOptions = false)
public final class JobMain {
  @Option(names = "--kafka", required = true, paramLabel = "HOST:PORT", description = "The broker.")
  String servers;

  @Mixin ConfigFile config;
  @Mixin KafkaOptions kafka;
  @Mixin DeploymentOptions deployment;
  @Mixin LabelOption labels;
  @Mixin JobOptions options;

  private JobMain() {}

  public static void main(String[] arguments) throws Exception {
    JobMain job = new JobMain();
    CommandLine program = new CommandLine(CommandSpec.create()).addSubcommand(job);
    Converters.register(program);
    Console console = new Console(program);
    Stream<String> all = Stream.concat(Stream.of("job"), Arrays.stream(arguments));
    program.parseArgs(ConfigFile.expand(program, all.toArray(String[]::new), console::notice));
    KafkaAccess access = job.kafka.access(job.servers, console);
    access.createTopics();
    access.reviewTopics().forEach(console::notice);
    Topology.submit(
        access,
        job.options.settings(
            job.options.dictionary(), true, job.deployment.silence(), job.labels.pools()),
        job.deployment::deployment);
  }
}
