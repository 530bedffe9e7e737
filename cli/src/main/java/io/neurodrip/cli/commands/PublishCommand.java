package io.neurodrip.cli.commands;

import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.KafkaOptions;
import io.neurodrip.cli.options.RuleOptions;
import io.neurodrip.connectors.kafka.Controls;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DecoderFile;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.numpy.ModelFile;
import io.neurodrip.connectors.numpy.NpzReader;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.decoding.DecoderModel;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.monitoring.text.StatusText;
import io.neurodrip.monitoring.text.Terminal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "publish",
    description = "Hands a dictionary or a decoder to the running job, with no restart.")
public final class PublishCommand extends Subcommand {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** After the job has the dictionary, running recordings answer within this time. */
  private static final Duration ANSWERS = Duration.ofMillis(1500);

  @Parameters(paramLabel = "F.npz", description = "The dictionary or decoder.")
  Path file;

  @Option(names = "--kafka", required = true, paramLabel = "HOST:PORT", description = "The broker.")
  String servers;

  @Option(
      names = "--recording",
      paramLabel = "ID",
      description = "The recording that is to use it. Default: all, now and later.")
  @Nullable String id;

  @Option(
      names = "--at",
      paramLabel = "S",
      description = "The time in the recording at which it takes over. Default: at once.")
  @Nullable Double at;

  @Option(names = "--sample", paramLabel = "N", description = "The same, as a sample.")
  @Nullable Long sample;

  @Mixin RuleOptions rules;
  @Mixin KafkaOptions kafka;

  @Override
  void run(Console console) throws InterruptedException {
    if (at != null && sample != null) {
      throw new BadInputException("give --at or --sample, not both");
    }
    byte[] archive = NpzReader.bytesOf(file);
    boolean decodes = DecoderFile.isOne(archive, file.toString());
    String made;
    if (decodes) {
      DecoderModel model = rules.read(file);
      made = model.scorer().id();
      archive = ModelFile.encode(model);
    } else {
      Dictionary dictionary = DictionaryFile.decode(archive, file.toString());
      made = dictionary.id();
      archive = DictionaryFile.encode(dictionary);
    }
    Publication publication = new Publication(archive, sample, at);
    KafkaAccess access = kafka.access(servers, console);
    access.createTopics(Set.of(Topic.CONTROL, Topic.STATUS));
    try (ResultReader reader = new ResultReader(access, Set.of(Topic.STATUS));
        Controls controls = new Controls(access)) {
      reader.skipToEnd();
      controls.send(id, publication.encode());
      boolean taken = listen(reader, made, console);
      String what = (decodes ? "decoder " : "dictionary ") + made;
      String whom = id == null ? "all recordings" : Terminal.safe(id) + ", now or when it starts";
      console.result(
          "Published " + what + " for " + whom + (taken ? "\n" : "; no job has taken it yet\n"));
    }
  }

  /** Passes on what recordings say of the dictionary; returns whether the job has it. */
  private boolean listen(ResultReader reader, String dictionary, Console console) {
    boolean taken = false;
    for (long until = System.nanoTime() + PATIENCE.toNanos(); System.nanoTime() < until; ) {
      for (ResultReader.Result result : reader.poll(Duration.ofMillis(100))) {
        Status status =
            result.json().path("dictionary").asText().equals(dictionary)
                ? Status.from(result.json()).orElse(null)
                : null;
        if (status instanceof Status.Published) {
          taken = true;
          until = System.nanoTime() + ANSWERS.toNanos();
        } else if (status instanceof Status.Refused refused && result.recording().equals(id)) {
          throw new BadInputException(refused.message());
        } else if (status != null) {
          console.notice(result.recording() + ": " + StatusText.of(status));
        }
      }
    }
    return taken;
  }
}
