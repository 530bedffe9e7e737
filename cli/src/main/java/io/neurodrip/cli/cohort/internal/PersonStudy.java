package io.neurodrip.cli.cohort.internal;

import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.EventsOption;
import io.neurodrip.cli.options.MontageOptions;
import io.neurodrip.cli.options.RateOption;
import io.neurodrip.cli.options.internal.OriginOption;
import io.neurodrip.connectors.cohort.internal.Participant;
import io.neurodrip.connectors.cohort.internal.PersonFolder;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.recordings.internal.DerivedRecording;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.cohort.internal.Coded;
import io.neurodrip.core.cohort.internal.Member;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.conditioning.Conditioning;
import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.detection.Findings;
import io.neurodrip.core.dictionary.Band;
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
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Learns one person's dictionary from all their recordings, codes them with it, and locates its
 * atoms.
 */
public record PersonStudy(
    LearningSettings learning,
    DetectorSettings coding,
    RateOption rate,
    EventsOption events,
    MontageOptions montage,
    OriginOption origin,
    Console console) {
  /** Between two recordings on the person's clock. No period around a stimulus is longer. */
  private static final double GAP_SECONDS = 60;

  /**
   * The thesis's. The learner's own for EEG would spend all their atoms on slow background, and
   * miss beta.
   */
  private static final Band BAND = new Band(2, 45);

  private static final int ATOMS = 20;

  /** With fewer electrodes, their mean is much of the signal. */
  private static final int MIN_AVERAGED = 8;

  /**
   * The λ that suits learning lets only the larger half of a faint atom's bursts through. So they
   * are counted at this share of it.
   */
  private static final double COUNTING_REG = 1.0 / 3;

  /** Writes the person's folder, or says what is wrong with their files. */
  public void run(Participant person, PersonFolder folder, String fingerprint) {
    if (person.runs().isEmpty()) {
      throw new BadInputException("no recording was found");
    }
    Dictionary dictionary = learn(person);
    Coded coded = new Coded(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), 0);
    DetectorSettings counting =
        coding.reg() != null
            ? coding
            : coding.withReg(COUNTING_REG * Objects.requireNonNull(dictionary.reg()));
    Set<String> notices = new LinkedHashSet<>();
    List<Double> starts = new ArrayList<>();
    List<Conditioning> conditionings = new ArrayList<>();
    double end = 0;
    for (Participant.Run run : person.runs()) {
      double start = starts.isEmpty() ? 0 : Math.ceil(end + GAP_SECONDS);
      if (!starts.isEmpty()) {
        coded.masks().add(new Mask(end, start, MaskReason.GAP.label(), List.of()));
      }
      starts.add(start);

      try (Recording recording = open(run, notice -> notices.add(run.withoutFolders(notice)))) {
        events
            .stimuli(recording, run.events(), console)
            .forEach(
                stimulus ->
                    coded.stimuli().add(new Stimulus(start + stimulus.onset(), stimulus.label())));
        DetectorPlan plan =
            new DetectorPlan(run.file().toString(), recording.layout(), dictionary, counting);
        Findings findings = new Shifted(coded, start, notices);
        Detector detector = new Detector(plan, findings);
        recording.forEachBlock(recording.samples(), detector::push);
        detector.finish();
        recording.marked().forEach(findings::mask);
        conditionings.add(plan.conditioning());
        end = start + recording.duration();
      }
    }
    List<Channel> channels = conditionings.get(0).channels();
    folder.write(
        new PersonFolder.Done(
            Member.of(
                person.id(),
                dictionary,
                channels,
                origin.applyTo(conditionings.get(0).layout().geometry())),
            channels,
            new ObservedTime(0, end, coded.masks()).total(),
            List.copyOf(notices)),
        new Coded(coded.activations(), coded.masks(), coded.stimuli(), end),
        starts,
        fingerprint);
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
            .filter(
                channel ->
                    channel.type() == ChannelType.EEG
                        && !channel.bad()
                        && !ChannelChoice.undecorated(channel.name()).matches(".+-\\p{L}.*"))
            .count();
    return given.equals(Montage.AS_RECORDED) && !coding.raw() && electrodes >= MIN_AVERAGED
        ? new Montage(List.of(Montage.AVERAGE), List.of())
        : given;
  }

  private Dictionary learn(Participant person) {
    Map<String, Layout> layouts = new LinkedHashMap<>();
    for (Participant.Run run : person.runs()) {
      try (Recording recording = open(run, notice -> {})) {
        Layout layout = recording.layout();
        layouts.put(
            run.file().toString(),
            new Layout(layout.sfreq(), layout.channels(), origin.applyTo(layout.geometry())));
      }
    }
    Map.Entry<String, Layout> first = layouts.entrySet().iterator().next();
    List<Channel> signals =
        Arrays.stream(ChannelChoice.pick(first.getValue(), coding.channels(), first.getKey()))
            .mapToObj(first.getValue().channels()::get)
            .toList();
    boolean isEeg = Learner.typesOf(signals).equals(Set.of(ChannelType.EEG));
    Learner learner =
        new Learner(
            layouts,
            isEeg && learning.atoms() == null
                ? new LearningSettings(
                    Math.min(ATOMS, 2 + 2 * signals.size()) + learning.seeded().size(),
                    learning.length(),
                    learning.fullRank(),
                    learning.seeded(),
                    learning.seed())
                : learning,
            isEeg && coding.band() == null && !coding.raw() ? coding.withBand(BAND) : coding);
    for (Participant.Run run : person.runs()) {
      try (Recording recording = open(run, notice -> {})) {
        recording.forEachBlock(
            recording.samples(),
            learner.begin(recording.layout(), events.stimuli(recording, run.events(), console)));
      }
    }
    return learner.learn(false, share -> {}).dictionary();
  }

  /** Gathers the findings of a recording that begins at some time. */
  private record Shifted(Coded coded, double start, Set<String> notices) implements Findings {
    @Override
    public void activation(Activation found) {
      coded
          .activations()
          .add(new Activation(start + found.onset(), found.atom(), found.amplitude()));
    }

    @Override
    public void mask(Mask found) {
      coded
          .masks()
          .add(
              new Mask(
                  start + found.onset(), start + found.end(), found.reason(), found.channels()));
    }

    @Override
    public void notice(String message) {
      notices.add(message);
    }
  }
}
