package io.neurodrip.connectors.recordings;

import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.Electrodes;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Limits;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** What a Lab Streaming Layer stream says of itself, live or in an XDF file. */
public final class StreamInfo {
  public static final int MAX_BYTES = 1 << 22;

  private static final Map<String, Encoding> FORMATS =
      Map.of(
          "float32", Encoding.FLOAT32,
          "double64", Encoding.FLOAT64,
          "int8", Encoding.INT8,
          "int16", Encoding.INT16,
          "int32", Encoding.INT32,
          "int64", Encoding.INT64);
  private static final Pattern MARKING = Pattern.compile("(?i)mark|event|trig|stim");
  private static final Pattern BRAIN = Pattern.compile("(?i)eeg|meg|exg|ecog|lfp");

  /** The texts right under the root, and those of each described channel. */
  private final Map<String, String> fields = new HashMap<>();

  private final List<Map<String, String>> described = new ArrayList<>();
  private final int channels;
  private final double rate;

  /** Reads the XML; {@code source} names it in errors. */
  public StreamInfo(byte[] xml, String source) {
    try {
      parse(TextFile.decode(xml, 0, xml.length));
      channels = Integer.parseInt(field("channel_count"));
      rate = Double.parseDouble(field("nominal_srate").replace(',', '.'));
    } catch (XMLStreamException | RuntimeException e) {
      throw new BadInputException(source + " has a damaged stream description", e);
    }
    if (channels < 0
        || channels > 16 * Layout.MAX_CHANNELS
        || !(rate >= 0 && rate < 1e9)
        || (encoding() == null && !field("channel_format").equals("string"))) {
      throw new BadInputException(
          source + " describes a stream with an impossible channel count, rate or format");
    }
  }

  private void parse(String xml) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    XMLStreamReader reader =
        factory.createXMLStreamReader(new StringReader(xml.replace("\0", "").strip()));
    List<String> path = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    while (reader.hasNext()) {
      reader.next();
      boolean inChannel =
          path.size() > 3 && path.subList(1, 4).equals(List.of("desc", "channels", "channel"));
      if (reader.isStartElement()) {
        path.add(reader.getLocalName());
        text.setLength(0);
        if (String.join("/", path.subList(1, Math.min(5, path.size())))
            .equals("desc/channels/channel")) {
          described.add(new HashMap<>());
        }
      } else if (reader.isCharacters()) {
        text.append(reader.getText());
      } else if (reader.isEndElement()) {
        String name = path.remove(path.size() - 1);
        if (path.size() == 1 || (inChannel && path.size() == 4)) {
          (inChannel ? described.get(described.size() - 1) : fields)
              .put(name, text.toString().strip());
        }
      }
    }
  }

  /** The text of an element right under the root; empty if it is absent. */
  public String field(String name) {
    return fields.getOrDefault(name, "");
  }

  public String name() {
    return field("name");
  }

  public int channels() {
    return channels;
  }

  /** The nominal rate in Hz; 0 for an irregular stream. */
  public double rate() {
    return rate;
  }

  /** How the values are stored; null for a stream of strings. */
  public @Nullable Encoding encoding() {
    return FORMATS.get(field("channel_format"));
  }

  public boolean isMarkers() {
    return channels > 0
        && (encoding() == null
            || MARKING.matcher(field("type")).find()
            || (rate == 0 && channels == 1 && !DeviceNames.isMeasurement(field("type"))));
  }

  /** Whether it is irregular and holds measurements, such as the intervals between heartbeats. */
  public boolean isMeasurements() {
    return channels > 0 && rate == 0 && !isMarkers();
  }

  /**
   * Whether a label shows that a stream of numbers, which does not call itself markers, holds
   * measurements.
   */
  public Predicate<String> measurementTest() {
    Set<String> labels = new HashSet<>();
    boolean isDoubtful = encoding() != null && !MARKING.matcher(field("type") + name()).find();
    return label ->
        isDoubtful
            && (labels.size() > Stimuli.MAX_LABELS
                || label.contains(".")
                || (labels.add(label) && labels.size() > Stimuli.MAX_LABELS));
  }

  public boolean isSignal() {
    return channels > 0 && rate > 0 && !isMarkers();
  }

  public boolean isBrain() {
    return isSignal() && BRAIN.matcher(field("type")).find();
  }

  /** The channels of a signal; descriptions that do not match their number are left out. */
  public List<Channel> described() {
    List<Channel> stated = new ArrayList<>();
    for (int c = 0; c < channels; c++) {
      Map<String, String> one = described.size() == channels ? described.get(c) : Map.of();
      String name = one.getOrDefault("label", one.getOrDefault("name", ""));
      String type = one.getOrDefault("type", field("type"));
      stated.add(ChannelNames.describe(name, one.getOrDefault("unit", ""), type));
    }
    List<Channel> told = Electrodes.withContacts(ChannelNames.distinct(stated));
    for (int c : ChannelNames.strangers(told).stream().toArray()) {
      told.set(c, new Channel(told.get(c).name(), ChannelType.MISC, told.get(c).unit()));
    }
    return List.copyOf(told);
  }

  /**
   * Turns one stream's samples into labels. A regular stream holds its code, so only a change
   * counts.
   */
  public Function<List<String>, Optional<String>> labeller() {
    AtomicReference<String> previous = new AtomicReference<>("");
    return values -> {
      List<String> parts =
          values.stream().map(String::strip).filter(one -> !one.isEmpty()).toList();
      String label = Limits.shortened(String.join("/", parts));
      boolean idle =
          rate > 0
              && encoding() != null
              && (label.equals(previous.getAndSet(label)) || label.matches("[0/]*"));
      return idle || label.isEmpty() ? Optional.empty() : Optional.of(label);
    };
  }
}
