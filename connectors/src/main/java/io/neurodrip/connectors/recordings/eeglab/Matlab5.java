package io.neurodrip.connectors.recordings.eeglab;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.recordings.Encoding;
import io.neurodrip.connectors.recordings.OpenFile;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.recordings.Spool;
import io.neurodrip.connectors.recordings.StreamValues;
import io.neurodrip.core.BadInputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads an EEGLAB set from a MAT-file of level 5, as a stream. The libraries for this format hold
 * every array in memory, at whatever size the file claims.
 */
final class Matlab5 {
  private static final int HEADER = 128;
  private static final int ARRAY = 14;
  private static final int COMPRESSED = 15;
  private static final int CELL_CLASS = 1;
  private static final int STRUCT_CLASS = 2;
  private static final int CHAR_CLASS = 4;
  private static final int FIRST_NUMERIC_CLASS = 6;
  private static final int LAST_NUMERIC_CLASS = 15;
  private static final int MAX_DEPTH = 6;
  private static final int MAX_SMALL = 1 << 16;
  private static final Map<Integer, Encoding> NUMBERS =
      Map.of(
          1, Encoding.INT8,
          2, Encoding.UINT8,
          3, Encoding.INT16,
          4, Encoding.UINT16,
          5, Encoding.INT32,
          6, Encoding.UINT32,
          7, Encoding.FLOAT32,
          9, Encoding.FLOAT64,
          12, Encoding.INT64,
          13, Encoding.INT64);

  private final Reading reading;
  private final ByteOrder order;
  private final EeglabFields fields = new EeglabFields();
  private InputStream in = InputStream.nullInputStream();
  private long position;

  /** A data element whose tag has been read; with its padding, it ends at {@code end}. */
  private record Element(int type, long size, long end) {}

  private Matlab5(Reading reading, ByteOrder order) {
    this.reading = reading;
    this.order = order;
  }

  static EeglabFields read(Reading reading, OpenFile file) {
    boolean isLittle = file.bytes(HEADER - 2, 1)[0] == 'I';
    Matlab5 matlab =
        new Matlab5(reading, isLittle ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    try {
      for (long at = HEADER; at + 8 <= file.size(); ) {
        ByteBuffer tag = file.read(at, 8).order(matlab.order);
        long end = at + 8 + Integer.toUnsignedLong(tag.getInt(4));
        boolean compressed = tag.getInt(0) == COMPRESSED;
        try (InputStream variable =
            compressed
                ? new BufferedInputStream(new InflaterInputStream(file.stream(at + 8, end)))
                : file.stream(at, end)) {
          matlab.in = variable;
          matlab.array(null, 0);
        }
        at = end;
      }
    } catch (EOFException e) {
      reading.notice("is cut short, so events or channel names may be missing");
    } catch (IOException e) {
      throw new BadInputException(reading.path + " is damaged (" + e.getMessage() + ")", e);
    }
    return matlab.fields;
  }

  /** Reads an array that is a field, or with none a variable, which has its own name. */
  private void array(@Nullable String field, int depth) throws IOException {
    Element whole = element();
    if (whole.type == ARRAY
        && whole.size > 0
        && (field == null || EeglabFields.WANTED.contains(field))) {
      int kind = (int) first(element()) & 0xFF;
      ByteBuffer shape = small(element());
      double count =
          IntStream.range(0, shape.remaining() / 4)
              .mapToDouble(i -> shape.getInt(4 * i))
              .reduce(1, (a, b) -> a * b);
      String name = ISO_8859_1.decode(small(element())).toString();
      String path = field != null ? field : name;
      if (kind == STRUCT_CLASS && depth < 2 && path.matches("EEG|event|chanlocs")) {
        structure(path.equals("EEG") ? "" : path + ".", count, depth);
      } else if (kind == CELL_CLASS && count == 1 && depth < MAX_DEPTH && field != null) {
        array(path, depth + 1);
      } else if (EeglabFields.WANTED.contains(path)) {
        value(path, kind, count);
      }
    } else if (field != null && EeglabFields.WANTED.contains(field)) {
      fields.add(field, Double.NaN);
    }
    if (field != null) {
      skipTo(whole.end);
    }
  }

  private void structure(String prefix, double count, int depth) throws IOException {
    int width = (int) first(element());
    ByteBuffer names = small(element());
    if (count > EeglabFields.MAX_ITEMS) {
      throw reading.error("claims more than " + EeglabFields.MAX_ITEMS + " events or channels");
    }
    List<String> paths = new ArrayList<>();
    for (int at = 0; width > 0 && width <= names.remaining() - at; at += width) {
      paths.add(prefix + ISO_8859_1.decode(names.slice(at, width)).toString().split("\0", -1)[0]);
    }
    for (int item = 0; item < count; item++) {
      for (String path : paths) {
        array(path, depth + 1);
      }
    }
  }

  private void value(String path, int kind, double count) throws IOException {
    boolean numeric = kind >= FIRST_NUMERIC_CLASS && kind <= LAST_NUMERIC_CLASS && count > 0;
    if (kind == CHAR_CLASS) {
      Element text = element();
      boolean wide = text.type == 4 || text.type == 17;
      var utf16 = order.equals(ByteOrder.BIG_ENDIAN) ? StandardCharsets.UTF_16BE : UTF_16LE;
      fields.add(path, (wide ? utf16 : UTF_8).decode(small(text)).toString());
    } else if (numeric && path.equals(EeglabFields.DATA) && fields.samples == null) {
      Spool spool = reading.spool();
      fields.samples = spool;
      Element data = element();
      Encoding encoding = encoding(data);
      for (long left = data.size; left > 0; left -= MAX_SMALL) {
        ByteBuffer bytes = bytes((int) Math.min(left, MAX_SMALL));
        for (int at = 0; at + encoding.size <= bytes.limit(); at += encoding.size) {
          spool.addFloat(encoding.get(bytes, at));
        }
      }
    } else {
      fields.add(path, numeric ? first(element()) : Double.NaN);
    }
  }

  private Element element() throws IOException {
    int word = bytes(4).getInt();
    if (word >>> 16 != 0) {
      return new Element(word & 0xFFFF, Math.min(4, word >>> 16), position + 4);
    }
    long size = Integer.toUnsignedLong(bytes(4).getInt());
    return new Element(word, size, position + (size + 7) / 8 * 8);
  }

  private Encoding encoding(Element element) throws IOException {
    Encoding encoding = NUMBERS.get(element.type);
    if (encoding == null || element.size < encoding.size) {
      throw new IOException("a number is missing");
    }
    return encoding;
  }

  private double first(Element element) throws IOException {
    Encoding encoding = encoding(element);
    double value = encoding.get(bytes(encoding.size), 0);
    skipTo(element.end);
    return value;
  }

  private ByteBuffer small(Element element) throws IOException {
    if (element.size > MAX_SMALL) {
      throw new IOException("a name claims " + element.size + " bytes");
    }
    ByteBuffer bytes = bytes((int) element.size);
    skipTo(element.end);
    return bytes;
  }

  private ByteBuffer bytes(int count) throws IOException {
    position += count;
    return StreamValues.bytes(in, count, order);
  }

  private void skipTo(long end) throws IOException {
    if (end < position) {
      throw new IOException("an array is longer than it says");
    }
    in.skipNBytes(end - position);
    position = end;
  }
}
