package io.neurodrip.connectors.recordings.internal;

import io.neurodrip.connectors.recordings.Amplitudes;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.statistics.Quantiles;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Measures a file's amplitudes, and settles its units from them where it states none. */
public final class FileUnits {
  private static final int PIECES = 5;

  /** No EEG is smaller than this in µV, or larger in V. */
  private static final double VOLTS_BELOW = 5e-3;

  private FileUnits() {}

  /** A few seconds, spread over a file. */
  static List<Block> pieces(Contents contents) {
    long count = contents.frames().count();
    int channels = contents.layout().channels().size();
    double most = Math.min(Math.max(32, contents.layout().sfreq()), 1e5 / channels);
    return LongStream.range(0, count == 0 ? 0 : PIECES)
        .map(piece -> piece * (count / PIECES))
        .mapToObj(
            from ->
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
                                    most, (double) (contents.spans().endOf(from, count) - from)))))
        .toList();
  }

  /** Each channel's amplitude in those. */
  static double[] amplitudes(Contents contents) {
    List<double[]> pieces = pieces(contents).stream().map(Amplitudes::of).toList();
    return IntStream.range(0, contents.layout().channels().size())
        .mapToDouble(c -> middleOf(pieces.stream().mapToDouble(piece -> piece[c])))
        .toArray();
  }

  /** The median of those above 0, or 0. */
  public static double middleOf(DoubleStream sizes) {
    double[] live = sizes.filter(size -> size > 0).toArray();
    return live.length == 0 ? 0 : Quantiles.median(live);
  }

  /**
   * For a format in which units are optional: those of a {@code channels.tsv}, else µV, or V if the
   * values are that small.
   */
  public static Contents withUnits(Reading reading, Contents contents) {
    List<Channel> channels = contents.layout().channels();
    double[] sizes = amplitudes(contents);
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
        Amplitudes.withUnit(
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
    return new Contents(layout, contents.frames(), contents.spans(), contents.markers());
  }
}
