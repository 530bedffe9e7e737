package io.neurodrip.connectors.recordings.wfdb;

import io.neurodrip.connectors.recordings.Frames;
import io.neurodrip.connectors.recordings.OpenFile;
import io.neurodrip.connectors.recordings.Reading;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The samples of a record. The signals of one file are interleaved, and of one format. */
final class WfdbFrames implements Frames {
  /** The bits of a sample, by format. */
  private static final Map<Integer, Integer> BITS =
      Map.of(80, 8, 212, 12, 16, 16, 61, 16, 160, 16, 24, 24, 32, 32);

  /** A file, and the indices of its signals. */
  private record Group(OpenFile file, List<Integer> signals, int format, int bits, long offset) {
    long frames() {
      return Math.max(0, file.size() - offset) * Byte.SIZE / bits / signals.size();
    }
  }

  private final List<WfdbSignal> signals;
  private final List<Group> groups = new ArrayList<>();
  private final long count;

  /** {@code stated} is the header's number of samples, or 0. */
  WfdbFrames(Reading reading, List<WfdbSignal> signals, long stated) {
    this.signals = signals;
    Map<String, List<Integer>> byFile =
        IntStream.range(0, signals.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    s -> signals.get(s).file(), TreeMap::new, Collectors.toList()));
    byFile.forEach(
        (name, members) -> {
          WfdbSignal first = signals.get(members.get(0));
          Integer bits = BITS.get(first.format());
          if (bits == null) {
            throw reading.error(
                "has signals of format %s, which cannot be read; convert it to format 16"
                    .formatted(first.format()));
          }
          Path file =
              (byFile.size() == 1 ? reading.part(name, ".dat") : reading.beside(name))
                  .orElseThrow(
                      () -> reading.error("needs its data file " + name + " in the same folder"));
          groups.add(new Group(reading.open(file), members, first.format(), bits, first.offset()));
        });
    long held = groups.stream().mapToLong(Group::frames).min().orElseThrow();
    if (held < stated) {
      reading.notice("is cut short: it has %s of its %s samples".formatted(held, stated));
    }
    count = stated > 0 ? Math.min(stated, held) : held;
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public float[] read(long from, int length) {
    float[] values = new float[length * signals.size()];
    for (Group group : groups) {
      int width = group.signals.size();
      // Format 212 packs two samples into three bytes, so reading starts at an even one.
      int skipped = (int) (from * width % 2);
      ByteBuffer bytes =
          group.file.read(
              group.offset + (from * width - skipped) * group.bits / Byte.SIZE,
              (int) ((((long) length * width + skipped) * group.bits + 7) / Byte.SIZE));
      for (int i = 0; i < length * width; i++) {
        int s = group.signals.get(i % width);
        int stored = stored(bytes, i + skipped, group.format);
        boolean isMissing = stored == -1 << (group.bits - 1);
        values[i / width * signals.size() + s] =
            isMissing
                ? Float.NaN
                : (float) ((stored - signals.get(s).baseline()) / signals.get(s).gain());
      }
    }
    return values;
  }

  private static int stored(ByteBuffer bytes, int index, int format) {
    return switch (format) {
      case 80 -> Byte.toUnsignedInt(bytes.get(index)) - 128;
      case 16 -> bytes.getShort(2 * index);
      case 61 -> Short.reverseBytes(bytes.getShort(2 * index));
      case 160 -> bytes.getChar(2 * index) - 32768;
      case 24 -> bytes.get(3 * index + 2) << 16 | bytes.getChar(3 * index);
      case 32 -> bytes.getInt(4 * index);
      default -> {
        int shared = bytes.get(index / 2 * 3 + 1);
        int high = index % 2 == 0 ? shared << 28 >> 28 : shared >> 4;
        yield high << 8 | Byte.toUnsignedInt(bytes.get(index / 2 * 3 + 2 * (index % 2)));
      }
    };
  }
}
