package io.neurodrip.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.MergedReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.state.StateWriter;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apiguardian.api.API;

/**
 * Keeps a record of every take in a folder, from the topics alone. It saves how far it has come
 * every few seconds. After a crash or a full disk it goes on from there, and what it then writes
 * twice does no harm.
 */
@API(status = API.Status.INTERNAL)
public final class Recorder implements AutoCloseable {
  /** Few, large reads and writes cost the job least. */
  private static final Duration PAUSE = Duration.ofMillis(500);

  private static final Duration SAVING = Duration.ofSeconds(5);
  private static final Duration LAST_WORDS = Duration.ofSeconds(10);

  /** Hears of the recorder's work, on its thread. */
  public interface Listener {
    void written(RecordFolder folder, boolean hasFinished);

    /** Why nothing is being written; empty once all is again. */
    void trouble(String trouble);
  }

  private final KafkaAccess kafka;
  private final String topics;
  private final Path folder;
  private final Listener listener;
  private final FileChannel lock;
  private final CountDownLatch closing = new CountDownLatch(1);
  private final Thread thread = new Thread(this::work, "neurodrip-recorder");

  public Recorder(KafkaAccess kafka, String clusterId, Path folder, Listener listener) {
    this.kafka = kafka;
    this.folder = folder;
    this.listener = listener;
    topics = clusterId + " " + kafka.prefix();
    lock =
        FileErrors.attempt(
            "write",
            folder,
            () ->
                FileChannel.open(
                    Files.createDirectories(folder).resolve(".lock"),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE));
    if (FileErrors.attempt("write", folder, () -> lock.tryLock() == null)) {
      FileErrors.close(folder, lock);
      throw new BadInputException(
          "another service keeps its records in "
              + folder
              + "; choose another folder with --records");
    }
    thread.setDaemon(true);
    thread.start();
  }

  /**
   * Writes one take's record from what the topics hold now. The folder must be new, empty or that
   * take's.
   */
  public static RecordFolder export(KafkaAccess kafka, String recording, long take, Path target) {
    String[] held = target.toFile().list();
    RecordFolder old = RecordFolder.isOne(target) ? RecordFolder.open(target) : null;
    if (old == null
        ? held != null && held.length > 0
        : !(old.recording().equals(recording) && old.take() == take)) {
      throw new BadInputException(
          target + " holds other files, which would be lost; choose a new folder");
    }
    TakeSorter sorter =
        new TakeSorter((id, number) -> Optional.of(target).filter(path -> number == take));
    byte[] key = recording.getBytes(UTF_8);
    try (MergedReader reader = new MergedReader(kafka, TakeSorter.TOPICS)) {
      long[] unwritten = {0};
      reader.skipTo(Math.max(0, take - PAUSE.toMillis()));
      reader.readToEnd(
          (topic, record) -> {
            if (Arrays.equals(key, record.key())
                && (topic != Topic.SAMPLES || record.timestamp() >= take - 1)) {
              sorter.add(topic, record);
              unwritten[0] += record.serializedValueSize();
            }
            if (unwritten[0] > KafkaAccess.MAX_RECORD_BYTES) {
              sorter.flush(false, (folder, hasFinished) -> {});
              unwritten[0] = 0;
            }
          });
    }
    sorter.flush(true, (folder, hasFinished) -> {});
    if (!RecordFolder.isOne(target)) {
      throw new BadInputException("the topics hold nothing of take " + take + " of " + recording);
    }
    return RecordFolder.open(target);
  }

  private void work() {
    do {
      try (MergedReader reader = new MergedReader(kafka, TakeSorter.TOPICS)) {
        follow(reader);
      } catch (RuntimeException e) {
        listener.trouble(
            "the records are not being kept: "
                + e.getMessage()
                + ". They catch up once that is mended, as far as the broker still has them");
      }
    } while (!closesWithin(SAVING));
  }

  private boolean closesWithin(Duration time) {
    try {
      return closing.await(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      return true;
    }
  }

  private void follow(MergedReader reader) {
    TakeSorter sorter =
        new TakeSorter(
            (recording, take) -> Optional.of(folder.resolve(RecordFolder.name(recording, take))));
    Map<String, Long> saved = restore(sorter);
    reader.seek(saved);
    long savedAt = System.nanoTime();
    for (boolean isLast = false; !isLast; ) {
      isLast = closesWithin(reader.poll(sorter::add) ? PAUSE : Duration.ZERO);
      if (isLast) {
        var unused = reader.poll(sorter::add);
      }
      boolean saves = isLast || System.nanoTime() - savedAt > SAVING.toNanos();
      sorter.flush(saves, listener::written);
      if (saves) {
        save(sorter, reader.positions());
        savedAt = System.nanoTime();
        listener.trouble("");
      }
    }
  }

  private Path progress() {
    return folder.resolve(".progress");
  }

  private void save(TakeSorter sorter, Map<String, Long> positions) {
    StateWriter state = new StateWriter();
    sorter.transfer(state);
    ObjectNode json =
        Json.object()
            .put("topics", topics)
            .put("version", state.version())
            .put("takes", Base64.getEncoder().encodeToString(state.toBytes()));
    positions.forEach(json.putObject("positions")::put);
    OutputFile.write(progress(), Json.bytes(json));
  }

  private record Progress(String topics, int version, String takes, Map<String, Long> positions) {}

  /** With no progress that is of these topics and can be read, they are read from their start. */
  private Map<String, Long> restore(TakeSorter sorter) {
    try {
      Progress saved = Binding.read(Json.parse(Files.readAllBytes(progress())), Progress.class);
      if (saved.topics.equals(topics) && saved.version <= StateTransfer.VERSION) {
        sorter.transfer(new StateReader(Base64.getDecoder().decode(saved.takes), saved.version));
        return saved.positions;
      }
    } catch (IOException | BadInputException e) {
      // There is none yet, or a power cut has torn it.
    }
    return Map.of();
  }

  /** Lets it write what has come. */
  @Override
  public void close() {
    closing.countDown();
    try {
      thread.join(LAST_WORDS.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    FileErrors.close(folder, lock);
  }
}
