package io.neurodrip.core.learning;

import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.dictionary.AtomProfile;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.dictionary.Whitening;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.events.Template;
import io.neurodrip.core.location.Dipole;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.ScalpPosition;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Suggests names for one dictionary's atoms, each only as far as the evidence goes. */
final class Namer {
  static final String HEARTBEAT = "heartbeat?";
  private static final String BLINK = "blink?";
  private static final String EYE_MOVEMENT = "eye movement?";
  private static final String OUTSIDE = "heart or neck?";
  static final List<String> ARTIFACTS = List.of(HEARTBEAT, BLINK, EYE_MOVEMENT, OUTSIDE);

  private static final NavigableMap<Double, String> BANDS =
      new TreeMap<>(Map.of(0.0, "delta", 4.0, "theta", 7.5, "alpha", 13.5, "beta", 30.0, "gamma"));

  /** Electrodes further than this from the top of the head, on either axis, are at its edge. */
  private static final double EDGE = 0.45;

  /** A spindle's band, and the times that it is larger than the background's bursts. */
  private static final Band SPINDLES = new Band(11, 16);

  private static final double MIN_SPINDLE_DEVIATIONS = 1.9;

  /** A spike lasts 20 to 70 ms at its base, and so at most this long at half of its height. */
  private static final double MAX_SPIKE_SECONDS = 0.045;

  private static final double MIN_SPIKE_DEVIATIONS = 5;
  private static final double MIN_SPIKE_FOCUS = 0.6;

  /**
   * A waveform whose spectrum peaks within this share of a rhythm's frequency may be of that
   * rhythm.
   */
  private static final double NEAR_RHYTHM = 0.15;

  /**
   * The sides of a blink differ by at most this share of their sum, so one is at most twice the
   * other.
   */
  private static final double MAX_BLINK_ASYMMETRY = 1 / 3.0;

  private final Dictionary dictionary;
  private final List<Channel> channels;
  private final List<String> electrodes;
  private final boolean isHeadCovered;

  /** The channels are those of the atoms, or none if they are unknown. */
  Namer(Dictionary dictionary, List<Channel> channels) {
    this.dictionary = dictionary;
    this.channels = channels;
    electrodes = dictionary.channelNames().stream().map(ChannelChoice::undecorated).toList();
    List<ScalpPosition> places =
        electrodes.stream().flatMap(name -> ScalpPosition.of(name).stream()).toList();
    isHeadCovered =
        2 * places.size() <= electrodes.size()
            || Stream.<ToDoubleFunction<ScalpPosition>>of(
                    ScalpPosition::x, ScalpPosition::y, at -> -at.x(), at -> -at.y())
                .allMatch(side -> places.stream().mapToDouble(side).anyMatch(far -> far > EDGE));
  }

  /** A name that ends in a question mark. {@code dipole} is the place of the atom's, or empty. */
  String suggest(int atom, List<double[]> trains, String dipole) {
    Whitening whitening = dictionary.whitening();
    AtomProfile profile = whitening == null ? null : whitening.profiles().get(atom);
    Shapes.Factors factors = Shapes.factor(dictionary.atoms(), atom);
    WaveShape shape = new WaveShape(factors.v(), dictionary.sfreq());
    boolean oscillates = profile == null ? shape.oscillates : profile.isRhythm();
    ChannelType type =
        channels.isEmpty() ? ChannelType.EEG : channels.get(Lines.peak(factors.u())).type();
    // With electrodes on a part of the head only, a dipole can be anywhere.
    String place = isHeadCovered ? dipole : "";
    String region = List.of("", Dipole.EYES, Dipole.DEEP).contains(place) ? "" : place + " ";
    if (!oscillates && profile != null && profile.isBackground()) {
      return "background?";
    }
    if (type == ChannelType.EMG) {
      return Legend.MUSCLE;
    }
    boolean beats = Heartbeat.isIn(trains, dictionary.sfreq());
    if (!oscillates
        && (type == ChannelType.ECG
            ? beats || profile != null
            : beats && !Heartbeat.isClockwork(trains))) {
      return HEARTBEAT;
    }
    String ocular =
        shape.peakHz < 6 && !oscillates && !type.isIntracranial() ? ocular(factors.u()) : "";
    if (!ocular.isEmpty()) {
      return ocular;
    }
    // A wide frontal wave can have its dipole near the eyes too, but it is not largest beside them.
    boolean peaksBehind =
        !electrodes.isEmpty()
            && ScalpPosition.of(electrodes.get(Lines.peak(factors.u())))
                .filter(peak -> peak.y() < EDGE / 2)
                .isPresent();
    if (place.equals(Dipole.EYES) && !oscillates && !peaksBehind) {
      return eyes(factors.u());
    }
    if (place.equals(Dipole.BELOW)) {
      return OUTSIDE;
    }
    if (oscillates) {
      return region
          + (isSpindle(profile, place)
              ? "spindle"
              : Objects.requireNonNull(BANDS.floorEntry(shape.peakHz)).getValue())
          + "?";
    }
    return region
        + (!beats && isSpike(profile, shape, factors.u())
            ? "spike"
            : shape.peakHz < 4 ? "slow wave" : "transient")
        + "?";
  }

  /** One large, sharp wave, unless it may be a pointed cycle of a rhythm, as those of mu are. */
  private boolean isSpike(@Nullable AtomProfile profile, WaveShape shape, float[] pattern) {
    return profile != null
        && profile.standsOut() >= MIN_SPIKE_DEVIATIONS
        && shape.width <= MAX_SPIKE_SECONDS
        && shape.focus > MIN_SPIKE_FOCUS
        && IntStream.range(0, dictionary.atoms().count())
            .noneMatch(other -> mayBeCycleOf(other, shape, pattern));
  }

  private boolean mayBeCycleOf(int atom, WaveShape shape, float[] pattern) {
    AtomProfile rhythm = Objects.requireNonNull(dictionary.whitening()).profiles().get(atom);
    if (!rhythm.isRhythm() || rhythm.isBackground()) {
      return false;
    }
    boolean sharesSource =
        Template.isOneSource(
            pattern.length, Lines.dot(pattern, Shapes.factor(dictionary.atoms(), atom).u()));
    return sharesSource || Math.abs(shape.peakHz / rhythm.frequency() - 1) < NEAR_RHYTHM;
  }

  /** Rare, large bursts in the spindles' band, where no waking rhythm stands above them. */
  private boolean isSpindle(@Nullable AtomProfile profile, String place) {
    if (profile == null
        || profile.isBackground()
        || profile.standsOut() < MIN_SPINDLE_DEVIATIONS
        || place.endsWith("occipital")
        || profile.frequency() < SPINDLES.low()
        || profile.frequency() > SPINDLES.high()) {
      return false;
    }
    return Objects.requireNonNull(dictionary.whitening()).profiles().stream()
        .filter(AtomProfile::isRhythm)
        .noneMatch(
            other ->
                other.frequency() > SPINDLES.high()
                    ? other.usual().size() > profile.usual().size() / 2
                    : other.usual().size() > profile.usual().size());
  }

  /** What the eyes do in a pattern that lies mostly beside them; empty for any other. */
  private String ocular(float[] u) {
    double energy = 0;
    int frontal = 0;
    for (int c = 0; c < electrodes.size(); c++) {
      String name = electrodes.get(c);
      if (name.contains("eog")
          || ScalpPosition.of(name).filter(place -> place.y() > EDGE).isPresent()) {
        frontal++;
        energy += u[c] * u[c];
      }
    }
    if (frontal == 0
        || energy < Math.max(0.4, Math.min(0.85, 2.5 * frontal / electrodes.size()))
        || frontal == electrodes.size()) {
      return "";
    }
    return eyes(u);
  }

  /** A blink lifts both sides of the forehead alike, and a glance does not. */
  private String eyes(float[] u) {
    double[] sums = new double[2];
    double[] weights = new double[2];
    for (int c = 0; c < electrodes.size(); c++) {
      ScalpPosition place = ScalpPosition.of(electrodes.get(c)).orElse(null);
      if (place != null && place.y() > EDGE) {
        int side = place.x() < 0 ? 0 : 1;
        sums[side] += Math.abs(place.x()) * u[c];
        weights[side] += Math.abs(place.x());
      }
    }
    double left = sums[0] / weights[0];
    double right = sums[1] / weights[1];
    // With no electrode on one side, that is NaN, and nothing speaks against a blink.
    return Math.abs(left - right) > MAX_BLINK_ASYMMETRY * Math.abs(left + right)
        ? EYE_MOVEMENT
        : BLINK;
  }
}
