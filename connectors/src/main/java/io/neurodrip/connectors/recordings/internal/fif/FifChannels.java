package io.neurodrip.connectors.recordings.internal.fif;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.ScalpPosition;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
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
  private static final int DEVICE_FRAME = 1;
  private static final int HEAD_FRAME = 4;

  /** The head's origin lies between the ears, about this far in metres under its centre. */
  private static final double CENTRE_HEIGHT = 0.04;

  private static final Map<Integer, String> UNITS = Map.of(107, "V", 112, "T", 201, "T/m");

  final List<String> longNames = new ArrayList<>();
  final Set<String> bad = new HashSet<>();
  private final List<ByteBuffer> infos = new ArrayList<>();
  private double[] toHead = {1, 0, 0, 0, 1, 0, 0, 0, 1};

  void add(FifTags.Tag info) {
    if (infos.size() == Layout.MAX_CHANNELS || info.size() > 2 * INFO_SIZE) {
      throw info.file()
          .error("has damaged channel descriptions, or more than " + Layout.MAX_CHANNELS);
    }
    infos.add(info.data(INFO_SIZE));
  }

  /** Some makers' helmets do not face the way that heads do. */
  void addTransform(FifTags.Tag transform) {
    ByteBuffer data = transform.data(56);
    if (data.getInt() == DEVICE_FRAME && data.getInt() == HEAD_FRAME) {
      toHead = IntStream.range(0, 9).mapToDouble(i -> data.getFloat(8 + 4 * i)).toArray();
    }
  }

  double[] gains() {
    return infos.stream()
        .mapToDouble(info -> (double) info.getFloat(RANGE) * info.getFloat(CALIBRATION))
        .toArray();
  }

  List<Channel> channels() {
    return IntStream.range(0, infos.size()).mapToObj(this::channel).toList();
  }

  private Channel channel(int index) {
    ByteBuffer info = infos.get(index);
    String stored =
        ISO_8859_1.decode(info.slice(NAME, INFO_SIZE - NAME)).toString().split("\0", -1)[0];
    String name = longNames.size() == infos.size() ? longNames.get(index) : stored;
    String unit = UNITS.getOrDefault(info.getInt(UNIT), "");
    ChannelType type =
        switch (info.getInt(KIND)) {
          case 1 -> unit.equals("T/m") ? ChannelType.GRAD : ChannelType.MAG;
          case 2 -> ChannelType.EEG;
          case 3 -> ChannelType.STIM;
          case 202 -> ChannelType.EOG;
          case 302 -> ChannelType.EMG;
          case 402 -> ChannelType.ECG;
          case 802, 803 -> ChannelType.SEEG;
          case 902 -> ChannelType.ECOG;
          default -> ChannelType.MISC;
        };
    double[] at = IntStream.range(0, 3).mapToDouble(i -> info.getFloat(LOCATION + 4 * i)).toArray();
    Channel channel =
        new Channel(
            name,
            type,
            type == ChannelType.STIM ? "" : unit,
            bad.contains(name) || bad.contains(stored),
            null);
    if (Arrays.stream(at).allMatch(value -> value == 0) || info.getInt(KIND) > 2) {
      return channel;
    }
    IntToDoubleFunction turned =
        row -> toHead[3 * row] * at[0] + toHead[3 * row + 1] * at[1] + toHead[3 * row + 2] * at[2];
    return channel.withPosition(
        type == ChannelType.EEG
            ? ScalpPosition.ofDirection(at[0], at[1], at[2] - CENTRE_HEIGHT)
            : ScalpPosition.ofDirection(
                turned.applyAsDouble(0), turned.applyAsDouble(1), turned.applyAsDouble(2)));
  }
}
