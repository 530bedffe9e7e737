package io.neurodrip.jobs.internal.samples;

import static io.neurodrip.core.BadInputException.plain;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.epochs.internal.StimulusSets;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.BlockOrder;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.Outgoing;
import io.neurodrip.jobs.Take;
import io.neurodrip.jobs.internal.analysis.Analyses;
import io.neurodrip.jobs.internal.analysis.Progress;
import io.neurodrip.jobs.internal.analysis.ResultWriter;
import io.neurodrip.jobs.internal.analysis.WindowInput;
import io.neurodrip.jobs.internal.sessions.WallTime;
import io.neurodrip.jobs.internal.stimuli.RecordingWatermark;
import io.neurodrip.jobs.internal.stimuli.StimulusPlacement;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * One take in the coding operator. It orders the blocks and places the stimuli, once, and hands
 * both to every analysis. What is public here is what an analysis may use.
 */
public final class SampleTake {
  /** A stimulus may come this long after its trial was complete. */
  public static final double LATE_SECONDS = 5;

  private static final double KEPT_SECONDS = 60;
  private static final int MAX_STIMULI = 200_000;

  public final String recording;
  public final Layout layout;
  public final JobSettings settings;
  public final Subtask subtask;
  public final ResultWriter results;
  public final Analyses analyses;

  /** The recent and the coming stimuli. */
  public final NavigableSet<Stimulus> stimuli = StimulusSets.empty();

  final Take take;
  final SampleMessage.Start start;
  final BlockOrder order;
  final RecordingWatermark watermark;
  final StimulusPlacement placement;
  long appended;
  double blockSeconds;
  boolean ended;
  Progress progress = Progress.NONE;
  private boolean isBusy;
  private boolean isDone;
  private WindowInput windows = new WindowInput();
  private WindowInput sent = new WindowInput();

  SampleTake(
      String recording,
      long offset,
      SampleMessage.Start start,
      JobSettings settings,
      Subtask subtask,
      Consumer<Outgoing> out) {
    this.recording = recording;
    this.start = start;
    this.settings = settings;
    this.subtask = subtask;
    layout = start.layout();
    take = new Take(offset, start.take(), start.stimulusProgress());
    order = new BlockOrder(layout.sfreq());
    watermark = new RecordingWatermark(take.promisesProgress());
    placement = new StimulusPlacement(this::placed, out);
    results = new ResultWriter(recording, take, settings.alerts(), out);
    analyses = new Analyses("epochs", subtask.analyses(), this, results);
  }

  /** Says why, if the recording cannot be analysed. */
  void begin(long startAppended) {
    appended = startAppended;
    windows.isFirst = true;
    analyses.begin();
  }

  void offer(Block block, long blockAppended) {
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
    if (time(block.first() - order.next())
        > (order.next() > 0 ? Limits.MAX_GAP_SECONDS : Limits.MAX_START_SECONDS)) {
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
    noteStrays(order.offer(block, this::ordered));
  }

  private void ordered(Block block) {
    blockSeconds = block.samples() / layout.sfreq();
    watermark.received = time(block.end());
    subtask.metrics().add("samples", block.samples());
    analyses.retry(time(block.first()));
    analyses.forEach(analysis -> analysis.block(block));
    placement.block(time(block.first()), block.time(), watermark.received, appended);
  }

  private void noteStrays(int count) {
    if (count > 0) {
      results.notice(
          "remarks",
          "dropped "
              + count
              + (count == 1 ? " block" : " blocks")
              + " whose first lay far ahead of the rest");
    }
  }

  void accept(StimulusMessage message, Incoming record) {
    if (message instanceof StimulusMessage.AtOnset at) {
      double onset = at.stimulus().onset();
      if (onset
          > (received() > 0 ? received() + Limits.MAX_AHEAD_SECONDS : Limits.MAX_START_SECONDS)) {
        throw new BadInputException(
            "the onset "
                + plain(onset)
                + " is more than a week ahead of the samples; onsets are seconds from the first sample, and other clocks go under time");
      }
      placed(at.stimulus(), record);
    } else if (message instanceof StimulusMessage.Progress mark) {
      watermark.mark(mark.onset());
    } else if (message instanceof StimulusMessage.AtTime at) {
      placement.add(at, record);
    }
  }

  private void placed(Stimulus stimulus, Incoming record) {
    windows.stimuli.add(new WindowInput.Placed(stimulus, record));
    if (stimuli.size() < MAX_STIMULI && stimuli.add(stimulus)) {
      analyses.stimulus(stimulus, record);
    }
  }

  void obey(Instruction instruction) {
    if (instruction instanceof Instruction.Acknowledge acknowledge) {
      results.alerts.acknowledge(acknowledge.alert(), received());
      windows.acknowledged.add(acknowledge.alert());
    } else if (instruction instanceof Instruction.Retake retake) {
      double onset = Math.max(retake.onset(), Math.floor(received()));
      analyses.forEach(analysis -> analysis.newBaseline(onset));
      windows.newBaselines.add(onset);
    }
  }

  /** No block follows, but stimuli may still be on their way. */
  void end(long endAppended, WallTime time) {
    if (!ended) {
      noteStrays(order.finish(this::ordered));
      appended = Math.max(appended, endAppended);
      ended = true;
      placement.endOfSamples();
      watermark.waitAgain(time);
    }
  }

  /** No block and no stimulus follows. */
  void finish(WallTime time) {
    end(0, time);
    placement.finish();
    progress = progress.completeUpTo(Double.POSITIVE_INFINITY);
  }

  /** Returns when to come again. It is done once that is never, and its progress is final. */
  long advance(WallTime time) {
    double complete = Math.min(watermark.advance(ended, time), placement.horizon());
    if (ended && complete >= received()) {
      finish(time);
    }
    progress =
        new Progress(
            appended,
            received(),
            blockSeconds,
            ended,
            progress.isFinal() ? progress.complete() : complete,
            take.promisesProgress() && !watermark.followsMarks(),
            placement.mismatch());
    long due = analyses.advance(progress, time);
    isBusy = due != WallTime.NEVER;
    isDone = progress.isFinal() && !isBusy;
    stimuli.headSet(new Stimulus(complete - KEPT_SECONDS, "")).clear();
    if (isDone) {
      results.alerts.finish(received());
      ObjectNode last = analyses.state(true);
      ObjectNode counts = last.putObject("counts");
      List.of(Topic.ALERTS, Topic.AVERAGES, Topic.RESPONSES, Topic.DECISIONS)
          .forEach(topic -> counts.put(topic.label(), results.count(topic)));
      results.publishOnce(Topic.WATCH, last);
    }
    return progress.isFinal() ? due : Math.min(due, watermark.deadline(time));
  }

  /** What the windows have yet to hear, if anything. */
  Optional<WindowInput> handOver() {
    windows.progress = progress.isFinal() && !isDone ? progress.completeUpTo(received()) : progress;
    if (!windows.hasNews()
        && windows.progress.equals(sent.progress)
        && windows.coded == sent.coded) {
      return Optional.empty();
    }
    sent = windows;
    sent.recording = recording;
    sent.take = take;
    windows = new WindowInput();
    windows.coded = sent.coded;
    return Optional.of(sent);
  }

  /** Where an analysis puts what the windows need of it. */
  public WindowInput windows() {
    return windows;
  }

  public Progress progress() {
    return progress;
  }

  /** When the broker took the newest samples. */
  public long appended() {
    return appended;
  }

  /** The end of the newest block. */
  public double received() {
    return watermark.received;
  }

  /** The first sample of the block in hand, or else of the one that is due. */
  public long nextSample() {
    return order.next();
  }

  public double time(long sample) {
    return Seconds.rounded((double) sample / layout.sfreq());
  }

  boolean hasEnded() {
    return ended;
  }

  /** Whether it does more than wait for its last stimuli. */
  boolean isWorking() {
    return !ended || isBusy;
  }

  void transfer(StateTransfer state) {
    results.transferCounts(state);
    results.transferAlerts(state);
    order.transfer(state);
    watermark.transfer(state);
    placement.transfer(state);
    StimulusSets.transfer(state, stimuli);
    appended = state.integer(appended);
    blockSeconds = state.real(blockSeconds);
    ended = state.flag(ended);
    progress = progress.transfer(state);
    windows.coded = state.real(windows.coded);
    analyses.transfer(state);
  }
}
