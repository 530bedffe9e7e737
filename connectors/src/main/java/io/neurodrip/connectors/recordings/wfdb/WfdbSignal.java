package io.neurodrip.connectors.recordings.wfdb;

import io.neurodrip.connectors.recordings.ChannelNames;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One signal's line of a header.
 *
 * @param offset the bytes before the first sample of its file
 * @param gain the stored numbers per unit
 * @param baseline the stored number that means 0
 */
record WfdbSignal(
    String file, int format, long offset, double gain, double baseline, Channel channel) {
  private static final Pattern FORMAT =
      Pattern.compile("(\\d{1,4})(x\\d+)?(:\\d+)?(?:\\+(\\d{1,15}))?");
  private static final Pattern GAIN = Pattern.compile("([^(/]+)(?:\\(([^)]+)\\))?(?:/(.*))?");

  /** The leads of an electrocardiogram, whose names alone do not say so. */
  private static final Pattern LEAD =
      Pattern.compile("(?i)(ML)?I{1,3}|aV[RLF]|M?V[1-9]?|V[XYZ]|MCL[1-6]?|C[MS][1-6]");

  private static final double DEFAULT_GAIN = 200;

  static WfdbSignal parse(String line, Reading reading) {
    List<String> fields = new ArrayList<>(List.of(line.split("\\s+", 9)));
    fields.addAll(List.of("", "", "0", "0", "0", "0", "0", "0", "").subList(fields.size(), 9));
    Matcher format = FORMAT.matcher(fields.get(1));
    Matcher gain = GAIN.matcher(fields.get(2));
    if (!format.matches() || !gain.matches()) {
      throw reading.error("has a line that describes no signal: " + Limits.shortened(line));
    }
    if (!Objects.requireNonNullElse(format.group(2), "x1").equals("x1")
        || !Objects.requireNonNullElse(format.group(3), ":0").equals(":0")) {
      throw reading.error("has signals at several rates, or with a skew; convert it to EDF");
    }
    double perUnit = number(gain.group(1), "a gain", reading);
    String name = fields.get(8);
    String unit = Objects.requireNonNullElse(gain.group(3), "mV");
    return new WfdbSignal(
        fields.get(0),
        Integer.parseInt(format.group(1)),
        Long.parseLong(Objects.requireNonNullElse(format.group(4), "0")),
        perUnit == 0 ? DEFAULT_GAIN : perUnit,
        number(Objects.requireNonNullElse(gain.group(2), fields.get(4)), "a baseline", reading),
        LEAD.matcher(name).matches()
            ? new Channel(name, ChannelType.ECG, unit)
            : ChannelNames.describe(name, unit));
  }

  static double number(String text, String meaning, Reading reading) {
    if (!text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?")) {
      throw reading.error(
          "has '%s' as %s, which is no number".formatted(Limits.shortened(text), meaning));
    }
    return Double.parseDouble(text);
  }
}
