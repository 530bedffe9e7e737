package io.neurodrip.jobs.samples;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.DecoderRecords;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Pictures;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.connectors.wire.TimeOfDay;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.Deriver;
import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.experiment.Design;
import io.neurodrip.core.masking.MaskMethod;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.BlockOrder;
import io.neurodrip.core.recording.DeviceCounter;
import io.neurodrip.core.recording.InputChecks;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.recording.MarkedSpans;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.StimulusPlacement;
import io.neurodrip.core.recording.Tags;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.Outgoing;
import io.neurodrip.jobs.Take;
import io.neurodrip.jobs.analysis.Analyses;
import io.neurodrip.jobs.analysis.Progress;
import io.neurodrip.jobs.analysis.ResultWriter;
import io.neurodrip.jobs.analysis.WindowInput;
import io.neurodrip.jobs.kafka.InputRecords;
import io.neurodrip.jobs.sessions.WallTime;
import io.neurodrip.jobs.stimuli.RecordingWatermark;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/**
 * One take in the coding operator. It orders the blocks and places the stimuli, once, and hands
 * both to every analysis. What is public here is what an analysis may use.
 */
@API(status = API.Status.INTERNAL)
public final class SampleTake {

  public final String recording;

  /** That of the blocks that the analyses get, after the montage. */
  public final Layout layout;

  public final JobSettings settings;
  public final Subtask subtask;
  public final ResultWriter results;
  public final Analyses analyses;
  public final Intake intake;
  public final CaseControls controls = new CaseControls(this);

  /** The dictionary in force. */
  public Era era = Era.NONE;

  final Take take;
  final SampleMessage.Start start;
  final BlockOrder order;
  final RecordingWatermark watermark;
  final StimulusPlacement<Incoming> placement;
  long appended;
  double blockSeconds;
  boolean ended;
  Progress progress = Progress.NONE;
  private final DeviceCounter counter;
  final Deriver montage;

  /** Whether any of its analyses reads the tape. */
  private final boolean cutsTrials;

  private boolean isBusy;
  private boolean hasClosed;
  private boolean hasToldUnused;
  private boolean hasToldSetup;

  private WindowInput windows = new WindowInput();
  private WindowInput sent = new WindowInput();

  SampleTake(
      String recording,
      long number,
      SampleMessage.Start start,
      JobSettings settings,
      Subtask subtask,
      Consumer<Outgoing> out) {
    this.recording = recording;
    this.start = start;
    this.settings = settings;
    this.subtask = subtask;
    montage = new Deriver(settings.montage(), start.layout(), recording);
    layout = montage.layout();
    settings.protocol().check(layout, recording);
    take = new Take(number, start.take(), start.stimulusProgress());
    order = new BlockOrder(layout.sfreq());
    watermark = new RecordingWatermark(take.promisesProgress());
    placement =
        new StimulusPlacement<>(
            this::placed, (record, reason) -> out.accept(InputRecords.rejected(record, reason)));
    results = new ResultWriter(recording, take, settings.alerts(), out);
    counter =
        new DeviceCounter(
            layout.sfreq(), order, this::ordered, notice -> results.notice("remarks", notice));
    analyses = new Analyses("epochs", subtask.analyses(), this, results);
    intake =
        settings
            .protocol()
            .intake(
                layout,
                settings.detector().channels(),
                settings.detector().mask() != MaskMethod.NONE,
                settings.averages().blank(),
                analyses.stimuli);
    cutsTrials = analyses.has("responses");
  }

  /**
   * Begins its analyses.
   *
   * @throws BadInputException if the recording cannot be analysed
   */
  void begin(long startAppended) {
    appended = startAppended;
    windows.isFirst = true;
    analyses.begin();
  }

  void offer(Block block, long blockAppended) {
    if (block.samples() == 0) {
      return;
    }
    InputChecks.check(block, recording, start.layout());
    appended = blockAppended;
    counter.offer(block);
  }

  private void ordered(Block block) {
    blockSeconds = block.samples() / layout.sfreq();
    watermark.received = time(block.end());
    subtask.metrics().add("samples", block.samples());
    analyses.retry(time(block.first()));
    if (!hasToldSetup) {
      tellSetup();
    }
    analyses.forEach(analysis -> analysis.recorded(block));
    Block derived =
        controls.withoutOff(montage.apply(controls.withoutOff(block, start.layout())), layout);
    if (cutsTrials) {
      intake.push(derived);
    } else {
      intake.faults.push(derived);
    }
    analyses.forEach(analysis -> analysis.block(derived));
    placement.block(time(block.first()), block.time(), watermark.received, appended);
  }

  /**
   * With no time of its own, a live take began as long before the broker took its newest block as
   * it has lasted.
   */
  private void tellSetup() {
    hasToldSetup = true;
    boolean isTimed = start.began().isEmpty() && settings.alerts().live() && appended > 0;
    String began =
        isTimed
            ? TimeOfDay.of(
                Math.rint((double) appended - 1000 * received()) / 1000, ZoneId.systemDefault())
            : start.began();
    results.publish(Topic.STATUS, "setup", settings.setup(began).toJson(start.layout().channels()));
  }

  /** That of the blocks as they are sent. */
  public Layout recordedLayout() {
    return start.layout();
  }

  void accept(StimulusMessage message, Incoming record) {
    // Bad options are refused now, though the stimulus may have to wait for its place.
    if (!(message instanceof StimulusMessage.Progress)) {
      var unused = DecoderRecords.flash(Json.parse(record.value()));
    }
    if (message instanceof StimulusMessage.AtOnset at) {
      InputChecks.check(at.stimulus(), received());
      placed(new Stimulus(onset(at.stimulus().onset()), at.stimulus().label()), record);
    } else if (message instanceof StimulusMessage.Progress mark) {
      watermark.mark(onset(mark.onset()));
    } else if (message instanceof StimulusMessage.AtTime at) {
      placement.add(at.label(), at.time(), record, record.appended());
    }
  }

  private double onset(double given) {
    return ended ? given : counter.onset(given);
  }

  private void placed(Stimulus sent, Incoming record) {
    ObjectNode fields = Json.parse(record.value());
    double duration = fields.path("duration").asDouble();
    if (MarkedSpans.isOne(sent.label(), duration)) {
      mark(MarkedSpans.mask(sent.onset(), Math.min(duration, Limits.MAX_GAP_SECONDS)));
      return;
    }
    Design design = settings.design();
    Map<String, Double> values = StimulusMessage.values(fields);
    design
        .unused(values.keySet())
        .filter(notice -> !hasToldUnused)
        .ifPresent(
            notice -> {
              hasToldUnused = true;
              results.notice("remarks", notice);
            });
    String label = Tags.resolve(settings.windows().drivers(), design.pools().nameOf(sent.label()));
    Stimulus stimulus = design.withCovariates(new Stimulus(sent.onset(), label, values));
    windows.stimuli.add(new WindowInput.Placed(stimulus, record));
    if (analyses.stimuli.size() < Analyses.MAX_STIMULI) {
      if (!analyses.stimuli.contains(stimulus)) {
        controls.count(stimulus);
        results.publishOnce(
            Topic.PREVIEWS,
            Pictures.of(stimulus, new Stimulus(sent.onset(), sent.label(), values)));
      }
      DecoderRecords.flash(fields)
          .filter(flash -> !analyses.stimuli.contains(stimulus))
          .ifPresent(flash -> analyses.forEach(analysis -> analysis.flash(stimulus, flash)));
      if (analyses.stimulus(stimulus, record) && cutsTrials) {
        intake.add(stimulus);
      }
    }
  }

  private void mark(Mask span) {
    if (span.duration() > 0 && intake.marked.add(span)) {
      results.publish(Topic.MASKS, "masks-marked", Results.of(span));
      windows.masks.add(span);
    }
  }

  /** No block follows, but stimuli may still be on their way. */
  void end(long endAppended, WallTime time) {
    if (!ended) {
      counter.finish();
      appended = Math.max(appended, endAppended);
      ended = true;
      placement.endOfSamples();
      watermark.waitAgain(time, intake.lateness.seconds());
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
            Math.max(progress.complete(), intake.lateness.complete(complete)),
            take.promisesProgress() && !watermark.followsMarks(),
            placement.mismatch());
    long due = analyses.advance(progress, time);
    isBusy = due != WallTime.NEVER;
    intake.advance(progress.complete(), received(), windows.coded);
    if (progress.isFinal() && isBusy && results.hasNews()) {
      analyses.publishState();
    } else if (progress.isFinal() && !isBusy && (!hasClosed || results.hasNews())) {
      hasClosed = true;
      ObjectNode last = analyses.state(true);
      ObjectNode counts = last.putObject("counts");
      List.of(
              Topic.ALERTS,
              Topic.AVERAGES,
              Topic.RESPONSES,
              Topic.DECISIONS,
              Topic.SELECTIONS,
              Topic.DICTIONARIES)
          .forEach(topic -> counts.put(topic.label(), results.count(topic)));
      results.publishOnce(Topic.WATCH, last);
    }
    return progress.isFinal() ? due : Math.min(due, watermark.deadline(time));
  }

  /** What the windows have yet to hear, if anything. */
  Optional<WindowInput> handOver() {
    windows.progress = progress.isFinal() && isBusy ? progress.completeUpTo(received()) : progress;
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

  /** What has been found in this step. The watch of the atoms reads it, and then the windows do. */
  public WindowInput findings() {
    return windows;
  }

  /** How far trials can be cut. */
  public double completeForTrials() {
    return intake.completeForTrials(progress.complete(), received());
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

  /** Whether a block begins with the sample that is due. */
  boolean isNext(Block block) {
    return counter.isNext(block);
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
    if (state.version() >= 4) {
      counter.transfer(state);
    }
    montage.transfer(state);
    intake.transfer(state, order.next());

    watermark.transfer(state);
    InputRecords.transfer(state, placement);

    appended = state.integer(appended);
    blockSeconds = state.real(blockSeconds);
    ended = state.flag(ended);
    progress = progress.transfer(state);
    windows.coded = state.real(windows.coded);
    analyses.transfer(state);
    if (state.version() >= 7) {
      hasToldUnused = state.flag(hasToldUnused);
      hasToldSetup = state.flag(hasToldSetup);
      controls.transfer(state);
    }
  }
}
