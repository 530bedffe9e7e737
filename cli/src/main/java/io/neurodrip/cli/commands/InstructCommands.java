package io.neurodrip.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.cli.options.Console;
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
import org.apiguardian.api.API;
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

    /** The job obeys with the next samples, or after 5 s with none. */
    private static final Duration CONFIRMATION = Duration.ofSeconds(8);

    @Mixin RecordingAddress recording;

    void send(Instruction instruction, Console console) throws InterruptedException {
      boolean isConfirmed =
          instruction instanceof Instruction.Rule
              || instruction instanceof Instruction.Switch
              || instruction instanceof Instruction.Retake;
      String id = recording.id;
      KafkaAccess access = recording.access(console);
      Set<Topic> answers =
          isConfirmed ? Set.of(Topic.REJECTED, Topic.STATUS) : Set.of(Topic.REJECTED);
      access.createTopics(Set.of(Topic.CONTROL, Topic.REJECTED));
      try (ResultReader reader = new ResultReader(access, answers);
          Controls controls = new Controls(access)) {
        reader.skipToEnd();
        controls.send(id, instruction.encode());
        for (long end = System.nanoTime() + (isConfirmed ? CONFIRMATION : PATIENCE).toNanos();
            System.nanoTime() - end < 0; ) {
          for (ResultReader.Result result : reader.poll(Duration.ofMillis(100))) {
            JsonNode json = result.json();
            if (result.recording().equals(id)
                && json.path("topic").asText().equals(access.name(Topic.CONTROL))) {
              throw new BadInputException(json.path("reason").asText());
            } else if (result.recording().equals(id) && json.has("confirms")) {
              console.result(
                  "Sent to " + Terminal.safe(id + ": " + json.path("message").asText()) + "\n");
              return;
            }
          }
        }
      }
      console.result(
          "Sent to "
              + Terminal.safe(id)
              + (isConfirmed ? ", but the job has not confirmed it yet\n" : "\n"));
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
    @Option(
        names = "--of",
        paramLabel = "LABEL",
        description = "Only that of this label's response.")
    String label = "";

    @Override
    void run(Console console) throws InterruptedException {
      send(new Instruction.Retake(0, label), console);
    }
  }

  @API(status = API.Status.INTERNAL)
  @Command(
      name = "rule",
      description = "Changes an alert's limit or priority for a running recording.")
  public static final class Rule extends Instruct {
    @Parameters(
        paramLabel = "RULE=VALUE",
        description = "Such as suppression.ratio=0.2, attenuation.priority=low or rate-change=off.")
    String change = "";

    @Override
    void run(Console console) throws InterruptedException {
      String[] parts = change.split("=", 2);
      send(new Instruction.Rule(parts[0], parts.length > 1 ? parts[1] : ""), console);
    }
  }

  @API(status = API.Status.INTERNAL)
  @Command(
      name = "switch",
      description = "Switches a running recording's channel or label off or on.")
  public static final class Switch extends Instruct {
    @Parameters(index = "0", paramLabel = "off|on", description = "What it is to be.")
    String state = "";

    @Parameters(index = "1", paramLabel = "channel|label", description = "What it is.")
    String kind = "";

    @Parameters(index = "2", paramLabel = "NAME", description = "Its name.")
    String name = "";

    @Override
    void run(Console console) throws InterruptedException {
      if (!(state + " " + kind).matches("(on|off) (channel|label)")) {
        throw new BadInputException(
            "say off or on, channel or label, and its name, as in: switch off channel T7");
      }
      boolean isChannel = kind.equals("channel");
      send(
          new Instruction.Switch(isChannel ? name : "", isChannel ? "" : name, state.equals("on")),
          console);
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
