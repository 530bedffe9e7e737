package io.neurodrip.connectors.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.kafka.common.KafkaException;
import org.slf4j.LoggerFactory;

/**
 * Publishes one live recording: its start at once, then samples and stimuli. While the broker is
 * away they wait in a bounded buffer. Not thread-safe.
 */
public final class RecordingPublisher implements AutoCloseable {
  public static final int MAX_ID_BYTES = 200;

  /** Half of what a broker takes by default. A larger block is sent in parts. */
  private static final int MAX_VALUES = 120_000;

  /** The start is repeated this often, in the recording's time, for a job that joins late. */
  private static final double RESTART_SECONDS = 5;

  /**
   * How to ride out a broker's absence.
   *
   * @param patience how long to wait for room, or for the last records, with no answer
   * @param notices hears of each outage, and of exactly what was dropped
   */
  public record Outage(long bufferBytes, Duration patience, Consumer<String> notices) {
    public static final Outage DEFAULTS =
        new Outage(
            64 << 20,
            Duration.ofMinutes(2),
            LoggerFactory.getLogger(RecordingPublisher.class)::warn);
  }

  private final KafkaAccess kafka;
  private final SampleMessage.Start start;
  private final Outage outage;
  private final Outbound outbound;
  private final AtomicLong confirmed = new AtomicLong();
  private final AtomicLong unconfirmedStimuli = new AtomicLong();
  private long sent;
  private long announced;
  private long droppedFrom;
  private long droppedTo;
  private boolean reported;

  /** If {@code promisesProgress}, windows wait for the marks that {@link #progress} sends. */
  public RecordingPublisher(
      KafkaAccess kafka, String recording, Layout layout, boolean promisesProgress) {
    this(kafka, recording, layout, promisesProgress, Outage.DEFAULTS);
  }

  public RecordingPublisher(
      KafkaAccess kafka, String recording, Layout layout, boolean promisesProgress, Outage outage) {
    this(kafka, recording, layout, promisesProgress, outage, "");
  }

  /** Publishes a recording that {@code began} at a time in ISO 8601; empty if that is not known. */
  public RecordingPublisher(
      KafkaAccess kafka,
      String recording,
      Layout layout,
      boolean promisesProgress,
      Outage outage,
      String began) {
    this.kafka = kafka;
    this.outage = outage;
    byte[] key = keyOf(recording);
    start =
        new SampleMessage.Start(
            layout, promisesProgress, UUID.randomUUID().toString().substring(0, 8), began);
    kafka.createTopics(Set.of(Topic.SAMPLES, Topic.STIMULI));
    outbound = new Outbound(kafka, key, outage);
    outbound.send(Topic.SAMPLES, start.encode(), () -> {});
  }

  static byte[] keyOf(String recording) {
    byte[] key = recording.getBytes(UTF_8);
    if (key.length == 0 || key.length > MAX_ID_BYTES) {
      throw new BadInputException("--recording must be 1 to " + MAX_ID_BYTES + " bytes long");
    }
    return key;
  }

  /** Waits for room in the buffer, as a file can. */
  public void samples(Block block) {
    for (Block part : parts(block)) {
      await(() -> outbound.hasRoom((long) Float.BYTES * part.values().length, 0));
      send(part);
    }
  }

  /**
   * Never waits, as an amplifier does not. With no room the block is dropped, and becomes a gap.
   */
  public void offer(Block block) {
    // Half of the buffer must be free again, or gaps and blocks would take turns.
    long extra = droppedTo > droppedFrom ? -outage.bufferBytes() / 2 : 0;
    if (outbound.hasRoom((long) Float.BYTES * block.values().length, extra)) {
      tellDropped();
      parts(block).forEach(this::send);
      return;
    }
    if (droppedTo == droppedFrom) {
      droppedFrom = block.first();
      String notice = "the buffer is full; samples from " + droppedFrom + " on are being dropped";
      outage.notices().accept(notice);
    }
    droppedTo = block.end();
  }

  private static List<Block> parts(Block block) {
    int most = MAX_VALUES / block.channels();
    return LongStream.iterate(block.first(), from -> from < block.end(), from -> from + most)
        .mapToObj(from -> block.slice(from, Math.min(block.end(), from + most)))
        .toList();
  }

  private void tellDropped() {
    if (droppedTo > droppedFrom) {
      outage.notices().accept("dropped " + range(droppedFrom, droppedTo));
      droppedFrom = droppedTo;
    }
  }

  private String range(long from, long to) {
    double sfreq = start.layout().sfreq();
    String seconds =
        String.format(Locale.ROOT, "%.3f to %.3f s", (double) from / sfreq, (double) to / sfreq);
    return "samples " + from + " to " + (to - 1) + " (" + seconds + ")";
  }

  private void send(Block block) {
    if ((double) (block.first() - announced) >= RESTART_SECONDS * start.layout().sfreq()) {
      announced = block.first();
      outbound.send(Topic.SAMPLES, start.encode(), () -> {});
    }
    long end = block.end();
    sent = end;
    outbound.send(
        Topic.SAMPLES, new SampleMessage.Samples(block).encode(), () -> confirmed.set(end));
  }

  public void stimulus(Stimulus stimulus) {
    byte[] message = new StimulusMessage.AtOnset(stimulus, start.take()).encode();
    send(message, stimulus.label(), stimulus.onset());
  }

  /** Marks some time as bad. Send it before the progress mark that passes its onset. */
  public void bad(double onset, double duration) {
    byte[] message = new StimulusMessage.AtOnset(new Stimulus(onset, "BAD"), start.take()).encode();
    send(Json.bytes(Json.parse(message).put("duration", duration)), "BAD", onset);
  }

  /** A stimulus on the clock of the blocks' times. */
  public void stimulusAtTime(String label, double time) {
    send(new StimulusMessage.AtTime(label, time, start.take()).encode(), label, time);
  }

  /** The same with the {@code options}, {@code selection} and {@code choices} of a flash. */
  public void stimulusAtTime(String label, double time, ObjectNode flash) {
    ObjectNode message = Json.parse(new StimulusMessage.AtTime(label, time, start.take()).encode());
    message.setAll(flash.deepCopy().retain("options", "selection", "choices"));
    send(Json.bytes(message), label, time);
  }

  private void send(byte[] message, String label, double moment) {
    if (outbound.hasRoom(0, Outbound.RESERVE)) {
      unconfirmedStimuli.incrementAndGet();
      outbound.send(Topic.STIMULI, message, unconfirmedStimuli::decrementAndGet);
    } else {
      String notice =
          String.format(Locale.ROOT, "dropped the stimulus %s at %.6f s", label, moment);
      outage.notices().accept(notice);
    }
  }

  /** Says that no stimulus before this onset will follow. */
  public void progress(double onset) {
    if (outbound.hasRoom(0, Outbound.RESERVE / 2)) {
      outbound.send(
          Topic.STIMULI, new StimulusMessage.Progress(onset, start.take()).encode(), () -> {});
    }
  }

  /** Ends the recording, and returns once the broker has everything. */
  public void end() {
    tellDropped();
    outbound.send(Topic.SAMPLES, new SampleMessage.End().encode(), () -> {});
    await(outbound::isEmpty);
  }

  private void await(BooleanSupplier done) {
    if (!outbound.await(done)) {
      reported = true;
      throw new KafkaException(
          "Kafka at %s has not answered for %s s; %s"
              .formatted(kafka, outage.patience().toSeconds(), unconfirmed()));
    }
  }

  private String unconfirmed() {
    String samples = sent > confirmed.get() ? range(confirmed.get(), sent) + " and " : "";
    return "it has not confirmed %s%s stimuli, and nothing later was sent"
        .formatted(samples, unconfirmedStimuli.get());
  }

  @Override
  public void close() {
    outbound.close();
    tellDropped();
    if (!reported && (sent > confirmed.get() || unconfirmedStimuli.get() > 0)) {
      outage.notices().accept("Kafka at " + kafka + " was left early; " + unconfirmed());
    }
  }
}
