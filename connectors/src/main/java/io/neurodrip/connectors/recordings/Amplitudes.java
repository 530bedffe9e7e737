package io.neurodrip.connectors.recordings;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** How large a recording's signals are, and whether that suits their units. */
public final class Amplitudes {

  /** The least and most that a living head gives, by SI unit, with room for bad recordings. */
  private static final Map<String, double[]> PLAUSIBLE =
      Map.of(
          "V", new double[] {5e-8, 1e-2},
          "T", new double[] {1e-15, 1e-9},
          "T/m", new double[] {1e-14, 1e-7});

  /** The largest plausible EEG in V. It is less than the cortex, the heart or a muscle gives. */
  private static final double MOST_EEG = 1.5e-3;

  private Amplitudes() {}

  /** Each channel's median distance from its median. */
  public static double[] of(Block block) {
    double[] sizes = new double[block.channels()];
    for (int c = 0; c < sizes.length; c++) {
      double[] values =
          IntStream.iterate(c, at -> at < block.values().length, at -> at + sizes.length)
              .mapToDouble(at -> block.values()[at])
              .filter(Double::isFinite)
              .toArray();
      double middle = values.length == 0 ? 0 : Quantiles.median(values);
      sizes[c] = FileUnits.middleOf(Arrays.stream(values).map(value -> Math.abs(value - middle)));
    }
    return sizes;
  }

  /** A layout in which the electrodes that had no unit have this one. */
  public static Layout withUnit(Layout layout, String unit) {
    List<Channel> channels = new ArrayList<>(layout.channels());
    Predicate<Channel> lacksUnit =
        one -> one.unit().isEmpty() && baseOf(one).equals("V") && one.type().isSignal();
    channels.replaceAll(one -> lacksUnit.test(one) ? one.withUnit(unit) : one);
    return new Layout(layout.sfreq(), channels);
  }

  private static String baseOf(Channel channel) {
    String base = Unit.parse(channel.unit()).base();
    return !base.isEmpty()
        ? base
        : switch (channel.type()) {
          case MAG, MEG -> "T";
          case GRAD -> "T/m";
          default -> "V";
        };
  }

  /**
   * A remark, with the recording as its subject, for each kind of channel whose size is
   * implausible.
   */
  public static List<String> doubts(Layout layout, double[] sizes) {
    List<Channel> channels = layout.channels();
    List<String> doubts = new ArrayList<>();
    for (ChannelType type : ChannelType.values()) {
      int[] group =
          IntStream.range(0, sizes.length).filter(c -> channels.get(c).type() == type).toArray();
      if (!type.isSignal() || group.length == 0) {
        continue;
      }
      String base = baseOf(channels.get(group[0]));
      double size =
          FileUnits.middleOf(
              Arrays.stream(group)
                  .mapToDouble(c -> sizes[c] * Unit.parse(channels.get(c).unit()).factor()));
      double[] range = PLAUSIBLE.get(base);
      if (range != null
          && size > 0
          && (size < range[0] || size > (type == ChannelType.EEG ? MOST_EEG : range[1]))) {
        String kind = (size < range[0] ? "small " : "large ") + type.label();
        String about = String.format(Locale.ROOT, "%.2g %s", size, base);
        doubts.add(
            "has implausibly %s amplitudes, of about %s; check their unit".formatted(kind, about));
      }
    }
    return doubts;
  }
}
