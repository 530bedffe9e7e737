package io.neurodrip.connectors.recordings.internal.npy;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.numpy.NpyHeader;
import io.neurodrip.connectors.recordings.Encoding;
import io.neurodrip.connectors.recordings.internal.Contents;
import io.neurodrip.connectors.recordings.internal.Matrix;
import io.neurodrip.connectors.recordings.internal.OpenFile;
import io.neurodrip.connectors.recordings.internal.Reading;
import io.neurodrip.connectors.recordings.internal.Spans;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** A NumPy array of channels × samples, or of one channel, in SI units. */
public final class NpyFile {
  private NpyFile() {}

  public static Contents read(Reading reading, OpenFile file) {
    NpyHeader header;
    try {
      header = NpyHeader.read(file.stream(0, file.size()), reading.path.toString());
    } catch (IOException e) {
      throw FileErrors.cannot("read", reading.path, e);
    }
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
          "must be channels × samples, but its shape is "
              + header.shapeText()
              + "; save its transpose");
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
    return new Contents(
        reading.layout(
            sfreq, IntStream.range(0, (int) channels).mapToObj(Channel::unnamed).toList()),
        new Matrix(
                file,
                header.offset(),
                Encoding.valueOf(kind + Byte.SIZE * header.itemSize()),
                header.order(),
                !header.fortran(),
                samples,
                Matrix.ones((int) channels))
            .held(reading),
        new Spans(),
        List.of());
  }
}
