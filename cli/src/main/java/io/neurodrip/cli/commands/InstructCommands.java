package io.neurodrip.cli.commands;

import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.KafkaOptions;
import io.neurodrip.connectors.kafka.Controls;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.core.BadInputException;
import io.neurodrip.monitoring.text.Terminal;
import java.time.Duration;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The commands that act on a running recording's alerts. */
public final class InstructCommands {
  private InstructCommands() {}

  private abstract static class Instruct extends Subcommand {
    private static final Duration PATIENCE = Duration.ofMillis(1500);

    @Option(
        names = "--kafka",
        required = true,
        paramLabel = "HOST:PORT",
        description = "The broker.")
    String servers;

    @Option(
        names = "--recording",
        required = true,
        paramLabel = "ID",
        description = "The recording.")
    String id;

    @Mixin KafkaOptions kafka;

    void send(Instruction instruction, Console console) throws InterruptedException {
      KafkaAccess access = kafka.access(servers, console);
      access.createTopics();
      try (ResultReader reader = new ResultReader(access, Set.of(Topic.REJECTED));
          Controls controls = new Controls(access)) {
        reader.skipToEnd();
        controls.send(id, instruction.encode());
        for (ResultReader.Result result : reader.poll(PATIENCE)) {
          if (result.recording().equals(id)
              && result.json().path("topic").asText().equals(access.name(Topic.CONTROL))) {
            throw new BadInputException(result.json().path("reason").asText());
          }
        }
      }
      console.result("Sent to " + Terminal.safe(id) + "\n");
    }
  }

  @Command(name = "acknowledge", description = "Acknowledges a running recording's alerts.")
  public static final class Acknowledge extends Instruct {
    @Option(
        names = "--alert",
        paramLabel = "KEY",
        description = "One alert's key, or a kind. Default: all.")
    String alert = "";

    @Override
    void run(Console console) throws InterruptedException {
      send(new Instruction.Acknowledge(alert), console);
    }
  }

  @Command(
      name = "baseline",
      description = "Takes a running recording's baseline again, from now on.")
  public static final class Retake extends Instruct {
    @Override
    void run(Console console) throws InterruptedException {
      send(new Instruction.Retake(0), console);
    }
  }
}
