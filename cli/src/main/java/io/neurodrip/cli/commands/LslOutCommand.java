package io.neurodrip.cli.commands;

import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.KafkaOptions;
import io.neurodrip.cli.options.LslOutOptions;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.lsl.ResultStreams;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "lsl-out",
    description =
        "Offers decisions, selections, alerts and activations as LSL streams, until Ctrl-C.")
public final class LslOutCommand extends Subcommand {
  @Option(names = "--kafka", required = true, paramLabel = "HOST:PORT", description = "The broker.")
  String servers;

  @Option(
      names = "--recording",
      paramLabel = "ID",
      description = "Only this recording's. Default: those of all.")
  @Nullable String id;

  @Mixin LslOutOptions lsl;
  @Mixin KafkaOptions kafka;

  @Override
  void run(Console console) throws InterruptedException {
    KafkaAccess access = kafka.access(servers, console);
    try (Teardown teardown = new Teardown()) {
      ResultStreams streams = teardown.start(() -> lsl.open(access, id));
      access.createTopics(
          Set.of(
              Topic.DECISIONS, Topic.SELECTIONS, Topic.ALERTS, Topic.ACTIVATIONS, Topic.PREVIEWS));
      streams.follow(access, id);
      console.result(
          "ready: LSL streams %sdecisions, -selections, -alerts and -activations\n"
              .formatted(ResultStreams.PREFIX));
      Thread.currentThread().join();
    }
  }
}
