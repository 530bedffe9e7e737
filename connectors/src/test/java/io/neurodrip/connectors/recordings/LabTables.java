package io.neurodrip.connectors.recordings;

import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One recording as several devices export it: 600 samples at 250 Hz, with stimulus 8 at 0.8 s where
 * the layout has markers.
 */
final class LabTables {
  static final int SAMPLES = 600;

  /** A layout, with the number of its electrodes and the labels of its stimuli. */
  record Export(String name, String text, int electrodes, List<String> labels) {
    @Override
    public String toString() {
      return name;
    }
  }

  private LabTables() {}

  /** The first electrode begins at 5 µV. */
  static double value(int t, int c) {
    return Math.rint(100 * (5 + 20 * Math.sin(t * (0.3 + 0.07 * c)))) / 100;
  }

  private static String values(int t, int count, String separator) {
    return IntStream.range(0, count)
        .mapToObj(c -> String.valueOf(value(t, c)))
        .collect(Collectors.joining(separator));
  }

  private static String rows(String head, IntFunction<String> row) {
    return IntStream.range(0, SAMPLES).mapToObj(row).collect(Collectors.joining("\n", head, "\n"));
  }

  private static String time(double start, int t) {
    return String.format(Locale.ROOT, "%.3f", start + t / 250.0);
  }

  private static int marker(int t) {
    return t == 200 ? 8 : 0;
  }

  static List<Export> all() {
    List<String> eight = List.of("8");
    return List.of(
        new Export(
            "openvibe",
            rows(
                "Time:250Hz,Epoch,C3,C4,Event Id,Event Date,Event Duration\n",
                t ->
                    time(0, t)
                        + ","
                        + t / 32
                        + ","
                        + values(t, 2, ",")
                        + (t == 199 ? ",8:9,0.8:0.8,0:0" : ",,,")),
            2,
            List.of("8", "9")),
        new Export(
            "emotivpro",
            rows(
                "title:a, sampling rate:eeg_250;mot_64\nTimestamp,EEG.Counter,EEG.AF3,EEG.T7,EEG.RawCq,MarkerIndex,MarkerType,MarkerValueInt,CQ.AF3,POW.AF3.Theta\n",
                t ->
                    time(1.7e9, t)
                        + ","
                        + t % 128
                        + ","
                        + values(t, 2, ",")
                        + ",480,"
                        + (t == 200 ? "1,1,8" : ",,")
                        + ",4,"
                        + (t % 16 == 0 ? "2.5" : "")),
            2,
            eight),
        new Export(
            "testbench",
            rows(
                "title:a, sampling:250, labels:COUNTER AF3 T7 RAW_CQ MARKER SYNC TIME_STAMP_s TIME_STAMP_ms, chan:8\n",
                t ->
                    t % 128
                        + ", "
                        + values(t, 2, ", ")
                        + ", 400, "
                        + marker(t)
                        + ", 0, "
                        + t / 250
                        + ", "
                        + t % 250 * 4),
            2,
            eight),
        new Export(
            "brainflow",
            rows(
                "",
                t ->
                    t % 256
                        + ".0\t"
                        + values(t, 7, "\t")
                        + "\t0.0".repeat(5)
                        + "\t"
                        + time(1.7e9, t)
                        + "\t"
                        + marker(t)
                        + ".0"),
            4,
            eight),
        new Export(
            "openbci",
            rows(
                "%OpenBCI Raw EEG Data\n%Sample Rate = 250.0 Hz\n",
                t -> t % 256 + "," + values(t, 8, ",") + (t % 10 == 0 ? ",0.1,0.9,0.3" : "")),
            8,
            List.of()),
        new Export(
            "cyton-card",
            rows(
                    "",
                    t ->
                        String.format(Locale.ROOT, "%02X", t % 256)
                            + String.format(
                                    Locale.ROOT,
                                    ",%06X",
                                    Math.round(value(t, 0) / 0.02235174) & 0xFFFFFF)
                                .repeat(8)
                            + (t % 10 == 9 ? ",0010,FFF0,2000" : ""))
                + "%Total time mS:\n00000960\n",
            8,
            List.of()),
        new Export(
            "muse",
            rows(
                "timestamps,TP9,AF7,Right AUX\n",
                t -> time(1.7e9, t) + "," + values(t, 3, ",") + (t < 190 ? "" : "," + marker(t))),
            2,
            eight),
        new Export(
            "unknown-columns",
            rows(
                "time,ch1,ch2,score,level,port\n",
                t ->
                    time(0, t)
                        + ","
                        + values(t, 2, ",")
                        + ","
                        + (t % 250 == 0 ? "40" : "")
                        + ","
                        + (90 - t / 100)
                        + ","
                        + (t == 200 ? 8 : t == 400 ? 9 : 0)),
            2,
            List.of("8", "9")),
        new Export(
            "sleep",
            rows(
                "time,C3-M2,C4-M1,E1-M2,Left Leg,Belly band,Trigger\n",
                t -> time(0, t) + "," + values(t, 5, ",") + "," + (65280 + marker(t))),
            2,
            eight));
  }
}
