package io.neurodrip.connectors.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.TakeSetup;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.BlockOrder;
import io.neurodrip.core.recording.DeviceCounter;
import io.neurodrip.core.recording.InputChecks;
import io.neurodrip.core.state.StateTransfer;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the records of the topics into their takes' folders. It follows starts, ends and sample
 * counters as the job does, so that a folder's signal is the one that its results are of.
 */
final class TakeSorter {
  /** The samples come first, and then all that a record keeps. */
  static final List<Topic> TOPICS =
      Arrays.stream(Topic.values())
          .filter(
              topic ->
                  !Set.of(
                          Topic.STIMULI,
                          Topic.CONTROL,
                          Topic.PROVISIONAL,
                          Topic.METERS,
                          Topic.REJECTED)
                      .contains(topic))
          .toList();

  /**
   * How the job begins every result. Reading no more of it spares parsing those that are not kept.
   */
  private static final Pattern HEAD =
      Pattern.compile("\\{\"id\":\"(?:[^\"\\\\]|\\\\.)*/(\\d{1,18})/([\\w-]+)/\\d+\",");

  /** Where a take's record goes; nowhere for one that is not wanted. */
  interface Places {
    Optional<Path> of(String recording, long take);
  }

  /** The newest take of an id. */
  private final class Take {
    final String recording;
    final long number;
    final SampleMessage.@Nullable Start start;
    final BlockOrder order;
    final DeviceCounter counter;
    boolean hasEnded;

    Take(String recording, long number, SampleMessage.@Nullable Start start) {
      this.recording = recording;
      this.number = number;
      this.start = start;
      double sfreq = start == null ? 1 : start.layout().sfreq();
      order = new BlockOrder(sfreq);
      counter =
          new DeviceCounter(
              sfreq,
              order,
              block -> draft(recording, number).ifPresent(draft -> draft.blocks.add(block)),
              notice -> {});
    }

    void end() {
      counter.finish();
      hasEnded = true;
    }
  }

  /** What has yet to be written to a folder. */
  private static final class Draft {
    final List<Block> blocks = new ArrayList<>();
    final ByteArrayOutputStream lines = new ByteArrayOutputStream();
    RecordFolder folder;
    boolean hasFinished;

    Draft(RecordFolder folder) {
      this.folder = folder;
    }
  }

  private record Key(String recording, long take) {}

  private final Places places;
  private final Map<String, Take> takes = new TreeMap<>();
  private final Map<Key, Optional<Draft>> drafts = new HashMap<>();

  TakeSorter(Places places) {
    this.places = places;
  }

  private Optional<Draft> draft(String recording, long take) {
    return drafts.computeIfAbsent(
        new Key(recording, take),
        key ->
            places
                .of(recording, take)
                .map(
                    path ->
                        new Draft(
                            RecordFolder.isOne(path)
                                ? RecordFolder.open(path)
                                : new RecordFolder(path, recording, take, null).create())));
  }

  void add(Topic topic, ConsumerRecord<byte[], byte[]> record) {
    if (record.key() != null
        && record.value() != null
        && record.key().length > 0
        && record.key().length <= RecordingPublisher.MAX_ID_BYTES) {
      String recording = new String(record.key(), UTF_8);
      if (topic == Topic.SAMPLES) {
        addSamples(recording, record);
      } else {
        addResult(recording, topic, record);
      }
    }
  }

  private void addSamples(String recording, ConsumerRecord<byte[], byte[]> record) {
    Take take = takes.get(recording);
    SampleMessage.Start running = take == null || take.hasEnded ? null : take.start;
    // A folder that cannot be opened must not pass for a bad record.
    Optional.ofNullable(take).ifPresent(known -> draft(recording, known.number));
    SampleMessage message;
    try {
      message = SampleMessage.decode(record.value());
      if (message instanceof SampleMessage.Samples samples
          && take != null
          && running != null
          && samples.block().samples() > 0) {
        InputChecks.check(samples.block(), recording, running.layout());
        take.counter.offer(samples.block());
      }
    } catch (BadInputException e) {
      // The job rejects it too, and says why.
      return;
    }
    if (message instanceof SampleMessage.Start start && !start.equals(running)) {
      // A take whose first start the topic has forgotten goes on at a repeat of it.
      boolean goesOn = take != null && take.start == null && !take.hasEnded;
      begin(
          recording,
          take == null
              ? record.timestamp()
              : goesOn ? take.number : Math.max(record.timestamp(), take.number + 1),
          start);
    } else if (message instanceof SampleMessage.End && take != null) {
      take.end();
    }
  }

  private void begin(String recording, long number, SampleMessage.@Nullable Start start) {
    Optional.ofNullable(takes.put(recording, new Take(recording, number, start)))
        .ifPresent(Take::end);
    draft(recording, number)
        .filter(draft -> start != null && draft.folder.start() == null)
        .ifPresent(
            draft ->
                draft.folder =
                    new RecordFolder(draft.folder.path(), recording, number, start).create());
  }

  private void addResult(String recording, Topic topic, ConsumerRecord<byte[], byte[]> record) {
    Matcher head =
        HEAD.matcher(
            new String(
                record.value(),
                0,
                Math.min(record.value().length, record.key().length * 6 + 100),
                ISO_8859_1));
    // The traces can be made again from the signal.
    if (!head.lookingAt() || head.group(2).equals(Topic.PREVIEWS.label())) {
      return;
    }
    long number = Long.parseLong(head.group(1));
    Optional<Draft> draft = draft(recording, number);
    draft.ifPresent(
        one -> one.lines.writeBytes(Journal.line(topic, record.timestamp(), record.value())));
    String state = topic == Topic.STATUS ? state(record.value()) : "";
    Take take = takes.get(recording);
    if (state.equals("finished")) {
      draft.ifPresent(one -> one.hasFinished = true);
      Optional.ofNullable(take).filter(own -> own.number == number).ifPresent(Take::end);
    } else if (state.equals(TakeSetup.STATE)
        && (take == null || take.number < number)
        && draft.filter(one -> one.folder.start() == null).isPresent()) {
      // A job that has lost its state begins a new take at a repeat of the running one's start.
      begin(recording, number, take == null || take.hasEnded ? null : take.start);
    }
  }

  private static String state(byte[] status) {
    try {
      return Json.parse(status).path("state").asText();
    } catch (BadInputException e) {
      return "";
    }
  }

  /**
   * Writes what has been sorted.
   *
   * @param last whether it must be on the disk when this returns
   * @param written hears of each folder then, and whether the job has finished its take
   */
  void flush(boolean last, BiConsumer<RecordFolder, Boolean> written) {
    for (Draft draft : drafts.values().stream().flatMap(Optional::stream).toList()) {
      if (last || !draft.blocks.isEmpty()) {
        draft.folder.signal().ifPresent(signal -> signal.write(draft.blocks, last));
      }
      if (last || draft.lines.size() > 0) {
        draft.folder.results().append(draft.lines.toByteArray(), last);
      }
      draft.blocks.clear();
      draft.lines.reset();
      if (last || draft.hasFinished) {
        written.accept(draft.folder, draft.hasFinished);
      }
    }
    if (last) {
      drafts.clear();
      takes.values().removeIf(take -> take.hasEnded);
    }
  }

  /** Saves or restores the takes that run, after all has been flushed. */
  void transfer(StateTransfer state) {
    List<Take> running = new ArrayList<>(takes.values());
    state.items(
        running,
        () -> new Take("", 0, null),
        old -> {
          String recording = state.text(old.recording);
          long number = state.integer(old.number);
          byte[] start = state.bytes(old.start == null ? new byte[0] : old.start.encode());
          Take take =
              !old.recording.isEmpty()
                  ? old
                  : new Take(
                      recording,
                      number,
                      start.length == 0 ? null : (SampleMessage.Start) SampleMessage.decode(start));
          take.order.transfer(state);
          take.counter.transfer(state);
          return take;
        });
    running.forEach(take -> takes.put(take.recording, take));
  }
}
