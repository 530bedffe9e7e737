package io.neurodrip.jobs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.EpochRecords;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.connectors.wire.internal.ResponseRecords;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.epochs.Averager;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.recording.SampleClock;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.responses.internal.ResponseMonitor;
import io.neurodrip.core.responses.internal.Trial;
import io.neurodrip.core.state.StateTransfer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one take's epochs, for its averages, decisions and responses. It works beside the coding,
 * where the samples are, and needs no dictionary.
 */
final class EpochsTake implements Branch, Placement.Outcome, ResponseMonitor.Results {
  /** A stimulus may come this long after its epoch was due. */
  private static final double LATE_SECONDS = 5;

  private static final int MAX_STIMULI = 200_000;
  private static final Comparator<Stimulus> IN_ORDER =
      Comparator.comparingDouble(Stimulus::onset).thenComparing(Stimulus::label);

  final Decisions decisions;
  private final String recording;
  private final Outbox outbox;
  private final ResponseMonitor responses;

  /** The trials that the windows have yet to be handed, and how far they have been told. */
  private final List<Trial> trials = new ArrayList<>();

  private double handed = -1;

  private final Take take;
  private final Layout layout;
  private final JobSettings settings;
  private final Numbering numbering;
  private final AlertLog log;
  private final Closing closing;
  private final Placement placement = new Placement(this);
  private final @Nullable Averager averager;
  private final String trouble;

  /** Every recent stimulus, and those of them that wait for a decision or for their average. */
  private final NavigableSet<Stimulus> known = new TreeSet<>(IN_ORDER);

  private final NavigableSet<Stimulus> undecided = new TreeSet<>(IN_ORDER);
  private final NavigableSet<Stimulus> unaveraged = new TreeSet<>(IN_ORDER);
  private double forgotten = Double.NEGATIVE_INFINITY;
  private double retakeAt = Double.POSITIVE_INFINITY;
  private boolean ended;
  private boolean failed;

  private EpochsTake(
      String recording, Take take, Layout layout, JobSettings settings, Outbox outbox) {
    this.take = take;
    this.recording = recording;
    this.outbox = outbox;
    this.layout = layout;
    this.settings = settings;
    numbering = new Numbering(recording, take);
    log = new AlertLog("epochs", settings.alerts(), numbering, outbox);
    closing = new Closing(take.promisesProgress());
    decisions = new Decisions(recording, layout, numbering, outbox);
    responses =
        new ResponseMonitor(
            layout,
            settings.detector(),
            settings.averages(),
            settings.windows().drivers(),
            log.board,
            this);
    Averager made = null;
    String why = "";
    try {
      made =
          settings.averages().isOff()
              ? null
              : new Averager(
                  recording,
                  layout,
                  settings.averages(),
                  log.board,
                  average ->
                      outbox.results.add(numbering.next(Topic.AVERAGES, EpochRecords.of(average))),
                  text ->
                      outbox.results.add(
                          numbering.next(
                              Topic.STATUS, "averaging", new Status.Notice(text).toJson())));
    } catch (BadInputException e) {
      why = String.valueOf(e.getMessage());
    }
    averager = made;
    trouble = why;
  }

  static EpochsTake begin(
      String recording, Take take, Layout layout, JobSettings settings, Outbox outbox) {
    EpochsTake begun = new EpochsTake(recording, take, layout, settings, outbox);
    if (!begun.trouble.isEmpty() && settings.averages().isChosen()) {
      outbox.results.add(
          begun.numbering.next(
              Topic.STATUS,
              "averaging",
              new Status.Notice("there are no averages: " + begun.trouble).toJson()));
    }
    if (settings.decoder().length > 0) {
      begun.decisions.install(settings.decoder(), 0);
    }
    return begun;
  }

  @Override
  public Take take() {
    return take;
  }

  /** Takes the blocks that have come into order. */
  void accept(List<Block> blocks, boolean last, long appended, WallTime time) {
    List<SampleClock.Anchor> anchors = new ArrayList<>();
    for (Block block : failed ? List.<Block>of() : blocks) {
      decisions.push(block);
      responses.push(block);
      if (averager != null) {
        averager.push(block);
      }
      if (!Double.isNaN(block.time())) {
        anchors.add(
            new SampleClock.Anchor(
                Seconds.rounded((double) block.first() / layout.sfreq()), block.time()));
      }
      closing.coded = Seconds.rounded((double) block.end() / layout.sfreq());
      responses.advance(closing.coded - responses.patience());
      if (averager != null) {
        average(averager, closing.coded - averager.patience());
      }
    }
    placement.accept(anchors, new Handover.Input(closing.coded, 0, last), appended);
    if (last && !ended) {
      ended = true;
      closing.waitAgain(time);
    }
  }

  @Override
  public void accept(StimulusMessage message, Incoming record) {
    if (message instanceof StimulusMessage.AtOnset at) {
      placed(at.stimulus(), record);
    } else if (message instanceof StimulusMessage.Progress mark) {
      closing.mark(mark.onset());
    } else if (message instanceof StimulusMessage.AtTime at) {
      placement.add(at, record);
    }
  }

  @Override
  public void placed(Stimulus stimulus, Incoming record) {
    if (!failed
        && stimulus.onset() >= forgotten
        && stimulus.onset() < closing.coded + Limits.MAX_AHEAD_SECONDS
        && known.size() < MAX_STIMULI
        && known.add(stimulus)) {
      undecided.add(stimulus);
      responses.add(stimulus);
      List<String> drivers = settings.windows().drivers();
      if (averager != null && (drivers.isEmpty() || drivers.contains(stimulus.label()))) {
        unaveraged.add(stimulus);
      }
    }
  }

  /** The windows have their own copy of each record, and reject it. */
  @Override
  public void refused(Incoming record, String reason) {}

  @Override
  public void obey(Instruction instruction) {
    if (instruction instanceof Instruction.Acknowledge acknowledge) {
      log.board.acknowledge(acknowledge.alert(), closing.coded);
    } else if (instruction instanceof Instruction.Retake retake) {
      retakeAt = Math.max(retake.onset(), Math.floor(closing.coded));
      responses.retake(retakeAt);
    }
  }

  @Override
  public long advance(WallTime time, Duration silence) {
    if (failed) {
      return ended ? Session.NEVER : time.deadline(time.now(), silence);
    }
    double complete = Math.min(closing.complete(wanted(), time), placement.horizon());
    if (ended && complete >= closing.coded) {
      finish();
      return Session.NEVER;
    }
    work(complete, false);
    if (log.hasNews()) {
      report();
    }
    handOver(complete);
    // The next wait, if the samples are already past it, begins with this call.
    closing.complete(wanted(), time);
    return Math.min(closing.deadline(time), time.deadline(time.now(), silence));
  }

  @Override
  public void trial(Trial trial) {
    trials.add(trial);
    outbox.results.add(numbering.next(Topic.RESPONSES, ResponseRecords.of(trial)));
  }

  @Override
  public void report() {
    log.tell(ResponseRecords.of(responses.states(), responses.channels()), false);
  }

  @Override
  public void notice(String message) {
    outbox.results.add(
        numbering.next(Topic.STATUS, "responding", new Status.Notice(message).toJson()));
  }

  /** The windows wait for whole seconds and for the ends of slides, so only those are news. */
  private void handOver(double judged) {
    double slide = settings.windows().slide();
    if (!trials.isEmpty()
        || Math.floor(judged) > Math.floor(handed)
        || Seconds.rounded(Math.floor(judged / slide + 1e-6) * slide) > handed) {
      handed = judged;
      outbox.handovers.add(Handover.of(recording, take, trials, judged));
      trials.clear();
    }
  }

  /** The next time that matters: a whole second, or the recording's end. */
  private double wanted() {
    return Math.min(
        Math.floor(closing.complete()) + 1, ended ? closing.coded : Double.POSITIVE_INFINITY);
  }

  private void work(double complete, boolean last) {
    while (!undecided.isEmpty()
        && (undecided.first().onset() >= closing.coded
            ? last
            : decisions.settles(undecided.first(), last))) {
      undecided.pollFirst();
    }
    if (last) {
      responses.finish(complete);
    } else {
      responses.advance(complete);
    }
    if (averager == null) {
      log.board.advance(complete);
    }
    double oldest = undecided.isEmpty() ? complete : Math.min(complete, undecided.first().onset());
    double lead = 0;
    if (averager != null) {
      average(averager, last ? Double.POSITIVE_INFINITY : complete - averager.reach());
      oldest = Math.min(oldest, complete - averager.reach());
      lead = Math.max(0, averager.lead()) + 1;
    }
    if (oldest - LATE_SECONDS > forgotten + 0.5) {
      forgotten = oldest - LATE_SECONDS;
      decisions.forgetBefore(forgotten);
      Optional.ofNullable(averager).ifPresent(some -> some.forgetBefore(forgotten));
      known.headSet(new Stimulus(forgotten - lead, "")).clear();
    }
  }

  private void average(Averager into, double until) {
    while (true) {
      double onset = unaveraged.isEmpty() ? Double.POSITIVE_INFINITY : unaveraged.first().onset();
      log.board.advance(Math.min(Math.min(onset, retakeAt), Math.min(until, closing.coded)));
      if (retakeAt <= Math.min(onset, until) && Double.isFinite(retakeAt)) {
        into.retake(retakeAt);
        retakeAt = Double.POSITIVE_INFINITY;
      }
      if (onset > Math.min(until, closing.coded)) {
        return;
      }
      log.board.advance(onset);
      into.add(
          Objects.requireNonNull(unaveraged.pollFirst()),
          known
              .subSet(
                  new Stimulus(onset - Math.max(0, into.lead()) - 1, ""),
                  new Stimulus(onset + Math.max(0, into.reach()), ""))
              .stream()
              .mapToDouble(Stimulus::onset)
              .toArray());
    }
  }

  @Override
  public void finish() {
    if (failed) {
      return;
    }
    placement.finish();
    work(closing.coded, true);
    Optional.ofNullable(averager).ifPresent(Averager::finish);
    log.board.finish(closing.coded);
    handOver(Double.POSITIVE_INFINITY);
    ObjectNode counts = ResponseRecords.of(responses.states(), responses.channels());
    counts
        .putObject("counts")
        .put("alerts", log.records())
        .put("averages", numbering.count(Topic.AVERAGES))
        .put("responses", numbering.count(Topic.RESPONSES))
        .put("decisions", numbering.count(Topic.DECISIONS));
    log.tell(counts, true);
  }

  /** The coding, which shares its session, has been given up too, and has said why. */
  @Override
  public void fail(String reason) {
    failed = true;
    ended = true;
    handOver(Double.POSITIVE_INFINITY);
  }

  /** Saves a take, or restores one if given none. */
  static EpochsTake transfer(
      StateTransfer state,
      @Nullable EpochsTake saved,
      String recording,
      JobSettings current,
      Outbox outbox) {
    Take take = (saved == null ? new Take(0, "", false) : saved.take).transfer(state);
    byte[] start =
        state.bytes(
            saved == null
                ? new byte[0]
                : new SampleMessage.Start(saved.layout, false, "").encode());
    JobSettings settings = (saved == null ? current : saved.settings).transfer(state);
    EpochsTake moved =
        saved != null
            ? saved
            : new EpochsTake(
                recording,
                take,
                ((SampleMessage.Start) SampleMessage.decode(start)).layout(),
                settings,
                outbox);
    moved.transfer(state);
    return moved;
  }

  private void transfer(StateTransfer state) {
    numbering.transfer(state);
    log.transfer(state);
    closing.transfer(state);
    placement.transfer(state);
    decisions.transfer(state);
    Optional.ofNullable(averager).ifPresent(some -> some.transfer(state));
    List.of(known, undecided, unaveraged)
        .forEach(
            stimuli ->
                state.items(
                    stimuli,
                    () -> new Stimulus(0, ""),
                    one -> new Stimulus(state.real(one.onset()), state.text(one.label()))));
    forgotten = state.real(forgotten);
    retakeAt = state.real(retakeAt);
    ended = state.flag(ended);
    failed = state.flag(failed);
    if (state.version() >= 3) {
      responses.transfer(state);
    } else {
      // What has been sent ahead of its samples is still to be judged.
      undecided.forEach(responses::add);
    }
  }
}
