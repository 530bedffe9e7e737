package io.neurodrip.connectors.recordings;

import io.neurodrip.connectors.recordings.internal.FileUnits;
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
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How large a recording's signals are, and whether that suits their units. */
public final class Amplitudes {

  /** The least and most that a living head gives, by SI unit, with room for bad recordings. */
  private static final Map<String, double[]> PLAUSIBLE =
      Map.of(
          "V",
          new double[] {5e-8, 1e-2},
          "T",
          new double[] {1e-15, 1e-9},
          "T/m",
          new double[] {1e-14, 1e-7});

  /** The scalp gives less than the cortex, the heart or a muscle. */
  private static final double MOST_EEG = 1.5e-3;

  private Amplitudes() {}

  /** Each channel's median distance from its median. */
  public static double[] of(Block block) {
    return IntStream.range(0, block.channels())
        .mapToDouble(
            c -> {
              double[] values =
                  IntStream.range(0, block.samples())
                      .mapToDouble(t -> block.values()[t * block.channels() + c])
                      .filter(Double::isFinite)
                      .toArray();
              double middle = values.length == 0 ? 0 : Quantiles.median(values);
              return FileUnits.middleOf(
                  Arrays.stream(values).map(value -> Math.abs(value - middle)));
            })
        .toArray();
  }

  /** With a unit for the electrodes that have none. */
  public static Layout withUnit(Layout layout, String unit) {
    return new Layout(
        layout.sfreq(),
        layout.channels().stream()
            .map(
                channel ->
                    channel.unit().isEmpty()
                            && baseOf(channel).equals("V")
                            && channel.type().isSignal()
                        ? channel.withUnit(unit)
                        : channel)
            .toList());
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
    IntStream.range(0, sizes.length)
        .filter(c -> channels.get(c).type().isSignal())
        .boxed()
        .collect(
            Collectors.groupingBy(c -> channels.get(c).type(), TreeMap::new, Collectors.toList()))
        .forEach(
            (type, group) -> {
              String base = baseOf(channels.get(group.get(0)));
              double size =
                  FileUnits.middleOf(
                      group.stream()
                          .mapToDouble(
                              c -> sizes[c] * Unit.parse(channels.get(c).unit()).factor()));
              double[] range = PLAUSIBLE.get(base);
              if (range != null
                  && size > 0
                  && (size < range[0] || size > (type == ChannelType.EEG ? MOST_EEG : range[1]))) {
                doubts.add(
                    String.format(
                        Locale.ROOT,
                        "has implausibly %s %s amplitudes, of about %.2g %s; check their unit",
                        size < range[0] ? "small" : "large",
                        type.label(),
                        size,
                        base));
              }
            });
    return doubts;
  }
}
