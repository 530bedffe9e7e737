package io.neurodrip.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.cli.embedded.ServiceException;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.KafkaOptions;
import io.neurodrip.connectors.kafka.Controls;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.TrainingOrder;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.decoding.DecoderRecipe;
import io.neurodrip.monitoring.text.ModelText;
import io.neurodrip.monitoring.text.Terminal;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The part of {@code train} that has the running job train, and follows it. */
final class StreamTraining {
  private static final Duration POLL = Duration.ofMillis(200);

  /** The job obeys with the next samples, or after 5 s without any. */
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private static final Duration QUIET = Duration.ofSeconds(2);

  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      description = "With no FILE: the broker of the job that is to train.")
  @Nullable String servers;

  @Option(
      names = "--recording",
      paramLabel = "ID",
      description = "The running recording to train on.")
  @Nullable String id;

  @Option(
      names = "--after",
      paramLabel = "N",
      description = "The decoder takes over after so many trials. Default: at --finish.")
  int trials;

  @Option(
      names = "--finish",
      description = "Lets the decoder of the trials so far take over; if one has, only saves it.")
  boolean finish;

  @Mixin KafkaOptions kafka;

  void run(Supplier<DecoderRecipe> recipe, Consumer<byte[]> save, Console console)
      throws InterruptedException {
    if (servers == null || id == null) {
      throw new BadInputException(
          "give the recordings to train on, or a running one with --kafka HOST:PORT and --recording ID");
    }
    Instruction instruction =
        finish
            ? new Instruction.FinishTraining()
            : new Instruction.Train(new TrainingOrder(recipe.get(), trials));
    KafkaAccess access = kafka.access(servers, console);
    access.createTopics(Set.of(Topic.CONTROL, Topic.TRAINING, Topic.REJECTED));
    try (ResultReader reader = new ResultReader(access, Set.of(Topic.TRAINING, Topic.REJECTED));
        Controls controls = new Controls(access)) {
      reader.skipToEnd();
      JsonNode done = finish ? finished(access) : null;
      if (done == null) {
        controls.send(id, instruction.encode());
        done = follow(reader, access, console);
      }
      if (!done.hasNonNull("npz")) {
        throw new BadInputException(
            "the decoder has taken over, but is too large to be saved through Kafka; train it on a file");
      }
      save.accept(Publication.archiveOf(done));
      console.result(Terminal.safe(ModelText.ofTraining(done)) + "\n");
    }
  }

  /** The last record of the recording's newest training, if that training is done. */
  private @Nullable JsonNode finished(KafkaAccess access) {
    AtomicReference<JsonNode> last = new AtomicReference<>(Json.object());
    try (ResultReader reader = new ResultReader(access, Set.of(Topic.TRAINING))) {
      reader.readToEnd(
          result -> {
            if (result.recording().equals(id) && result.json().has("from")) {
              last.set(result.json());
            }
          });
    }
    JsonNode record = Objects.requireNonNull(last.get());
    return record.path("state").asText().equals("done") ? record : null;
  }

  private JsonNode follow(ResultReader reader, KafkaAccess access, Console console) {
    long giveUp = System.nanoTime() + PATIENCE.toNanos();
    long quietUntil = System.nanoTime();
    boolean isHeard = false;

    while (isHeard || System.nanoTime() < giveUp) {
      for (ResultReader.Result result : reader.poll(POLL)) {
        JsonNode json = result.json();
        String state = json.path("state").asText();
        // A training that this one replaces fails first.
        if (!result.recording().equals(id) || (state.equals("failed") && !isHeard && !finish)) {
          continue;
        }
        if (result.topic() == Topic.REJECTED) {
          if (!isHeard && json.path("topic").asText().equals(access.name(Topic.CONTROL))) {
            throw new BadInputException(json.path("reason").asText());
          }
        } else if (state.equals("done")) {
          return json;
        } else if (state.equals("failed")
            || (state.equals("refused") && !isHeard)
            || (finish && state.equals("collecting") && !json.path("message").asText().isEmpty())) {
          throw new BadInputException(
              json.path("message").asText()
                  + (state.equals("collecting") ? "; the training goes on" : ""));
        } else {
          isHeard = true;

          if (System.nanoTime() >= quietUntil) {
            quietUntil = System.nanoTime() + QUIET.toNanos();
            console.notice(ModelText.ofTraining(json));
          }
        }
      }
    }
    throw new ServiceException(
        "no job has answered within %s s; check --prefix, and that neurodrip serve is running"
            .formatted(PATIENCE.toSeconds()));
  }
}
