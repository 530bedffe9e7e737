package io.neurodrip.connectors.numpy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.TrialShape;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** The arrays of a {@code .npz}, stored or compressed. Only those asked for are parsed. */
public final class NpzReader {
  private static final int MAX_BYTES = 1 << 28;
  private static final int LOCAL_NAME_OFFSET = 30;

  /** What errors call the archive. */
  final String name;

  private final Map<String, byte[]> members = new TreeMap<>();

  /** Opens an archive in memory; {@code name} is for errors. */
  public NpzReader(byte[] archive, String name) {
    this.name = name;
    if (archive.length < 4 || archive[0] != 'P' || archive[1] != 'K') {
      throw new BadInputException(
          name + " is not a .npz archive; save it with numpy.savez, never as a pickle");
    }
    // The JDK reads an archive in memory only as a stream, which cannot tell that its end is
    // missing.
    try (var zip = ZipFile.builder().setByteArray(archive).get()) {
      int room = MAX_BYTES;
      List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
      checkDirectory(archive, entries);
      for (ZipArchiveEntry entry : entries) {
        byte[] contents = zip.getInputStream(entry).readNBytes(room);
        room -= contents.length;
        CRC32 check = new CRC32();
        check.update(contents);
        if (check.getValue() != entry.getCrc()) {
          String mismatch = entry.getName() + " fails its checksum";
          throw new ZipException(room == 0 ? "it unpacks to more than 256 MiB" : mismatch);
        }
        members.put(entry.getName().replaceFirst("\\.npy$", ""), contents);
      }
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          name + " is damaged or not fully copied (" + e.getMessage() + ")", e);
    }
  }

  /** No checksum covers the names, and an optional key must not get lost without a word. */
  private static void checkDirectory(byte[] archive, List<ZipArchiveEntry> entries)
      throws ZipException {
    ByteBuffer bytes = ByteBuffer.wrap(archive).order(ByteOrder.LITTLE_ENDIAN);
    long next = 0;
    for (ZipArchiveEntry entry : entries) {
      byte[] name = entry.getRawName();
      int at = (int) entry.getLocalHeaderOffset() + LOCAL_NAME_OFFSET;
      if (!bytes.slice(at, name.length).equals(ByteBuffer.wrap(name))) {
        throw new ZipException("its directory does not match its contents");
      }
      next = Math.max(next, entry.getDataOffset() + entry.getCompressedSize());
    }
    if (new String(archive, (int) next, archive.length - (int) next, ISO_8859_1)
        .contains("PK\3\4")) {
      throw new ZipException("its directory is incomplete");
    }
  }

  /** A file's bytes, if it is small enough to be an archive of this kind. */
  public static byte[] bytesOf(Path file) {
    try (FileChannel channel = FileErrors.open(file)) {
      if (channel.size() > MAX_BYTES) {
        throw new BadInputException(file + " is larger than 256 MiB, the limit for a .npz");
      }
      return FileErrors.read(file, channel, 0, ByteBuffer.allocate((int) channel.size())).array();
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }

  public Set<String> keys() {
    return members.keySet();
  }

  public boolean has(String key) {
    return members.containsKey(key);
  }

  byte[] member(String key) {
    byte[] member = members.get(key);
    if (member == null) {
      throw new BadInputException(
          name + " lacks the key " + key + " (it has " + BadInputException.some(keys()) + ")");
    }
    return member;
  }

  public NpyHeader header(String key) {
    byte[] member = member(key);
    try {
      NpyHeader header = NpyHeader.read(new ByteArrayInputStream(member), key + " in " + name);
      if (header.count() * Math.max(1, header.itemSize()) > member.length - header.offset()) {
        throw new BadInputException(key + " in " + name + " is shorter than its header says");
      }
      return header;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** All of an array's numbers, in C order. */
  public double[] numbers(String key) {
    NpyHeader header = header(key);
    if (header.isText()) {
      throw new BadInputException(key + " in " + name + " holds text, where numbers are needed");
    }
    ByteBuffer values = values(key, header);
    return IntStream.range(0, (int) header.count())
        .mapToDouble(
            i -> header.number(values, header.fortran() ? transposed(i, header.shape()) : i))
        .toArray();
  }

  public double number(String key) {
    double[] all = numbers(key);
    if (all.length != 1) {
      throw new BadInputException(key + " in " + name + " must be one number, not " + all.length);
    }
    return all[0];
  }

  /** An array of exactly so many finite numbers. */
  double[] finite(String key, int count) {
    double[] values = numbers(key);
    require(values.length == count && Arrays.stream(values).allMatch(Double::isFinite));
    return values;
  }

  /** How a decoder's trials of so many samples are cut. */
  TrialShape trials(int length) {
    double[] band = finite("band", 2);
    return new TrialShape(
        texts("ch_names"), new Band(band[0], band[1]), number("sfreq"), number("start"), length);
  }

  /** Refuses the archive unless a relation between its arrays holds. */
  void require(boolean holds) {
    if (!holds) {
      throw new BadInputException(name + " is damaged: its arrays do not fit each other");
    }
  }

  /** Refuses an archive of a format that is newer than this version. */
  void requireVersion(int newest) {
    if (has("format_version") && number("format_version") > newest) {
      throw new BadInputException(
          "%s has format version %s, which needs a newer neurodrip"
              .formatted(name, BadInputException.plain(number("format_version"))));
    }
  }

  public List<String> texts(String key) {
    NpyHeader header = header(key);
    if (!header.isText()) {
      throw new BadInputException(key + " in " + name + " holds numbers, where text is needed");
    }
    String wide = header.order().equals(ByteOrder.BIG_ENDIAN) ? "UTF-32BE" : "UTF-32LE";
    Charset charset = header.kind() == 'S' ? UTF_8 : Charset.forName(wide);
    ByteBuffer values = values(key, header);
    return IntStream.range(0, (int) header.count())
        .mapToObj(i -> values.slice(i * header.itemSize(), header.itemSize()))
        .map(item -> charset.decode(item).toString().replace("\0", ""))
        .toList();
  }

  private ByteBuffer values(String key, NpyHeader header) {
    return ByteBuffer.wrap(member(key)).position(header.offset()).slice().order(header.order());
  }

  /** Where Fortran order keeps what C order keeps at an index. */
  private static int transposed(int index, long[] shape) {
    long left = index;
    long at = 0;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      at = at * shape[axis] + left % shape[axis];
      left /= shape[axis];
    }
    return (int) at;
  }

  /** The words of a model's montage; none if it does not tell. */
  List<String> montage() {
    return Montage.ofWords(has("montage") ? texts("montage") : List.of())
        .map(Montage::words)
        .orElse(List.of());
  }
}
