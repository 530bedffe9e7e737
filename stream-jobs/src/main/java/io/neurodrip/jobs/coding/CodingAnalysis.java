package io.neurodrip.jobs.coding;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.detection.Coder;
import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.detection.ScheduledDictionaries;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.learning.AtomNames;
import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.recording.Backlog;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.analysis.Progress;
import io.neurodrip.jobs.control.ModelVersions;
import io.neurodrip.jobs.control.PublishedModel;
import io.neurodrip.jobs.samples.SampleTake;
import io.neurodrip.jobs.sessions.WallTime;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Codes a take with the dictionary that is in force at each sample. Until there is one, its blocks
 * wait in a backlog and teach it.
 */
@API(status = API.Status.INTERNAL)
public final class CodingAnalysis implements Analysis {
  /** With more values waiting (256 MiB), the subtask stops reading until it has coded them. */
  static final long MAX_BACKLOG = 1L << 26;

  /** A backlog is worked off this many values at a time, with other recordings in between. */
  private static final long VALUES_PER_TURN = 1L << 18;

  private static final long POLL_MILLIS = 100;

  private final SampleTake take;
  private final ModelVersions published;
  private final CodingResults results;
  private final Backlog backlog = new Backlog();
  private final ScheduledDictionaries scheduled = new ScheduledDictionaries();
  private final Calibrator calibrator;
  private final Lessons lessons;

  /** More than one only where the coding trails the samples by minutes. */
  private final Deque<Relearning> relearnings = new ArrayDeque<>();

  private @Nullable Coder coder;

  /** The sample after the last one that was coded, or given up. */
  private long position;

  private long seenPublication = -1;
  private boolean done;

  public CodingAnalysis(SampleTake take) {
    this.take = take;
    published = take.subtask.control().dictionaries;
    results = new CodingResults(take, () -> Objects.requireNonNull(coder));
    lessons = new Lessons(take);
    calibrator =
        new Calibrator(take, status -> take.results.publishOnce(Topic.STATUS, status.toJson()));
  }

  @Override
  public void begin() {
    position = (long) Math.ceil(take.findings().coded * take.layout.sfreq());
    published.standing(take.recording, seenPublication, take.appended()).forEach(this::schedule);
    byte[] standing = take.subtask.settings().dictionary();
    if (scheduled.next() > take.nextSample() && standing.length > 0) {
      coder = build(standing, position);
      clash(standing).ifPresent(notice -> take.results.notice("remarks", notice));
    } else if (scheduled.next() > take.nextSample()) {
      calibrator.checkSettings();
    }
  }

  private Coder build(byte[] archive, long from) {
    Dictionary dictionary = DictionaryFile.decode(archive, "the dictionary");
    Coder built =
        new Coder(
            archive,
            dictionary,
            AtomNames::legendOn,
            from,
            take.recording,
            take.layout,
            take.settings.detector(),
            take.intake.faults.log);
    IntensityFit.checkSize(take.settings.windows().fit(), dictionary.atoms().count());
    return built;
  }

  private Coder ofLearned(Dictionary learned) {
    return build(
        DictionaryFile.encode(learned.withMontage(take.settings.montage().words())), position);
  }

  private Optional<String> clash(byte[] archive) {
    return take.settings
        .montage()
        .clash("dictionary", DictionaryFile.decode(archive, "the dictionary").montage());
  }

  private void schedule(PublishedModel model) {
    seenPublication = model.offset();
    byte[] archive = model.publication().archive();
    long stated = model.publication().sampleAt(take.layout.sfreq());
    // The coding may trail these by any time, so they have a series of their own.
    try {
      Optional<String> clash = clash(archive);
      if (clash.isPresent()) {
        throw new BadInputException(clash.get() + "; start the job with the dictionary's montage");
      }
      Coder successor = build(archive, Math.max(stated, take.nextSample()));
      for (Coder dropped : scheduled.add(successor, stated)) {
        take.results.notice(
            "remarks",
            "dictionary %s will not take over at sample %s, as %s was published for sample %s"
                .formatted(
                    dropped.legend.dictionary(),
                    dropped.from,
                    successor.legend.dictionary(),
                    successor.from));
      }
    } catch (BadInputException e) {
      String id = DictionaryFile.decode(archive, "the dictionary").id();
      take.results.publish(
          Topic.STATUS, "remarks", new Status.Refused(id, String.valueOf(e.getMessage())).toJson());
    }
  }

  @Override
  public void block(Block block) {
    published.due(take.recording, seenPublication, take.appended()).forEach(this::schedule);
    results.meter.samples += block.samples();
    backlog.add(block);
    relearnings.forEach(one -> one.add(block));
  }

  @Override
  public void newDictionary() {
    if (!relearnings.isEmpty() && relearnings.getLast().takeover() > take.nextSample()) {
      take.results.notice("remarks", "a new dictionary is being learned already");
    } else {
      relearnings.add(new Relearning(take));
    }
  }

  @Override
  public void teach(Instruction.Teach lesson) {
    lessons.add(lesson);
  }

  @Override
  public void stimulus(Stimulus stimulus) {
    if (coder == null) {
      calibrator.add(stimulus);
    }
    relearnings.forEach(one -> one.add(stimulus));
  }

  @Override
  public long advance(Progress progress, WallTime time) {
    boolean waits = backlog.values() > MAX_BACKLOG;
    while (coder == null && !done && calibrate(progress, waits)) {
      calibrator.cancel();
    }
    if (!done && progress.ended() && coder == null && backlog.isEmpty() && position > 0) {
      giveUp("no dictionary can be learned from any part of the recording");
    }
    if (done) {
      return WallTime.NEVER;
    }
    relearnings.forEach(one -> one.advance(progress));
    boolean isHeld = !code(waits ? 0 : backlog.values() - VALUES_PER_TURN, progress, waits);
    done = progress.ended() && backlog.isEmpty();
    if (done && coder != null) {
      coder.detector(results).finish();
      close();
    }
    results.advance(
        coder == null ? take.time(position) : coder.detector(results).progress(), done, time);
    if (coder != null) {
      return backlog.isEmpty() ? WallTime.NEVER : time.now() + (isHeld ? POLL_MILLIS : 1);
    }
    return !done && (progress.ended() || calibrator.isLearning())
        ? time.now() + POLL_MILLIS
        : WallTime.NEVER;
  }

  /** Returns whether this attempt is over. */
  private boolean calibrate(Progress progress, boolean waits) {
    if (backlog.isEmpty()) {
      return takesOver(position);
    }
    long end = calibrator.end(backlog);
    scheduled.reachBack(position, end);
    if (takesOver(backlog.first())) {
      return true;
    }
    try {
      coder = calibrator.advance(backlog, progress, waits).map(this::ofLearned).orElse(null);
      return coder != null;
    } catch (BadInputException e) {
      if (progress.ended() && take.nextSample() <= end) {
        giveUp("no dictionary can be learned: " + e.getMessage());
        return true;
      }
      // The leads may not have been on yet.
      results.notice(
          "nothing can be learned before %s s, so calibration starts again: %s"
              .formatted(plain(take.time(end)), e.getMessage()));
      results.mask(
          new Mask(
              take.time(position), take.time(end), MaskReason.UNCALIBRATED.label(), List.of()));
      while (!backlog.isEmpty() && backlog.first() < end) {
        backlog.removeBefore(end);
      }
      position = end;
      return true;
    }
  }

  private void giveUp(String reason) {
    done = true;
    take.results.publish(Topic.STATUS, new Status.Failed(reason, false).toJson());
    take.findings().coded = take.time(position);
  }

  /** Lets the next scheduled dictionary take over, if it is due by a sample. */
  private boolean takesOver(long sample) {
    if (scheduled.next() > sample) {
      return false;
    }
    if (coder != null) {
      coder.detector(results).finish();
    }
    ScheduledDictionaries.Successor next = scheduled.remove();
    if (next.stated() >= 0 && next.stated() < position) {
      results.notice(
          "sample %s had passed, so dictionary %s takes over at %s"
              .formatted(next.stated(), next.coder().legend.dictionary(), position));
    }
    coder = next.coder();
    coder.from = position;
    return true;
  }

  /**
   * Codes until no more than so many values wait. Returns false if it has to wait for a dictionary.
   */
  private boolean code(long leave, Progress progress, boolean waits) {
    while (coder != null) {
      if (!coder.hasBegun()) {
        calibrator.forgetStimuli();
        results.takeover();
      }
      Detector detector = coder.detector(results);
      lessons.giveDue(position, detector);
      if (backlog.isEmpty() || backlog.values() <= leave) {
        return true;
      }
      long relearned = relearnings.isEmpty() ? Long.MAX_VALUE : relearnings.element().takeover();
      if (backlog.first() >= relearned) {
        if (!waits && !relearnings.element().isReady()) {
          return false;
        }
        adoptRelearned(detector, progress);
      } else if (!takesOver(backlog.first())) {
        Block block =
            backlog.removeBefore(
                Math.min(lessons.next(backlog.first()), Math.min(scheduled.next(), relearned)));
        long began = System.nanoTime();
        detector.push(block);
        results.solved(block, System.nanoTime() - began);
        position = block.end();
      }
    }
    return true;
  }

  private void adoptRelearned(Detector old, Progress progress) {
    try {
      coder = ofLearned(relearnings.remove().finish(progress));
      old.finish();
    } catch (BadInputException e) {
      results.notice("the dictionary stays, as no new one can be learned: " + e.getMessage());
    }
  }

  @Override
  public void close() {
    calibrator.cancel();
    relearnings.forEach(Relearning::cancel);
    relearnings.clear();
  }

  @Override
  public void transfer(StateTransfer state) {
    backlog.transfer(state);
    coder = Coder.transfer(state, coder, this::build, results);
    if (state instanceof StateReader) {
      take.era = coder != null && coder.hasBegun() ? coder.era() : Era.NONE;
    }
    if (state.version() < 3) {
      // Format 1 has its one scheduled dictionary here.
      Optional.ofNullable(Coder.transfer(state, null, this::build, results))
          .ifPresent(next -> scheduled.add(next, next.from));
    }
    position = state.integer(position);
    seenPublication = state.integer(seenPublication);
    if (state.version() < 3) {
      var unusedAppended = state.integer(0L);
      var unusedEnded = state.flag(false);
    } else {
      done = state.flag(done);
      calibrator.transfer(state);
      state.items(relearnings, () -> new Relearning(take), one -> one.transfer(state));
    }
    if (state.version() >= 6) {
      lessons.transfer(state);
    }
    if (state.hasMore()) {
      scheduled.transfer(state, this::build, results);
    }
  }
}
