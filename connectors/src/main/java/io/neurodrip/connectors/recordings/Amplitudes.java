package io.neurodrip.connectors.recordings;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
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
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** How large a recording's signals are, and whether that suits their units. */
public final class Amplitudes {
  private static final int PIECES = 5;

  /** The least and most that a living head gives, by SI unit, with room for bad recordings. */
  private static final Map<String, double[]> PLAUSIBLE =
      Map.of(
          "V",
          new double[] {5e-8, 1e-2},
          "T",
          new double[] {1e-15, 1e-9},
          "T/m",
          new double[] {1e-14, 1e-7});

  /** No EEG is smaller than this in µV, or larger in V. */
  private static final double VOLTS_BELOW = 5e-3;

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
              return middleOf(Arrays.stream(values).map(value -> Math.abs(value - middle)));
            })
        .toArray();
  }

  /** The same over a few seconds, spread over a file. */
  static double[] of(Contents contents) {
    long count = contents.frames().count();
    int channels = contents.layout().channels().size();
    double most = Math.min(Math.max(32, contents.layout().sfreq()), 1e5 / channels);
    List<double[]> pieces =
        LongStream.range(0, count == 0 ? 0 : PIECES)
            .map(piece -> piece * (count / PIECES))
            .mapToObj(
                from ->
                    of(
                        new Block(
                            0,
                            0,
                            channels,
                            contents
                                .frames()
                                .read(
                                    from,
                                    (int)
                                        Math.min(
                                            most,
                                            (double)
                                                (contents.spans().endOf(from, count) - from))))))
            .toList();
    return IntStream.range(0, channels)
        .mapToDouble(c -> middleOf(pieces.stream().mapToDouble(piece -> piece[c])))
        .toArray();
  }

  /** The median of those above 0, or 0. */
  private static double middleOf(DoubleStream sizes) {
    double[] live = sizes.filter(size -> size > 0).toArray();
    return live.length == 0 ? 0 : Quantiles.median(live);
  }

  /**
   * For a format in which units are optional: those of a {@code channels.tsv}, else µV, or V if the
   * values are that small.
   */
  static Contents withUnits(Reading reading, Contents contents) {
    List<Channel> channels = contents.layout().channels();
    double[] sizes = of(contents);
    double size =
        middleOf(
            IntStream.range(0, sizes.length)
                .filter(c -> channels.get(c).type().isSignal() && channels.get(c).unit().isEmpty())
                .mapToDouble(c -> sizes[c]));
    Map<String, String> stated = Sidecars.units(reading);
    if (stated.isEmpty() && size > VOLTS_BELOW / 5 && size < VOLTS_BELOW) {
      reading.notice("states no unit, and is taken to be in V; if it is in mV, say so in the file");
    }
    Layout layout =
        withUnit(
            new Layout(
                contents.layout().sfreq(),
                channels.stream()
                    .map(
                        channel ->
                            channel.unit().isEmpty()
                                ? channel.withUnit(stated.getOrDefault(channel.name(), ""))
                                : channel)
                    .toList()),
            size > 0 && size < VOLTS_BELOW ? "V" : "uV");
    return new Contents(
        layout, contents.frames(), contents.spans(), contents.markers(), contents.marksTriggers());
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
                  middleOf(
                      group.stream()
                          .mapToDouble(
                              c -> sizes[c] * Unit.parse(channels.get(c).unit()).factor()));
              double[] range = PLAUSIBLE.get(base);
              if (range != null && size > 0 && (size < range[0] || size > range[1])) {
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
