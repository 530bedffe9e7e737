package io.neurodrip.connectors.recordings.npy;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.numpy.NpyHeader;
import io.neurodrip.connectors.recordings.Contents;
import io.neurodrip.connectors.recordings.Encoding;
import io.neurodrip.connectors.recordings.Matrix;
import io.neurodrip.connectors.recordings.OpenFile;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.recordings.Spans;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import java.io.InputStream;
import java.util.List;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** A NumPy array of channels × samples, or of one channel, in SI units. */
@API(status = API.Status.INTERNAL)
public final class NpyFile {
  private NpyFile() {}

  public static Contents read(Reading reading, OpenFile file) {
    InputStream in = file.stream(0, file.size());
    NpyHeader header =
        FileErrors.attempt("read", reading.path, () -> NpyHeader.read(in, reading.path.toString()));
    long[] shape = header.shape();
    // alphacsc keeps a recording as its only trial.
    boolean fits = shape.length == 1 || shape.length == 2 || (shape.length == 3 && shape[0] == 1);
    if (header.isText() || !fits || header.count() == 0) {
      throw reading.error(
          "must hold numbers as channels × samples, but "
              + (header.isText() ? "it holds text" : "its shape is " + header.shapeText()));
    }
    long samples = shape[shape.length - 1];
    long channels = header.count() / samples;
    if (channels > Layout.MAX_CHANNELS) {
      throw reading.error(
          "must be channels × samples, but its shape is %s; save its transpose"
              .formatted(header.shapeText()));
    }
    Double sfreq = reading.hints.sfreq();
    if (sfreq == null) {
      throw reading.error("does not hold its sampling rate; give it with --sfreq");
    }
    String kind =
        header.kind() == 'f'
            ? "FLOAT"
            : header.kind() == 'u' && header.itemSize() < Long.BYTES ? "UINT" : "INT";
    reading.remarks.statesTypes = true;
    Encoding encoding = Encoding.valueOf(kind + Byte.SIZE * header.itemSize());
    double[] gains = Matrix.ones((int) channels);
    Matrix frames =
        new Matrix(
            file, header.offset(), encoding, header.order(), !header.fortran(), samples, gains);
    List<Channel> unnamed = IntStream.range(0, gains.length).mapToObj(Channel::unnamed).toList();
    return new Contents(
        reading.layout(sfreq, unnamed), frames.held(reading), new Spans(), List.of());
  }
}
