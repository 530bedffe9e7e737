package io.neurodrip.connectors.recordings.fif;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Geometry;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.ScalpPosition;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The channels of a FIF file's measurement info. */
final class FifChannels {
  private static final int INFO_SIZE = 96;
  private static final int KIND = 8;
  private static final int RANGE = 12;
  private static final int CALIBRATION = 16;
  private static final int LOCATION = 24;
  private static final int UNIT = 72;
  private static final int NAME = 80;
  private static final int COIL = 20;
  private static final int MEG = 1;
  private static final int EEG = 2;
  private static final int REFERENCE_MEG = 301;

  private static final Map<Integer, String> UNITS = Map.of(107, "V", 112, "T", 201, "T/m");

  final List<String> longNames = new ArrayList<>();
  final Set<String> bad = new HashSet<>();
  private final List<ByteBuffer> infos = new ArrayList<>();
  final FifGeometry geometry = new FifGeometry();

  void add(FifTags.Tag info) {
    if (infos.size() == Layout.MAX_CHANNELS || info.size() > 2 * INFO_SIZE) {
      throw info.file()
          .error("has damaged channel descriptions, or more than " + Layout.MAX_CHANNELS);
    }
    infos.add(info.data(INFO_SIZE));
  }

  double[] gains() {
    return infos.stream()
        .mapToDouble(info -> (double) info.getFloat(RANGE) * info.getFloat(CALIBRATION))
        .toArray();
  }

  /** The gains of epochs, which leave the range out. */
  double[] calibrations() {
    return infos.stream().mapToDouble(info -> info.getFloat(CALIBRATION)).toArray();
  }

  List<Channel> channels() {
    // The places of a spherical model count from its centre, and not from between the ears.
    DoubleSummaryStatistics radii =
        infos.stream()
            .filter(info -> info.getInt(KIND) == EEG)
            .mapToDouble(info -> length(FifGeometry.floats(info, LOCATION, 3)))
            .filter(radius -> radius > 0)
            .summaryStatistics();
    boolean areOnASphere = radii.getCount() > 4 && radii.getMax() < 1.01 * radii.getMin();
    return IntStream.range(0, infos.size())
        .mapToObj(index -> channel(index, areOnASphere))
        .toList();
  }

  /** Those that have a place, under the channels' final names. */
  List<Geometry.Sensor> sensors(List<String> names) {
    double[] gains = gains();
    Map<String, Double> gainsByName = new HashMap<>();
    IntStream.range(0, gains.length).forEach(c -> gainsByName.put(names.get(c), gains[c]));
    List<Geometry.Sensor> sensors = new ArrayList<>();
    for (int c = 0; c < infos.size(); c++) {
      ByteBuffer info = infos.get(c);
      int kind = info.getInt(KIND);
      // The upper half of the coil's type is the grade of compensation.
      int coil = kind == EEG ? Geometry.Sensor.ELECTRODE : info.getInt(COIL) & 0xffff;
      boolean isCoil = (kind == MEG || kind == REFERENCE_MEG) && coil != Geometry.Sensor.ELECTRODE;
      double[] stored = FifGeometry.floats(info, LOCATION, isCoil ? 12 : 3);
      double[] location = isCoil ? geometry.inHead(stored) : stored;
      if ((isCoil || (kind == EEG && isOnAHead(stored)))
          && Arrays.stream(location).allMatch(Double::isFinite)
          && Arrays.stream(stored, 0, 3).anyMatch(value -> value != 0)) {
        List<Double> rounded =
            Arrays.stream(location).mapToObj(value -> Math.rint(value * 1e7) / 1e7).toList();
        var references =
            geometry.compensation.of(names.get(c), info.getInt(COIL) >>> 16, gainsByName);
        sensors.add(new Geometry.Sensor(names.get(c), coil, rounded, references));
      }
    }
    return sensors;
  }

  /**
   * Whether an electrode's place is in metres. MNE reads some of EEGLAB's as a thousand times too
   * small or large, and those tell only their direction from the head's centre.
   */
  private static boolean isOnAHead(double[] place) {
    return length(place) > 0.005 && length(place) < 0.5;
  }

  private static double length(double[] place) {
    return Math.hypot(Math.hypot(place[0], place[1]), place[2]);
  }

  private Channel channel(int index, boolean areOnASphere) {
    ByteBuffer info = infos.get(index);
    String stored =
        ISO_8859_1.decode(info.slice(NAME, INFO_SIZE - NAME)).toString().split("\0", -1)[0];
    String name = longNames.size() == infos.size() ? longNames.get(index) : stored;
    String unit = UNITS.getOrDefault(info.getInt(UNIT), "");
    ChannelType type =
        switch (info.getInt(KIND)) {
          case MEG -> unit.equals("T/m") ? ChannelType.GRAD : ChannelType.MAG;
          case EEG -> ChannelType.EEG;
          case 3 -> ChannelType.STIM;
          case 202 -> ChannelType.EOG;
          case 302 -> ChannelType.EMG;
          case 402 -> ChannelType.ECG;
          case 802, 803 -> ChannelType.SEEG;
          case 902 -> ChannelType.ECOG;
          default -> ChannelType.MISC;
        };
    double[] at = FifGeometry.floats(info, LOCATION, 3);
    boolean isBad = bad.contains(name) || bad.contains(stored);
    Channel channel = new Channel(name, type, type == ChannelType.STIM ? "" : unit, isBad, null);
    if (Arrays.stream(at).allMatch(value -> value == 0) || info.getInt(KIND) > EEG) {
      return channel;
    }
    // Some makers' helmets do not face the way that heads do.
    double[] turned = geometry.turned(at);
    return channel.withPosition(
        type == ChannelType.EEG
            ? ScalpPosition.ofDirection(
                at[0],
                at[1],
                at[2] - (isOnAHead(at) && !areOnASphere ? FifGeometry.CENTRE_HEIGHT : 0))
            : ScalpPosition.ofDirection(turned[0], turned[1], turned[2]));
  }
}
