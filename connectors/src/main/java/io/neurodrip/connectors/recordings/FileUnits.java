package io.neurodrip.connectors.recordings;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apiguardian.api.API;

/** Measures a file's amplitudes, and settles its units from them where it states none. */
@API(status = API.Status.INTERNAL)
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
        .mapToObj(piece -> contents.block(piece * (count / PIECES), (int) most))
        .toList();
  }

  /** Each channel's amplitude, judged by a few seconds of the file. */
  static double[] amplitudes(Contents contents) {
    List<double[]> pieces = pieces(contents).stream().map(Amplitudes::of).toList();
    return IntStream.range(0, contents.layout().channels().size())
        .mapToDouble(c -> middleOf(pieces.stream().mapToDouble(piece -> piece[c])))
        .toArray();
  }

  /** The median of the sizes that are above 0, or 0 if none is. */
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
    List<Channel> described = new ArrayList<>(channels);
    described.replaceAll(
        one -> one.unit().isEmpty() ? one.withUnit(stated.getOrDefault(one.name(), "")) : one);
    String assumed = size > 0 && size < VOLTS_BELOW ? "V" : "uV";
    return contents.with(
        Amplitudes.withUnit(new Layout(contents.layout().sfreq(), described), assumed));
  }
}
