package io.neurodrip.connectors.recordings.bci2000;

import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.connectors.recordings.ChannelNames;
import io.neurodrip.connectors.recordings.Contents;
import io.neurodrip.connectors.recordings.Encoding;
import io.neurodrip.connectors.recordings.Frames;
import io.neurodrip.connectors.recordings.OpenFile;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.recordings.Spans;
import io.neurodrip.core.recording.Layout;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** A header of text, and then for each sample its values and a vector of states. */
@API(status = API.Status.INTERNAL)
public final class Bci2000File implements Frames {
  private static final int MAX_HEADER = 1 << 24;
  private static final Map<String, Encoding> ENCODINGS =
      Map.of("int16", Encoding.INT16, "int32", Encoding.INT32, "float32", Encoding.FLOAT32);

  private final OpenFile file;
  private final int start;
  private final Encoding encoding;
  private final int frameSize;
  private final double[] gains;
  private final double[] offsets;

  private Bci2000File(
      OpenFile file,
      int start,
      Encoding encoding,
      int stateSize,
      double[] gains,
      double[] offsets) {
    this.file = file;
    this.start = start;
    this.encoding = encoding;
    this.gains = gains;
    this.offsets = offsets;
    frameSize = gains.length * encoding.size + stateSize;
  }

  public static boolean isOne(String start) {
    return start.startsWith("BCI2000V=") || start.startsWith("HeaderLen=");
  }

  public static Contents read(Reading reading, OpenFile file) {
    int start = whole(file, "HeaderLen", MAX_HEADER);
    int channels = reading.channels(whole(file, "SourceCh", Integer.MAX_VALUE));
    int stateSize = whole(file, "StatevectorLen(?:gth)?", 1 << 14);
    Encoding encoding = ENCODINGS.get(field(file, "DataFormat").orElse("int16"));
    if (encoding == null) {
      throw file.error("has a damaged header: its DataFormat is none of int16, int32 and float32");
    }
    List<String> lines = TextFile.decode(file.bytes(0, start), 0, start).lines().toList();
    Parameters parameters = new Parameters(reading, lines);
    Bci2000File frames =
        new Bci2000File(
            file,
            start,
            encoding,
            stateSize,
            parameters.perChannel("SourceChGain", channels, 1),
            parameters.perChannel("SourceChOffset", channels, 0));
    List<String> names = parameters.list("ChannelNames");
    Layout layout =
        reading.layout(
            parameters.rate(),
            IntStream.range(0, channels)
                .mapToObj(c -> ChannelNames.describe(c < names.size() ? names.get(c) : "", "uV"))
                .toList());
    States states = new States(lines, stateSize, layout.sfreq());
    int most = Math.max(1, (1 << 20) / frames.frameSize);
    for (long from = 0; from < frames.count(); from += most) {
      ByteBuffer bytes = frames.bytes(from, (int) Math.min(most, frames.count() - from));
      for (int end = frames.frameSize; end <= bytes.limit(); end += frames.frameSize) {
        states.add(bytes, end - stateSize);
      }
    }
    return new Contents(layout, frames, new Spans(), states.markers(reading.remarks));
  }

  private static Optional<String> field(OpenFile file, String name) {
    return Pattern.compile(name + "= *(\\w+)")
        .matcher(file.start())
        .results()
        .map(found -> found.group(1))
        .findFirst();
  }

  private static int whole(OpenFile file, String name, int most) {
    return field(file, name)
        .filter(text -> text.matches("\\d{1,9}"))
        .map(Integer::parseInt)
        .filter(number -> number <= most)
        .orElseThrow(
            () -> file.error("has a damaged header: its first line lacks one of the lengths"));
  }

  @Override
  public long count() {
    return (file.size() - start) / frameSize;
  }

  private ByteBuffer bytes(long from, int length) {
    return file.read(start + from * frameSize, length * frameSize);
  }

  @Override
  public float[] read(long from, int length) {
    float[] values = new float[length * gains.length];
    int most = Math.max(1, (1 << 20) / frameSize);
    for (int done = 0; done < length; done += most) {
      ByteBuffer bytes = bytes(from + done, Math.min(most, length - done));
      for (int t = 0; t * frameSize < bytes.limit(); t++) {
        for (int c = 0; c < gains.length; c++) {
          values[(done + t) * gains.length + c] =
              (float)
                  (gains[c]
                      * (encoding.get(bytes, t * frameSize + c * encoding.size) - offsets[c]));
        }
      }
    }
    return values;
  }
}
