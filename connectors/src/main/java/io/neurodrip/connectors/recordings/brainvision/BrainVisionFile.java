package io.neurodrip.connectors.recordings.brainvision;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.connectors.recordings.ChannelNames;
import io.neurodrip.connectors.recordings.Contents;
import io.neurodrip.connectors.recordings.Encoding;
import io.neurodrip.connectors.recordings.Matrix;
import io.neurodrip.connectors.recordings.OpenFile;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.recordings.Spans;
import io.neurodrip.connectors.recordings.Spool;
import io.neurodrip.connectors.tables.Numerals;
import io.neurodrip.connectors.wire.RecordManifest;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.ScalpPosition;
import io.neurodrip.core.recording.Stimulus;
import java.io.IOException;
import java.io.Reader;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** A {@code .vhdr} with its data and marker files. */
@API(status = API.Status.INTERNAL)
public final class BrainVisionFile {
  private static final String COMMON = "Common Infos";
  private static final String BINARY = "Binary Infos";
  private static final String ASCII = "ASCII Infos";
  private static final int MAX_WORD = 400;
  private static final Map<String, Encoding> ENCODINGS =
      Map.of(
          "INT_16", Encoding.INT16,
          "UINT_16", Encoding.UINT16,
          "INT_32", Encoding.INT32,
          "IEEE_FLOAT_32", Encoding.FLOAT32,
          "IEEE_FLOAT_64", Encoding.FLOAT64);

  private final Reading reading;
  private final IniFile header;
  private final double[] gains;
  private final boolean byChannel;

  private BrainVisionFile(Reading reading) {
    this.reading = reading;
    header = new IniFile(reading.path);
    gains = new double[reading.channels(header.number(COMMON, "NumberOfChannels", Double.NaN))];
    choice(COMMON, "DataType", List.of("TIMEDOMAIN"));
    String orientation = choice(COMMON, "DataOrientation", List.of("MULTIPLEXED", "VECTORIZED"));
    byChannel = orientation.equals("VECTORIZED");
  }

  public static Contents read(Reading reading) {
    BrainVisionFile file = new BrainVisionFile(reading);
    Optional<SampleMessage.Start> sent = sentStart(reading);
    if (sent.isPresent() && sent.get().layout().channels().size() == file.gains.length) {
      // Its stimuli are those of the events.tsv beside it.
      Layout layout = sent.get().layout();
      reading.remarks.statesTypes = true;
      var unused = file.markers(layout.sfreq());
      Path data = reading.path.resolveSibling("recording.eeg");
      return new Contents(
          layout, Matrix.ofFloats(reading.open(data), file.gains.length), new Spans(), List.of());
    }
    Layout layout =
        reading.layout(
            1e6 / file.header.number(COMMON, "SamplingInterval", Double.NaN),
            IntStream.range(0, file.gains.length).mapToObj(file::channel).toList());
    String lack =
        "needs its data file " + file.header.text(COMMON, "DataFile") + " in the same folder";
    Path data = file.part("DataFile", ".eeg").orElseThrow(() -> reading.error(lack));
    Matrix frames =
        file.choice(COMMON, "DataFormat", List.of("ASCII", "BINARY")).equals("BINARY")
            ? file.binary(reading.open(data))
            : file.ascii(data);
    return new Contents(layout, frames.held(reading), new Spans(), file.markers(layout.sfreq()));
  }

  /**
   * If it is the signal of a take's record, the start that was sent, which tells more than its
   * header can.
   */
  private static Optional<SampleMessage.Start> sentStart(Reading reading) {
    try {
      return reading
          .beside(RecordManifest.FILE)
          .filter(file -> reading.stem().equals("recording"))
          .map(file -> RecordManifest.read(file).start());
    } catch (BadInputException e) {
      // It is some other program's file.
      return Optional.empty();
    }
  }

  /** The first of the known values is the default. */
  private String choice(String section, String key, List<String> known) {
    String value = header.text(section, key).toUpperCase(Locale.ROOT);
    if (!value.isEmpty() && !known.contains(value)) {
      throw reading.error(
          "has the %s %s, which cannot be read; export it as %s"
              .formatted(key, value, String.join(" or ", known)));
    }
    return value.isEmpty() ? known.get(0) : value;
  }

  private Optional<Path> part(String key, String extension) {
    String named = header.text(COMMON, key).replace("$b", reading.stem());
    return reading.part(named, extension);
  }

  private Channel channel(int index) {
    String key = "Ch" + (index + 1);
    if (header.text("Channel Infos", key).isEmpty() && !header.section("Channel Infos").isEmpty()) {
      throw reading.error("is damaged: it counts " + gains.length + " channels, but has no " + key);
    }
    List<String> fields = IniFile.fields(header.text("Channel Infos", key), 4);
    gains[index] =
        fields.get(2).isEmpty() ? 1 : header.parse(fields.get(2), "the resolution of " + key);
    Channel channel =
        ChannelNames.describe(fields.get(0), fields.get(3).isEmpty() ? "µV" : fields.get(3));
    List<String> numbers = IniFile.fields(header.text("Coordinates", key), 3);
    double[] place = new double[3];
    Arrays.setAll(
        place,
        i -> numbers.get(i).isEmpty() ? 0 : header.parse(numbers.get(i), "a coordinate of " + key));
    return place[0] == 0
        ? channel
        : channel.withPosition(
            ScalpPosition.ofAngles(Math.toRadians(place[1]), Math.toRadians(place[2])));
  }

  private long stated() {
    return (long) Math.min(1e14, header.number(COMMON, "DataPoints", 0));
  }

  private Matrix binary(OpenFile file) {
    List<String> formats = List.of("INT_16", "UINT_16", "INT_32", "IEEE_FLOAT_32", "IEEE_FLOAT_64");
    Encoding encoding =
        Objects.requireNonNull(ENCODINGS.get(choice(BINARY, "BinaryFormat", formats)));
    List.of("ChannelOffset", "SegmentHeaderSize").forEach(key -> choice(BINARY, key, List.of("0")));
    long offset = (long) Math.max(0, Math.min(1e14, header.number(BINARY, "DataOffset", 0)));
    long trailer = (long) Math.max(0, Math.min(1e14, header.number(BINARY, "TrailerSize", 0)));
    boolean isBig = header.text(BINARY, "UseBigEndianOrder").equalsIgnoreCase("YES");
    ByteOrder order = isBig ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    long frames = frames(Math.max(0, file.size() - offset - trailer) / encoding.size);
    return new Matrix(file, offset, encoding, order, byChannel, frames, gains);
  }

  /** How many frames a data file of so many values is meant to have. */
  private long frames(long values) {
    if (stated() <= 0 && values % gains.length != 0) {
      if (byChannel) {
        throw reading.error(
            "is cut short, and does not state its DataPoints, so its channels cannot be told apart");
      }
      reading.notice("is cut short in the middle of a sample");
    }
    // Some exports count the values of all channels as DataPoints.
    boolean trusted =
        stated() > 0 && stated() != values && (byChannel || stated() > values / gains.length);
    return trusted ? stated() : values / gains.length;
  }

  /** A line holds a whole channel if the file is vectorized, so it is read word by word. */
  private Matrix ascii(Path data) {
    Spool spool = reading.spool();
    Numerals numerals = new Numerals();
    double skipLines = header.number(ASCII, "SkipLines", 0);
    double skipColumns = header.number(ASCII, "SkipColumns", 0);
    boolean commaSeparates = !header.text(ASCII, "DecimalSymbol").equals(",");
    StringBuilder word = new StringBuilder();
    long line = 1;
    long values = 0;
    long width = byChannel ? 0 : gains.length;
    try (Reader text = TextFile.open(data, notice -> {})) {
      long column = 0;
      for (int letter = 0; letter >= 0; ) {
        letter = text.read();
        if (letter > ' '
            && letter != ';'
            && !(letter == ',' && commaSeparates)
            && word.length() < MAX_WORD) {
          word.append((char) letter);
          continue;
        }
        if (!word.isEmpty() && (double) line > skipLines && (double) ++column > skipColumns) {
          String cell = word.toString();
          spool.addFloat(cell.equalsIgnoreCase("nan") ? Double.NaN : numerals.parse(cell));
          values++;
        }
        word.setLength(0);
        if (letter == '\n') {
          width = width == 0 ? values : width;
          if (width > 0 && values % width != 0) {
            throw new BadInputException(
                data + " line " + line + " does not have " + width + " values");
          }
          line++;
          column = 0;
        }
      }
    } catch (NumberFormatException e) {
      throw new BadInputException(
          data + " line " + line + " has a value that " + e.getMessage(), e);
    } catch (IOException e) {
      throw FileErrors.cannot("read", data, e);
    }
    OpenFile floats = spool.finish();
    return Matrix.ofFloats(
        floats, byChannel, byChannel && width > 0 ? width : frames(values), gains);
  }

  /** A segment's date, in seconds since 1970; NaN if it is none. */
  private static double date(String digits) {
    try {
      return (double)
              LocalDateTime.parse(
                      digits.substring(0, 14),
                      DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT))
                  .toEpochSecond(ZoneOffset.UTC)
          + Integer.parseInt(digits.substring(14)) / 1e6;
    } catch (DateTimeParseException e) {
      return Double.NaN;
    }
  }

  private List<Stimulus> markers(double sfreq) {
    Optional<Path> path = part("MarkerFile", ".vmrk");
    if (path.isEmpty()) {
      String named = header.text(COMMON, "MarkerFile");
      if (!named.isEmpty()) {
        reading.notice("lacks its marker file " + named + ", so it has no stimuli");
      }
      return List.of();
    }
    IniFile file = new IniFile(path.get());
    List<Stimulus> markers = new ArrayList<>();

    for (Map.Entry<String, String> line : file.section("Marker Infos").entrySet()) {
      List<String> fields = IniFile.fields(line.getValue(), 6);
      double onset = (file.parse(fields.get(2), "the position of " + line.getKey()) - 1) / sfreq;
      if (fields.get(0).equalsIgnoreCase("New Segment")) {
        reading.remarks.joins.add(onset);
        if (onset == 0 && fields.get(5).matches("[12]\\d{19}")) {
          reading.remarks.measured = date(fields.get(5));
        }
      } else {
        Stimulus marker = new Stimulus(onset, fields.get(0) + "/" + fields.get(1));
        markers.add(marker);
        if (fields.get(3).matches("\\d{1,15}") && !fields.get(3).equals("1")) {
          reading.remarks.durations.put(marker, Long.parseLong(fields.get(3)) / sfreq);
        }
      }
    }
    reading.remarks.markersFrom = path.get().toString();
    return markers;
  }
}
