package io.neurodrip.cli.commands;

import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.KafkaOptions;
import io.neurodrip.connectors.kafka.KafkaAccess;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that name one recording on a running broker. */
final class RecordingAddress {
  @Option(names = "--kafka", required = true, paramLabel = "HOST:PORT", description = "The broker.")
  String servers;

  @Option(names = "--recording", required = true, paramLabel = "ID", description = "The recording.")
  String id;

  @Mixin KafkaOptions kafka;

  KafkaAccess access(Console console) {
    return kafka.access(servers, console);
  }
}
