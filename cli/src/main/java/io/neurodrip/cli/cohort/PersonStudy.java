package io.neurodrip.cli.cohort;

import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.EventsOption;
import io.neurodrip.cli.options.MontageOptions;
import io.neurodrip.cli.options.OriginOption;
import io.neurodrip.cli.options.RateOption;
import io.neurodrip.connectors.cohort.Participant;
import io.neurodrip.connectors.cohort.PersonFolder;
import io.neurodrip.connectors.recordings.DerivedRecording;
import io.neurodrip.connectors.recordings.FileRecording;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.cohort.Coded;
import io.neurodrip.core.cohort.Member;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.detection.Findings;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.Learner;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/**
 * Learns one person's dictionary from all their recordings, codes them with it, and locates its
 * atoms.
 */
@API(status = API.Status.INTERNAL)
public record PersonStudy(
    LearningSettings learning,
    DetectorSettings coding,
    RateOption rate,
    EventsOption events,
    MontageOptions montage,
    OriginOption origin,
    Console console) {
  /**
   * The time that is left between two recordings on the person's clock. No period around a stimulus
   * is longer.
   */
  private static final double GAP_SECONDS = 60;

  /** With fewer electrodes, their mean is much of the signal. */
  private static final int MIN_AVERAGED = 8;

  /**
   * Without whitening, the λ that suits learning lets only the larger half of a faint atom's bursts
   * through. So they are counted at this share of it.
   */
  private static final double COUNTING_REG = 1.0 / 3;

  /**
   * What a person's recordings gave.
   *
   * @param starts the times at which the recordings begin on the person's one clock
   */
  record Result(PersonFolder.Done done, Coded coded, List<Double> starts) {}

  /**
   * Studies one person.
   *
   * @throws BadInputException if their files cannot be used
   */
  Result run(Participant person) {
    if (person.runs().isEmpty()) {
      throw new BadInputException("no recording was found");
    }
    Learner learner = teach(person);
    Dictionary dictionary;
    try (Recording first = open(person.runs().get(0), notice -> {})) {
      dictionary =
          learner
              .learn(false, share -> {})
              .dictionary()
              .withMontage(montage(FileRecording.under(first).layout()).words());
    }
    DetectorSettings counting =
        coding.reg() != null || dictionary.whitening() != null
            ? coding
            : coding.withReg(COUNTING_REG * Objects.requireNonNull(dictionary.reg()));
    Timeline timeline = new Timeline();
    List<List<Channel>> channels = new ArrayList<>();
    for (Participant.Run run : person.runs()) {
      try (Recording recording = open(run, notice -> timeline.notice(run.withoutFolders(notice)))) {
        timeline.begin(recording.duration(), events.stimuli(recording, run.events(), console));
        DetectorPlan plan =
            new DetectorPlan(run.file().toString(), recording.layout(), dictionary, counting);
        Detector detector = new Detector(plan, timeline);
        recording.forEachBlock(recording.samples(), detector::push);
        detector.finish();
        recording.marked().forEach(timeline::mask);
        channels.add(plan.conditioning().channels());
      }
    }
    Member member = Member.of(person.id(), dictionary, channels.get(0), learner.dipoles());
    double observed = new ObservedTime(0, timeline.end, timeline.masks).total();
    return new Result(
        new PersonFolder.Done(member, channels.get(0), observed, List.copyOf(timeline.notices)),
        new Coded(timeline.activations, timeline.masks, timeline.stimuli, timeline.end),
        timeline.starts);
  }

  private Recording open(Participant.Run run, Consumer<String> notices) {
    Recording recorded = rate.open(run.file(), coding.raw(), notices);
    return new DerivedRecording(recorded, montage(recorded.layout()), run.file().toString());
  }

  /**
   * A common reference makes all patterns alike, and differs between laboratories. So EEG gets the
   * average, unless it is bipolar.
   */
  private Montage montage(Layout layout) {
    Montage given = montage.montage();
    if (given.reference().equals(List.of("none"))) {
      return Montage.AS_RECORDED;
    }
    long electrodes =
        layout.channels().stream()
            .filter(channel -> channel.type() == ChannelType.EEG && !channel.bad())
            .filter(one -> !ChannelChoice.undecorated(one.name()).matches(".+-\\p{L}.*"))
            .count();
    return given.equals(Montage.AS_RECORDED) && !coding.raw() && electrodes >= MIN_AVERAGED
        ? new Montage(List.of(Montage.AVERAGE), List.of())
        : given;
  }

  /** A learner that has been given all of a person's recordings. */
  private Learner teach(Participant person) {
    Map<String, Layout> layouts = new LinkedHashMap<>();
    for (Participant.Run run : person.runs()) {
      try (Recording recording = open(run, notice -> {})) {
        Layout layout = recording.layout();
        var geometry = origin.applyTo(layout.geometry());
        layouts.put(run.file().toString(), new Layout(layout.sfreq(), layout.channels(), geometry));
      }
    }
    Learner learner = Learner.forCohort(layouts, learning, coding);
    for (Participant.Run run : person.runs()) {
      try (Recording recording = open(run, notice -> {})) {
        recording.forEachBlock(
            recording.samples(),
            learner.begin(recording.layout(), events.stimuli(recording, run.events(), console)));
      }
    }
    return learner;
  }

  /** Lays the findings of a person's recordings one after another on one clock. */
  private static final class Timeline implements Findings {
    final List<Activation> activations = new ArrayList<>();
    final List<Mask> masks = new ArrayList<>();
    final List<Stimulus> stimuli = new ArrayList<>();
    final List<Double> starts = new ArrayList<>();
    final Set<String> notices = new LinkedHashSet<>();
    double start;
    double end;

    /** Begins the next recording, with a masked gap after the one before. */
    void begin(double duration, List<Stimulus> own) {
      if (!starts.isEmpty()) {
        start = Math.ceil(end + GAP_SECONDS);
        masks.add(new Mask(end, start, MaskReason.GAP.label(), List.of()));
      }
      starts.add(start);
      end = start + duration;
      own.forEach(one -> stimuli.add(new Stimulus(start + one.onset(), one.label())));
    }

    @Override
    public void activation(Activation found) {
      activations.add(
          new Activation(start + found.onset(), found.atom(), found.amplitude(), found.duration()));
    }

    @Override
    public void mask(Mask found) {
      masks.add(
          new Mask(start + found.onset(), start + found.end(), found.reason(), found.channels()));
    }

    @Override
    public void notice(String message) {
      notices.add(message);
    }
  }
}
