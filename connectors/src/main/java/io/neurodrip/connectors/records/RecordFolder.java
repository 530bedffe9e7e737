package io.neurodrip.connectors.records;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.FileNames;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.wire.RecordManifest;
import io.neurodrip.connectors.wire.SampleMessage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The record of one take. What the topics said is in {@code record.json}, the signal and the
 * journal; notes that were added afterwards are in a file of their own. All other files are made
 * from those.
 *
 * @param start null if the topics no longer held the take's samples
 */
@API(status = API.Status.INTERNAL)
public record RecordFolder(
    Path path, String recording, long take, SampleMessage.@Nullable Start start) {

  /** The name of a take's folder among others: its id, and when the broker took its start. */
  public static String name(String recording, long take) {
    return FileNames.plain(recording)
        + "_"
        + DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH-mm-ss.SSS'Z'", Locale.ROOT)
            .format(Instant.ofEpochMilli(take).atOffset(ZoneOffset.UTC));
  }

  /** The name of a record's folder, however the path to it is written. */
  public static String nameOf(Path folder) {
    return String.valueOf(folder.toAbsolutePath().normalize().getFileName());
  }

  public static boolean isOne(Path folder) {
    return Files.isRegularFile(folder.resolve(RecordManifest.FILE));
  }

  public static RecordFolder open(Path folder) {
    RecordManifest manifest = RecordManifest.read(folder.resolve(RecordManifest.FILE));
    return new RecordFolder(folder, manifest.recording(), manifest.take(), manifest.start());
  }

  /** The records in a folder, or that folder if it is one. */
  public static List<Path> under(Path folder) {
    if (isOne(folder) || !Files.isDirectory(folder)) {
      return isOne(folder) ? List.of(folder) : List.of();
    }
    return FileErrors.attempt(
        "read",
        folder,
        () -> {
          try (Stream<Path> all = Files.list(folder)) {
            return all.filter(RecordFolder::isOne).sorted().toList();
          }
        });
  }

  /** Writes its manifest, and the header of its signal. */
  RecordFolder create() {
    if (start != null) {
      signal().orElseThrow().describe(start.began());
    }
    OutputFile.write(
        path.resolve(RecordManifest.FILE), new RecordManifest(recording, take, start).encode());
    return this;
  }

  public Optional<SignalFile> signal() {
    return Optional.ofNullable(start).map(known -> new SignalFile(path, known.layout()));
  }

  /** The take's results as they came. */
  public Journal results() {
    return new Journal(path.resolve("journal.jsonl"));
  }

  public Journal laterNotes() {
    return new Journal(path.resolve("notes.jsonl"));
  }

  /** A number that grows with all that the other files are made from. */
  public long size() {
    return results().size() + laterNotes().size() + signal().map(SignalFile::samples).orElse(0L);
  }
}
