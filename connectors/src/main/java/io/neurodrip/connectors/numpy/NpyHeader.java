package io.neurodrip.connectors.numpy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.neurodrip.core.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * What a {@code .npy} file says of its array.
 *
 * @param kind NumPy's letter: f, i, u or b for numbers, U or S for text
 * @param itemSize in bytes
 * @param fortran whether the first index varies fastest
 * @param offset where the values start
 */
public record NpyHeader(
    char kind, int itemSize, ByteOrder order, boolean fortran, long[] shape, int offset) {
  private static final byte[] MAGIC = "\u0093NUMPY".getBytes(ISO_8859_1);
  private static final Pattern TYPE =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=]?)(\\w)(\\d{0,6})['\"]");
  private static final Pattern SHAPE =
      Pattern.compile(
          "['\"]shape['\"]\\s*:\\s*\\(((?:\\s*\\d{1,15}L?\\s*(?:,|(?=\\)))){0,32})\\s*\\)");
  private static final Pattern FORTRAN = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*True");
  private static final int MAX_HEADER = 1 << 16;

  /** Reads up to the first value; {@code what} names the array in errors. */
  public static NpyHeader read(InputStream in, String what) throws IOException {
    byte[] start = in.readNBytes(MAGIC.length + 2);
    if (start.length < MAGIC.length + 2
        || !Arrays.equals(start, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      throw new BadInputException(what + " is not a NumPy array; save it with numpy.save");
    }
    int lengthSize = start[MAGIC.length] == 1 ? 2 : 4;
    byte[] stated = Arrays.copyOf(in.readNBytes(lengthSize), 4);
    int length = ByteBuffer.wrap(stated).order(ByteOrder.LITTLE_ENDIAN).getInt();
    String text = new String(in.readNBytes(Math.max(0, Math.min(MAX_HEADER, length))), ISO_8859_1);
    Matcher type = TYPE.matcher(text);
    Matcher shape = SHAPE.matcher(text);
    if (text.length() != length || !shape.find()) {
      throw new BadInputException(what + " has a damaged header");
    }
    char kind = type.find() ? type.group(2).charAt(0) : '?';
    if (kind == 'O') {
      throw new BadInputException(
          what
              + " holds pickled Python objects, which are never loaded; save plain numbers, or names with dtype=str");
    }
    int size = kind == '?' || type.group(3).isEmpty() ? 0 : Integer.parseInt(type.group(3));
    if (!(String.valueOf(kind) + size).matches("[US]\\d+|f[48]|[iu][1248]|b1")) {
      throw new BadInputException(
          what + " has a type that cannot be read; save it as float32 or float64");
    }
    long[] sizes =
        Pattern.compile("\\d+")
            .matcher(shape.group(1))
            .results()
            .mapToLong(match -> Long.parseLong(match.group()))
            .toArray();
    DoubleStream lengths = Arrays.stream(sizes).asDoubleStream();
    if (lengths.reduce(Math.max(1, size), (a, b) -> a * Math.max(1, b)) > 1e15) {
      throw new BadInputException(what + " has a damaged header");
    }
    return new NpyHeader(
        kind,
        kind == 'U' ? 4 * size : size,
        type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
        FORTRAN.matcher(text).find(),
        sizes,
        start.length + lengthSize + length);
  }

  /** The header of an array in C order, of a type such as {@code <f4}. */
  static byte[] encode(String type, long... shape) {
    String sizes =
        Arrays.stream(shape).mapToObj(size -> size + ",").collect(Collectors.joining(" "));
    String text = "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + sizes + "), }";
    // The values start on a multiple of 64.
    String padded = text + " ".repeat(63 - (MAGIC.length + 4 + text.length()) % 64) + "\n";
    return ByteBuffer.allocate(MAGIC.length + 4 + padded.length())
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(MAGIC)
        .put((byte) 1)
        .put((byte) 0)
        .putShort((short) padded.length())
        .put(padded.getBytes(US_ASCII))
        .array();
  }

  public boolean isText() {
    return kind == 'U' || kind == 'S';
  }

  public long count() {
    return Arrays.stream(shape).reduce(1, (a, b) -> a * b);
  }

  /** As NumPy prints it. */
  public String shapeText() {
    return Arrays.stream(shape)
        .mapToObj(Long::toString)
        .collect(Collectors.joining(", ", "(", ")"));
  }

  /** The number at an index of a buffer in this array's byte order. */
  public double number(ByteBuffer values, int index) {
    int at = index * itemSize;
    if (kind == 'f') {
      return itemSize == 4 ? values.getFloat(at) : values.getDouble(at);
    }
    long signed =
        switch (itemSize) {
          case 1 -> values.get(at);
          case 2 -> values.getShort(at);
          case 4 -> values.getInt(at);
          default -> values.getLong(at);
        };
    return (double) signed + (kind == 'u' && signed < 0 ? Math.scalb(1.0, 8 * itemSize) : 0);
  }
}
