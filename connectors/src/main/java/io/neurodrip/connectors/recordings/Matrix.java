package io.neurodrip.connectors.recordings;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apiguardian.api.API;

/**
 * Frames as a plain array in a file. Values that a cut file lacks are missing.
 *
 * @param byChannel whether all of one channel comes before the next
 * @param gains one per channel
 */
@API(status = API.Status.INTERNAL)
public record Matrix(
    OpenFile file,
    long offset,
    Encoding encoding,
    ByteOrder order,
    boolean byChannel,
    long count,
    double[] gains)
    implements Frames {
  /** Unscaled little-endian floats, frame by frame, as far as the file goes. */
  public static Matrix ofFloats(OpenFile file, int channels) {
    return ofFloats(file, false, file.size() / Float.BYTES / channels, ones(channels));
  }

  /** Little-endian floats from the file's first byte on. */
  public static Matrix ofFloats(OpenFile file, boolean byChannel, long count, double[] gains) {
    return new Matrix(file, 0, Encoding.FLOAT32, ByteOrder.LITTLE_ENDIAN, byChannel, count, gains);
  }

  public static double[] ones(int channels) {
    return DoubleStream.generate(() -> 1).limit(channels).toArray();
  }

  /** As much of this as the file holds, with a notice if that is not all. */
  public Matrix held(Reading reading) {
    long values = Math.max(0, file.size() - offset) / encoding.size;
    if (values / gains.length >= count) {
      return this;
    }
    long whole = Math.min(count, byChannel ? values : values / gains.length);
    reading.notice(
        byChannel
            ? "is cut short: its channels from number " + (values / count + 1) + " on lack samples"
            : "is cut short: it holds " + whole + " of its " + count + " samples");
    return new Matrix(file, offset, encoding, order, byChannel, whole, gains);
  }

  @Override
  public float[] read(long from, int length) {
    int channels = gains.length;
    float[] values = new float[length * channels];
    if (byChannel) {
      Arrays.fill(values, Float.NaN);
      for (int c = 0; c < channels; c++) {
        long at = offset + (c * count + from) * encoding.size;
        int held = (int) Math.max(0, Math.min(length, (file.size() - at) / encoding.size));
        ByteBuffer bytes = file.read(Math.min(at, file.size()), held * encoding.size).order(order);
        for (int t = 0; t < held; t++) {
          values[t * channels + c] = (float) (gains[c] * encoding.get(bytes, t * encoding.size));
        }
      }
      return values;
    }
    ByteBuffer bytes =
        file.read(offset + from * channels * encoding.size, values.length * encoding.size)
            .order(order);
    for (int i = 0; i < values.length; i += channels) {
      for (int c = 0; c < channels; c++) {
        values[i + c] = (float) (gains[c] * encoding.get(bytes, (i + c) * encoding.size));
      }
    }
    return values;
  }
}
