package io.neurodrip.cli.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.cli.embedded.ServiceException;
import io.neurodrip.cli.options.Console;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.AtomNames;
import io.neurodrip.core.pointprocess.Intensities;
import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.monitoring.text.StatusText;
import java.io.Closeable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gathers what the job says of one recording, and writes the files of {@code run}. */
final class RunResults implements Closeable {
  static final Set<Topic> TOPICS =
      Set.of(
          Topic.ACTIVATIONS,
          Topic.MASKS,
          Topic.INTENSITIES,
          Topic.STATUS,
          Topic.DICTIONARIES,
          Topic.REJECTED);

  private final Path folder;
  private final Console console;
  private final double duration;
  private final CodedFiles coded;
  private final OutputFile intensities;
  private final List<Activation> activations = new ArrayList<>();
  private long windows;
  private Status.@Nullable Finished finished;

  private @Nullable Dictionary dictionary;

  /** With no dictionary, the job's own is waited for. */
  RunResults(Path folder, Console console, double duration, @Nullable Dictionary dictionary) {
    this.dictionary = dictionary;
    this.folder = folder;
    this.console = console;
    this.duration = duration;
    coded = new CodedFiles(folder);
    intensities = new OutputFile(folder.resolve("intensities.jsonl"));
  }

  void add(ResultReader.Result result) {
    ObjectNode json = result.json();
    switch (result.topic()) {
      case ACTIVATIONS -> {
        Activation activation = Results.activation(json);
        coded.add(activation);
        activations.add(activation);
      }
      case MASKS -> coded.masks.add(Results.mask(json));
      case INTENSITIES -> {
        intensities.line(json.toString());
        windows++;
        console.progress("running", json.path("end").asDouble() / duration);
      }
      case DICTIONARIES -> {
        if (dictionary == null && !json.hasNonNull("npz")) {
          throw new BadInputException(
              "the learned dictionary is too large for Kafka; learn it first with neurodrip learn");
        }
        dictionary =
            dictionary != null
                ? dictionary
                : DictionaryFile.decode(Publication.archiveOf(json), "the learned dictionary");
      }
      case STATUS -> Status.from(json).ifPresent(this::note);
      default -> console.notice("the job rejected a record: " + json.path("reason").asText());
    }
  }

  private void note(Status status) {
    if (status instanceof Status.Finished last) {
      finished = last;
    } else if (status instanceof Status.Failed failed) {
      throw failed.fault()
          ? new ServiceException(failed.message())
          : new BadInputException(failed.message());
    } else if (status instanceof Status.Calibrating calibrating) {
      console.progress(StatusText.of(status), calibrating.progress());
    } else {
      console.notice(StatusText.of(status));
    }
  }

  boolean isComplete() {
    return finished != null
        && dictionary != null
        && coded.activations >= finished.activations()
        && coded.masks.size() >= finished.masks()
        && windows >= finished.intensities();
  }

  /** Fits the whole recording, and puts every file in its place. */
  Intensities commit(String recording, Stimuli stimuli, Support support) {
    Dictionary used = Objects.requireNonNull(dictionary);
    Intensities summary =
        new IntensityFit(
                new ObservedTime(0, Seconds.rounded(duration), coded.masks), stimuli.all(), support)
            .fit(activations, AtomNames.legend(used));
    coded.commit();
    intensities.commit();
    DictionaryFile.write(folder.resolve("dictionary.npz"), used);
    OutputFile.write(
        folder.resolve("summary.json"),
        (Results.identified(recording + "/summary/0", recording, Results.of(summary))
                    .toPrettyString()
                + "\n")
            .getBytes(UTF_8));
    return summary;
  }

  @Override
  public void close() {
    coded.close();
    intensities.close();
  }
}
