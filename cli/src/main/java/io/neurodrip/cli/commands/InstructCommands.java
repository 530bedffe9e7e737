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
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that act on a running recording. */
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
      access.createTopics(Set.of(Topic.CONTROL, Topic.REJECTED));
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

  @Command(
      name = "relearn",
      description = "Learns a running recording's dictionary again, from the coming minutes.")
  public static final class Relearn extends Instruct {
    @Override
    void run(Console console) throws InterruptedException {
      send(new Instruction.Relearn(), console);
    }
  }

  @Command(
      name = "teach",
      description = "Gives a running recording an atom for a waveform of its last 20 s.")
  public static final class Teach extends Instruct {
    @Parameters(arity = "1..*", paramLabel = "NAME", description = "The new atom's name.")
    List<String> words = new ArrayList<>();

    @Option(
        names = "--onset",
        required = true,
        paramLabel = "S",
        description = "The time of one occurrence in the recording.")
    double onset;

    @Override
    void run(Console console) throws InterruptedException {
      send(new Instruction.Teach(String.join(" ", words), onset), console);
    }
  }

  @Command(name = "note", description = "Keeps a note with a running recording.")
  public static final class Note extends Instruct {
    @Parameters(arity = "1..*", paramLabel = "TEXT", description = "Such as: clamp on")
    List<String> words = new ArrayList<>();

    @Option(
        names = "--onset",
        paramLabel = "S",
        description = "Its time in the recording. Default: now.")
    @Nullable Double onset;

    @Override
    void run(Console console) throws InterruptedException {
      double time = onset == null ? Double.NaN : onset;
      send(new Instruction.Note(String.join(" ", words), time), console);
    }
  }
}
