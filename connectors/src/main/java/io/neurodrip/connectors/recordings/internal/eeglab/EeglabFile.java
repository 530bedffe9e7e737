package io.neurodrip.connectors.recordings.internal.eeglab;

import io.neurodrip.connectors.recordings.Encoding;
import io.neurodrip.connectors.recordings.internal.ChannelNames;
import io.neurodrip.connectors.recordings.internal.Contents;
import io.neurodrip.connectors.recordings.internal.Matrix;
import io.neurodrip.connectors.recordings.internal.OpenFile;
import io.neurodrip.connectors.recordings.internal.Reading;
import io.neurodrip.connectors.recordings.internal.Spans;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.ScalpPosition;
import io.neurodrip.core.recording.Stimulus;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** An EEGLAB {@code .set}, with its samples inside or in a {@code .fdt}. */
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
    OpenFile data =
        fields.samples != null
            ? fields.samples.finish()
            : reading.open(
                reading
                    .beside(named)
                    .or(() -> reading.part(named, ".fdt"))
                    .orElseThrow(
                        () ->
                            reading.error(
                                named.isEmpty()
                                    ? "holds no samples"
                                    : "needs its data file " + named + " in the same folder")));
    long trials = Math.max(1, (long) Math.min(1e6, fields.number("trials", 0)));
    long count = trials * (long) Math.max(0, Math.min(1e11, fields.number("pnts", 0)));
    if (data.size() / Float.BYTES / channels > count) {
      throw reading.error(
          "counts "
              + count
              + " samples of "
              + channels
              + " channels, but its data is longer; the two do not belong together");
    }
    // The older .dat holds the transpose.
    Matrix frames =
        new Matrix(
            data,
            0,
            Encoding.FLOAT32,
            ByteOrder.LITTLE_ENDIAN,
            named.toLowerCase(Locale.ROOT).endsWith(".dat"),
            count,
            Matrix.ones(channels));
    List<Stimulus> events =
        IntStream.range(0, fields.count("event.latency"))
            .mapToObj(
                i ->
                    new Stimulus(
                        (fields.number("event.latency", i) - 1) / layout.sfreq(),
                        fields.text("event.type", i)))
            .toList();
    for (int i = 0; i < events.size(); i++) {
      if (fields.number("event.duration", i) > 0) {
        reading.remarks.durations.put(
            events.get(i), fields.number("event.duration", i) / layout.sfreq());
      }
    }
    // Where the types are numbers, −99 stands for a boundary.
    List<Stimulus> markers =
        events.stream()
            .map(
                event ->
                    event.label().equals("-99") ? new Stimulus(event.onset(), "boundary") : event)
            .toList();
    LongStream.range(1, Math.min(trials, data.size()))
        .forEach(
            trial ->
                reading.remarks.joins.add((double) (trial * (count / trials)) / layout.sfreq()));
    reading.remarks.markersFrom = "the set's events";
    return new Contents(layout, frames.held(reading), new Spans(), markers);
  }

  private static Channel channel(EeglabFields fields, int c) {
    String name = fields.text("chanlocs.labels", c);
    // Its azimuth turns clockwise from the nose, and its radius is 0.5 at a right angle from the
    // top.
    return ChannelNames.describe(
            name.isEmpty() ? String.format(Locale.ROOT, "EEG %03d", c) : name,
            "uV",
            fields.text("chanlocs.type", c))
        .withPosition(
            ScalpPosition.ofAngles(
                Math.PI * fields.number("chanlocs.radius", c),
                Math.toRadians(90 - fields.number("chanlocs.theta", c))));
  }
}
