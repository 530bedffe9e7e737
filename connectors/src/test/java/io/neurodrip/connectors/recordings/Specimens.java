package io.neurodrip.connectors.recordings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;

/**
 * One small recording in each format: 3 channels at 100 Hz, where sample t of channel c is 10 c + t
 * % 7 µV, with a tone at 0.5 s.
 */
final class Specimens {
  static final int SAMPLES = 200;
  static final List<String> NAMES = List.of("Cz", "Pz", "Oz");
  static final List<String> FORMATS =
      List.of("edf", "vhdr", "ascii.vhdr", "fif", "fif.gz", "set", "packed.set", "xdf", "csv");

  private Specimens() {}

  static float value(int t, int c) {
    return (float) (10 * c + t % 7);
  }

  static Path write(Path folder, String format) throws IOException {
    Path file = folder.resolve("r." + format);
    switch (format) {
      case "edf" -> {
        Iterator<Block> seconds =
            Arrays.asList(block().slice(0, 100), block().slice(100, 200), null).iterator();
        EdfWriter.write(
            file,
            new Layout(
                100, NAMES.stream().map(name -> new Channel(name, ChannelType.EEG, "uV")).toList()),
            2,
            seconds::next,
            List.of(new Stimulus(0.5, "tone")));
      }
      case "vhdr", "ascii.vhdr" -> brainVision(file, format.startsWith("ascii"));
      case "fif" -> Files.write(file, fif());
      case "fif.gz" -> {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
          out.write(fif());
        }
      }
      case "set", "packed.set" -> Files.write(file, eeglab(format.startsWith("packed")));
      case "xdf" -> Files.write(file, xdf());
      case "gdf", "first.gdf" -> Files.write(file, gdf(format.startsWith("first")));
      case "dat" -> Files.write(file, bci2000());
      case "epo.fif" -> Files.write(file, epochs());
      case "hea" -> {
        Files.writeString(
            file,
            "r 3 100 200\n"
                + NAMES.stream()
                    .map(name -> "r.dat 16 1/uV 16 0 0 0 0 " + name + "\n")
                    .collect(Collectors.joining()));
        Files.write(
            folder.resolve("r.dat"),
            little(
                IntStream.range(0, 3 * SAMPLES)
                    .mapToObj(i -> (short) value(i / 3, i % 3))
                    .toArray()));
        Files.write(folder.resolve("r.atr"), little((short) (1 << 10 | 50), (short) 0));
      }
      default -> Files.writeString(file, csv());
    }
    return file;
  }

  private static Block block() {
    float[] values = new float[3 * SAMPLES];
    for (int i = 0; i < values.length; i++) {
      values[i] = value(i / 3, i % 3);
    }
    return new Block(0, 0, 3, values);
  }

  static String csv() {
    return IntStream.range(0, SAMPLES)
        .mapToObj(
            t ->
                t / 100.0
                    + ","
                    + value(t, 0)
                    + ","
                    + value(t, 1)
                    + ","
                    + value(t, 2)
                    + ","
                    + (t == 50 ? "tone" : "")
                    + "\n")
        .collect(Collectors.joining("", "time,Cz,Pz,Oz,marker\n", ""));
  }

  /** Numbers at their own width, texts and bytes, one after another. */
  static byte[] pack(ByteOrder order, Object... items) {
    ByteBuffer bytes = ByteBuffer.allocate(1 << 16).order(order);
    for (Object item : items) {
      if (item instanceof Integer number) {
        bytes.putInt(number);
      } else if (item instanceof Short number) {
        bytes.putShort(number);
      } else if (item instanceof Double number) {
        bytes.putDouble(number);
      } else if (item instanceof Float number) {
        bytes.putFloat(number);
      } else if (item instanceof float[] numbers) {
        IntStream.range(0, numbers.length).forEach(i -> bytes.putFloat(numbers[i]));
      } else {
        bytes.put(item instanceof String text ? text.getBytes(ISO_8859_1) : (byte[]) item);
      }
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  private static byte[] little(Object... items) {
    return pack(ByteOrder.LITTLE_ENDIAN, items);
  }

  private static byte[] big(Object... items) {
    return pack(ByteOrder.BIG_ENDIAN, items);
  }

  private static void brainVision(Path file, boolean ascii) throws IOException {
    Files.writeString(
        file,
        "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=r.eeg\nMarkerFile=r.vmrk\nDataFormat="
            + (ascii ? "ASCII" : "BINARY")
            + "\nDataOrientation=MULTIPLEXED\nNumberOfChannels=3\nSamplingInterval=10000\n[Binary Infos]\nBinaryFormat=IEEE_FLOAT_32\nUseBigEndianOrder=YES\n"
            + "[ASCII Infos]\nDecimalSymbol=,\nSkipLines=1\n[Channel Infos]\nCh1=Cz,,1\nCh2=Pz,,1000,nV\nCh3=Oz\n");
    Files.writeString(
        file.resolveSibling("r.vmrk"),
        "[Marker Infos]\nMk1=New Segment,,1,1,0\nMk2=Stimulus,tone,51,1,0\n");
    Files.write(
        file.resolveSibling("r.eeg"),
        !ascii
            ? big((Object) block().values())
            : IntStream.range(0, SAMPLES)
                .mapToObj(t -> value(t, 0) + " " + value(t, 1) + " " + value(t, 2) + "\r\n")
                .collect(Collectors.joining("", "Cz Pz Oz\r\n", ""))
                .replace('.', ',')
                .getBytes(UTF_8));
  }

  private static byte[] tag(int kind, int type, Object... data) {
    return big(kind, type, big(data).length, 0, big(data));
  }

  private static byte[] within(int block, Object... tags) {
    return big(tag(104, 3, block), big(tags), tag(105, 3, block));
  }

  private static byte[] fif() {
    Object[] channels =
        NAMES.stream()
            .map(
                name ->
                    tag(
                        203,
                        30,
                        1,
                        1,
                        2,
                        1e-3f,
                        1e-3f,
                        1,
                        new float[12],
                        107,
                        0,
                        name,
                        new byte[14]))
            .toArray();
    return big(
        tag(100, 31, new byte[20]),
        within(
            100,
            within(101, tag(201, 4, 100f), big(channels)),
            within(3810, tag(3568, 4, 10.5f), tag(206, 10, "tone")),
            within(
                102,
                tag(208, 3, 1000),
                tag(300, 4, (Object) block().slice(0, 100).values()),
                tag(300, 4, (Object) block().slice(100, 200).values()))));
  }

  /** Two epochs of a second, whose stimuli come half way. */
  private static byte[] epochs() {
    Object[] channels =
        NAMES.stream()
            .map(
                name ->
                    tag(203, 30, 1, 1, 2, 1f, 1e-6f, 1, new float[12], 107, 0, name, new byte[14]))
            .toArray();
    Object[] values =
        IntStream.range(0, 3 * SAMPLES)
            .mapToObj(i -> value(i / 300 * 100 + i % 100, i / 100 % 3))
            .toArray();
    return big(
        tag(100, 31, new byte[20]),
        within(
            100,
            within(101, tag(201, 4, 100f), big(channels)),
            within(
                103,
                within(
                    373,
                    within(361, tag(3561, 3, 700, 0, 7, 900, 0, 7), tag(206, 10, "tone:7")),
                    within(3811, tag(206, 10, "[{\"level\":1},{\"level\":2}]")),
                    tag(208, 3, -50),
                    tag(209, 3, 49),
                    tag(302, 0x40000004, big(values), 100, 3, 2, 3)))));
  }

  private static byte[] each(Object... fields) {
    return little(Collections.nCopies(3, little(fields)).toArray());
  }

  /** A record per sample, in half microvolts, and an event of type 769 with its end. */
  private static byte[] gdf(boolean isFirst) {
    return little(
        isFirst ? "GDF 1.25" : "GDF 2.20",
        new byte[176],
        isFirst ? 1024 : 4,
        new byte[48],
        SAMPLES,
        0,
        1,
        100,
        3,
        NAMES.stream().map(name -> String.format("%-16s", name)).collect(Collectors.joining()),
        new byte[240],
        isFirst ? each("uV      ") : little(new byte[18], each((short) 4275)),
        each(-50.0),
        each(50.0),
        isFirst ? each(-100, -1) : each(-100.0),
        isFirst ? each(100, 0) : each(100.0),
        new byte[240],
        each(1),
        each(3),
        new byte[96],
        little(
            IntStream.range(0, 3 * SAMPLES)
                .mapToObj(i -> (short) (2 * value(i / 3, i % 3)))
                .toArray()),
        isFirst ? little(1 | 100 << 8, 2) : little(1 | 2 << 8, 100f),
        51,
        61,
        (short) 769,
        (short) (769 | 0x8000));
  }

  /**
   * Its states lie across a byte's edge. The flash at 0.5 s is a target, and that at 1.5 s is none.
   */
  private static byte[] bci2000() {
    String header =
"""
BCI2000V= 1.1 HeaderLen= 500 SourceCh= 3 StatevectorLen= 2 DataFormat= float32
[ State Vector Definition ]
Running 1 0 0 0
StimulusCode 8 0 0 5
StimulusType 1 0 1 5
[ Parameter Definition ]
Source int SamplingRate= 100Hz 256Hz 1 % // rate
Source list ChannelNames= 3 Cz P%7A Oz // names
Source floatlist SourceChGain= { a b c } 0.5 0.5muV 0.0005mV 1 % %
Source floatlist SourceChOffset= 3 4 4 4
"""
            .replace("\n", "\r\n");
    return little(
        String.format("%-500s", header),
        little(
            IntStream.range(0, SAMPLES)
                .mapToObj(
                    t ->
                        little(
                            2 * value(t, 0) + 4,
                            2 * value(t, 1) + 4,
                            2 * value(t, 2) + 4,
                            (short)
                                (1
                                    | (t % 100 / 10 == 5 ? 12 << 5 : 0)
                                    | (t / 10 == 5 ? 1 << 13 : 0))))
                .toArray()));
  }

  private static byte[] element(int type, Object... data) {
    byte[] bytes = little(data);
    return little(type, bytes.length, bytes, new byte[-bytes.length & 7]);
  }

  private static byte[] array(String name, int kind, int rows, int columns, Object... parts) {
    return element(
        14, element(6, kind, 0), element(5, rows, columns), element(1, name), little(parts));
  }

  private static byte[] number(double value) {
    return array("", 6, 1, 1, (Object) element(9, value));
  }

  private static byte[] text(String value) {
    return array("", 4, 1, value.length(), (Object) element(16, value));
  }

  private static byte[] structure(String name, int count, String fields, Object... values) {
    String padded =
        Arrays.stream(fields.split(" "))
            .map(field -> field + "\0".repeat(16 - field.length()))
            .collect(Collectors.joining());
    return array(name, 2, 1, count, little(5 | 4 << 16, 16), element(1, padded), little(values));
  }

  private static byte[] eeglab(boolean packed) throws IOException {
    byte[] set =
        structure(
            "EEG",
            1,
            "subject nbchan pnts srate data chanlocs event",
            text("nobody"),
            number(3),
            number(SAMPLES),
            number(100),
            array("", 7, 3, SAMPLES, (Object) element(7, (Object) block().values())),
            structure("", 3, "labels", NAMES.stream().map(Specimens::text).toArray()),
            structure(
                "", 2, "type latency", text("tone"), number(51), text("boundary"), number(100.5)));
    ByteArrayOutputStream deflated = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(deflated)) {
      out.write(set);
    }
    return little(
        String.format("%-124s", "MATLAB 5.0 MAT-file"),
        (short) 256,
        "IM",
        packed ? little(15, deflated.size(), deflated.toByteArray()) : set);
  }

  private static byte[] chunk(int tag, int stream, Object... data) {
    return little("\4", little(data).length + 6, (short) tag, stream, little(data));
  }

  /** The two streams are on different clocks, and the signal's is reset half way. */
  private static byte[] xdf() {
    String described =
        NAMES.stream()
            .map(name -> "<channel><label>" + name + "</label></channel>")
            .collect(Collectors.joining());
    String info =
        "<info><name>%s</name><type>%s</type><channel_count>%d</channel_count><nominal_srate>%d</nominal_srate><channel_format>%s</channel_format><desc><channels>%s</channels></desc></info>";
    Object[] samples =
        IntStream.range(0, SAMPLES)
            .mapToObj(
                t ->
                    little(
                        t % 50 == 0 ? little("\b", (t < 100 ? 5000 : 20) + t / 100.0) : "\0",
                        value(t, 0),
                        value(t, 1),
                        value(t, 2)))
            .toArray();
    return little(
        "XDF:",
        chunk(2, 1, info.formatted("amp", "EEG", 3, 100, "float32", described)),
        chunk(2, 2, info.formatted("cues", "Markers", 1, 0, "string", "")),
        chunk(3, 1, "\4", SAMPLES, little(samples)),
        chunk(3, 2, "\1\1\b", 70.5, "\1\4tone"),
        chunk(4, 1, 5000.5, -4900.0),
        chunk(4, 1, 21.5, 80.0),
        chunk(4, 2, 70.0, 30.0));
  }
}
