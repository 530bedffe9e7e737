package io.neurodrip.connectors.recordings.eeglab;

import io.neurodrip.connectors.recordings.ChannelNames;
import io.neurodrip.connectors.recordings.Contents;
import io.neurodrip.connectors.recordings.Matrix;
import io.neurodrip.connectors.recordings.OpenFile;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.recordings.Spans;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.ScalpPosition;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** An EEGLAB {@code .set}, with its samples inside or in a {@code .fdt}. */
@API(status = API.Status.INTERNAL)
public final class EeglabFile {
  private EeglabFile() {}

  public static Contents read(Reading reading, OpenFile file, boolean isHdf) {
    EeglabFields fields = isHdf ? Matlab73.read(reading) : Matlab5.read(reading, file);
    if (fields.count("srate") == 0 || fields.count("nbchan") == 0) {
      throw reading.error("is a MATLAB file, but no whole EEGLAB set: it lacks srate or nbchan");
    }
    int channels = reading.channels(fields.number("nbchan", 0));
    Layout layout =
        reading.layout(
            fields.number("srate", 0),
            IntStream.range(0, channels).mapToObj(c -> channel(fields, c)).toList());
    String named = fields.text(EeglabFields.DATA, 0);
    String lack =
        named.isEmpty()
            ? "holds no samples"
            : "needs its data file " + named + " in the same folder";
    OpenFile data =
        fields.samples != null
            ? fields.samples.finish()
            : reading.open(reading.part(named, ".fdt").orElseThrow(() -> reading.error(lack)));
    long trials = Math.max(1, (long) Math.min(1e6, fields.number("trials", 0)));
    long count = trials * (long) Math.max(0, Math.min(1e11, fields.number("pnts", 0)));
    if (data.size() / Float.BYTES / channels > count) {
      throw reading.error(
          "counts %s samples of %s channels, but its data is longer; the two do not belong together"
              .formatted(count, channels));
    }
    // The older .dat holds the transpose.
    boolean byChannel = named.toLowerCase(Locale.ROOT).endsWith(".dat");
    Matrix frames = Matrix.ofFloats(data, byChannel, count, Matrix.ones(channels));
    List<Stimulus> markers = new ArrayList<>();
    for (int i = 0; i < fields.count("event.latency"); i++) {
      double onset = (fields.number("event.latency", i) - 1) / layout.sfreq();
      String type = fields.text("event.type", i);
      // Where the types are numbers, −99 stands for a boundary.
      Stimulus marker = new Stimulus(onset, type.equals("-99") ? "boundary" : type);
      markers.add(marker);
      if (fields.number("event.duration", i) > 0) {
        reading.remarks.durations.put(marker, fields.number("event.duration", i) / layout.sfreq());
      }
    }
    for (long trial = 1; trial < Math.min(trials, data.size()); trial++) {
      reading.remarks.joins.add((double) (trial * (count / trials)) / layout.sfreq());
    }
    reading.remarks.markersFrom = "the set's events";
    return new Contents(layout, frames.held(reading), new Spans(), markers);
  }

  private static Channel channel(EeglabFields fields, int c) {
    String name = fields.text("chanlocs.labels", c);
    // EEGLAB's azimuth turns clockwise from the nose, and its radius is 0.5 at a right angle from
    // the top of the head.
    double polar = Math.PI * fields.number("chanlocs.radius", c);
    double azimuth = Math.toRadians(90 - fields.number("chanlocs.theta", c));
    String label = name.isEmpty() ? String.format(Locale.ROOT, "EEG %03d", c) : name;
    return ChannelNames.describe(label, "uV", fields.text("chanlocs.type", c))
        .withPosition(ScalpPosition.ofAngles(polar, azimuth));
  }
}
