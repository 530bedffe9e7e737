package io.neurodrip.jobs;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.BlockOrder;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.SampleClock;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.vitals.Vitals;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Orders the blocks of one take, and codes them with the dictionary that is in force at each
 * sample. Until there is one, they wait in a backlog and teach it.
 */
final class CodingTake {
  /** With more values waiting (256 MiB), the take stops reading until it has coded them. */
  static final long MAX_BACKLOG = 1L << 26;

  /** A backlog is worked off this many values at a time, with other recordings in between. */
  private static final long VALUES_PER_TURN = 1L << 18;

  private static final Duration POLL = Duration.ofMillis(100);

  final SampleMessage.Start start;
  private final String recording;
  private final Layout layout;
  private final JobSettings settings;
  private final Reporter reporter;
  private final BlockOrder order;
  private final Vitals vitals;
  private final Backlog backlog = new Backlog();
  private final List<Block> ordered = new ArrayList<>();
  private final Successors successors = new Successors();
  private @Nullable Calibrator calibrator;
  private @Nullable Coder coder;

  /** The sample after the last one that was coded, or given up. */
  private long position;

  private long seenPublication = -1;
  private long appended;
  private double blockSeconds;
  private boolean ended;
  private boolean done;

  CodingTake(
      String recording,
      long offset,
      SampleMessage.Start start,
      JobSettings settings,
      Outbox outbox) {
    this.recording = recording;
    this.start = start;
    this.settings = settings;
    layout = start.layout();
    reporter =
        new Reporter(
            recording,
            new Take(offset, start.take(), start.stimulusProgress()),
            settings.provisional(),
            outbox);
    order = new BlockOrder(layout.sfreq());
    vitals =
        new Vitals(
            layout,
            settings.detector().channels(),
            recording,
            preview -> reporter.preview(preview, appended),
            reporter::trend);
  }

  /** Settles how the take begins, or says why it cannot. */
  void prepare(byte[] standing, long startAppended, Published.Lookup published) {
    appended = startAppended;
    published.standing(seenPublication, appended).forEach(this::heed);
    if (successors.next() == 0) {
      return;
    }
    if (standing.length == 0) {
      calibrator = new Calibrator(recording, layout, settings, reporter);
    } else {
      coder = build(standing, 0);
    }
  }

  private Coder build(byte[] archive, long from) {
    return new Coder(archive, from, recording, layout, settings);
  }

  private void heed(Published next) {
    seenPublication = next.offset();
    byte[] archive = next.publication().archive();
    long stated = next.publication().sampleAt(layout.sfreq());
    try {
      Coder successor = build(archive, Math.max(stated, order.next()));
      for (Coder dropped : successors.add(successor, stated)) {
        reporter.remark(
            new Status.Notice(
                "dictionary "
                    + dropped.legend.dictionary()
                    + " will not take over at sample "
                    + dropped.from
                    + ", as "
                    + successor.legend.dictionary()
                    + " was published for sample "
                    + successor.from));
      }
    } catch (BadInputException e) {
      reporter.remark(
          new Status.Refused(
              DictionaryFile.decode(archive, "the dictionary").id(),
              String.valueOf(e.getMessage())));
    }
  }

  Take take() {
    return reporter.take;
  }

  /** When the broker took its newest record. */
  long appended() {
    return appended;
  }

  /** The blocks that have come into order since the last call. */
  List<Block> drainOrdered() {
    List<Block> blocks = List.copyOf(ordered);
    ordered.clear();
    return blocks;
  }

  boolean isCalibrating() {
    return coder == null && !done;
  }

  boolean hasEnded() {
    return ended;
  }

  boolean isDone() {
    return done;
  }

  void offer(Block block, long blockAppended, Published.Lookup published) {
    if (block.samples() == 0) {
      return;
    }
    if (block.channels() != layout.channels().size()) {
      throw new BadInputException(
          "a block of "
              + recording
              + " must have one row per sample, of "
              + layout.channels().size()
              + " values each, not "
              + block.channels());
    }
    // A job that joins late meets a recording that is well under way.
    if ((double) (block.first() - order.next())
        > (order.next() > 0 ? Limits.MAX_GAP_SECONDS : Limits.MAX_START_SECONDS) * layout.sfreq()) {
      throw new BadInputException(
          "first is "
              + block.first()
              + ", more than "
              + (order.next() > 0 ? "a day" : "a year")
              + " after sample "
              + order.next()
              + ", which is due");
    }
    if (order.hasGivenUp(block)) {
      throw new BadInputException(
          "sample " + block.first() + " came after later blocks had made its time a gap");
    }
    appended = blockAppended;
    published.due(seenPublication, appended).forEach(this::heed);
    noteStrays(order.offer(block, this::queue));
  }

  private void queue(Block block) {
    if (!Double.isNaN(block.time())) {
      reporter.anchor(new SampleClock.Anchor(time(block.first()), block.time()));
    }
    blockSeconds = block.samples() / layout.sfreq();
    reporter.meter.samples += block.samples();
    vitals.push(block);
    backlog.add(block);
    ordered.add(block);
  }

  private void noteStrays(int count) {
    if (count > 0) {
      reporter.remark(
          new Status.Notice(
              "dropped "
                  + count
                  + (count == 1 ? " block" : " blocks")
                  + " whose first lay far ahead of the rest"));
    }
  }

  void end(long endAppended) {
    noteStrays(order.finish(this::queue));
    appended = Math.max(appended, endAppended);
    ended = true;
  }

  /** Does a turn's work, or all if it {@code hurries}; returns when to come again. */
  long advance(EarlyStimuli stimuli, boolean hurries, WallTime time) {
    boolean waits = hurries || backlog.values() > MAX_BACKLOG;
    while (coder == null && !done && calibrate(stimuli, waits, time)) {
      calibrator = null;
    }
    if (done) {
      return Session.NEVER;
    }
    if (coder != null) {
      code(waits ? 0 : backlog.values() - VALUES_PER_TURN);
    }
    if (ended && coder == null && backlog.isEmpty() && position > 0) {
      fail(new Status.Failed("no dictionary can be learned from any part of the recording", false));
      return Session.NEVER;
    }
    done = ended && backlog.isEmpty();
    if (done && coder != null) {
      coder.detector(reporter).finish();
    }
    reporter.publishMeter(appended, done, time);
    handOver();
    if (coder != null) {
      return backlog.isEmpty() ? Session.NEVER : time.now() + 1;
    }
    return calibrator != null && calibrator.isBusy() ? time.now() + POLL.toMillis() : Session.NEVER;
  }

  /** Returns whether this attempt is over. */
  private boolean calibrate(EarlyStimuli stimuli, boolean waits, WallTime time) {
    if (backlog.isEmpty()) {
      return succeeds(position);
    }
    calibrator =
        calibrator != null ? calibrator : new Calibrator(recording, layout, settings, reporter);
    long end = calibrator.end(backlog);
    successors.reachBack(position, end);
    if (succeeds(backlog.first())) {
      return true;
    }
    try {
      coder =
          calibrator
              .advance(backlog, ended ? Long.MAX_VALUE : order.next(), stimuli, waits, time)
              .map(learned -> build(DictionaryFile.encode(learned), position))
              .orElse(null);
      return coder != null;
    } catch (BadInputException e) {
      if (ended && order.next() <= end) {
        fail(new Status.Failed("no dictionary can be learned: " + e.getMessage(), false));
        return true;
      }
      // The leads may not have been on yet.
      reporter.notice(
          "nothing can be learned before "
              + plain(time(end))
              + " s, so calibration starts again: "
              + e.getMessage());
      reporter.mask(
          new Mask(time(position), time(end), MaskReason.UNCALIBRATED.label(), List.of()));
      while (!backlog.isEmpty() && backlog.first() < end) {
        backlog.removeBefore(end);
      }
      position = end;
      return true;
    }
  }

  /** Lets the next published dictionary take over, if it is due by a sample. */
  private boolean succeeds(long sample) {
    if (successors.next() > sample) {
      return false;
    }
    if (coder != null) {
      coder.detector(reporter).finish();
    }
    Successors.Successor next = successors.remove();
    if (next.stated() >= 0 && next.stated() < position) {
      reporter.notice(
          "sample "
              + next.stated()
              + " had passed, so dictionary "
              + next.coder().legend.dictionary()
              + " takes over at "
              + position);
    }
    coder = next.coder();
    coder.from = position;
    return true;
  }

  /** Codes until no more than so many values wait. */
  private void code(long leave) {
    while (coder != null) {
      if (!coder.hasBegun()) {
        reporter.takeover(coder, time(coder.from));
      }
      Detector detector = coder.detector(reporter);
      if (backlog.isEmpty() || backlog.values() <= leave) {
        return;
      }
      if (!succeeds(backlog.first())) {
        Block block = backlog.removeBefore(successors.next());
        long began = System.nanoTime();
        detector.push(block);
        reporter.meter.solved(block.samples() / layout.sfreq(), System.nanoTime() - began);
        position = block.end();
      }
    }
  }

  private double progress() {
    return coder == null || !coder.hasBegun()
        ? time(position)
        : coder.detector(reporter).progress();
  }

  private double time(long sample) {
    return Seconds.rounded((double) sample / layout.sfreq());
  }

  void fail(Status.Failed failure) {
    done = true;
    reporter.status(failure);
    handOver();
  }

  /** Tells the windows when the broker took the start that waits for this take. */
  void tellOfNext(long nextStart) {
    reporter.nextStart = nextStart;
    handOver();
  }

  private void handOver() {
    reporter.handOver(
        appended, new Handover.Input(time(order.next()), blockSeconds, ended), progress(), done);
  }

  /** Saves a take, or restores one if given none. */
  static CodingTake transfer(
      StateTransfer state,
      @Nullable CodingTake saved,
      String recording,
      JobSettings current,
      Outbox outbox) {
    long offset = state.integer(saved == null ? 0 : saved.reporter.take.offset());
    byte[] start = state.bytes(saved == null ? new byte[0] : saved.start.encode());
    JobSettings settings = (saved == null ? current : saved.settings).transfer(state);
    CodingTake take =
        saved != null
            ? saved
            : new CodingTake(
                recording,
                offset,
                (SampleMessage.Start) SampleMessage.decode(start),
                settings,
                outbox);
    take.transfer(state);
    return take;
  }

  private void transfer(StateTransfer state) {
    reporter.transfer(state);
    order.transfer(state);
    vitals.transfer(state);
    blockSeconds = state.real(blockSeconds);
    backlog.transfer(state);
    coder = Coder.transfer(state, coder, this::build, reporter);
    // Version 1 has its one successor here, and nothing after the flag below.
    Optional.ofNullable(Coder.transfer(state, null, this::build, reporter))
        .ifPresent(next -> successors.add(next, next.from));
    position = state.integer(position);
    seenPublication = state.integer(seenPublication);
    appended = state.integer(appended);
    ended = state.flag(ended);
    if (state.hasMore()) {
      successors.transfer(state, this::build, reporter);
    }
  }
}
