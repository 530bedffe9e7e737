package io.neurodrip.connectors.recordings.fif;

import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.connectors.recordings.Encoding;
import io.neurodrip.connectors.recordings.OpenFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The tags of one FIF file, in order, each with the block that holds it. */
final class FifTags {
  private static final int HEADER = 16;
  private static final int BLOCK_START = 104;
  private static final int BLOCK_END = 105;
  private static final int MAX_DEPTH = 100;
  private static final int MAX_READ = 1 << 25;

  /**
   * A tag's data is {@code size} bytes at {@code position}. {@code blockPosition} is where the last
   * block began.
   */
  record Tag(
      OpenFile file, int block, long blockPosition, int kind, int type, long position, int size) {
    ByteBuffer data(int least) {
      if (size < least || size > MAX_READ) {
        throw file.error("is damaged: a tag of kind " + kind + " has " + size + " bytes");
      }
      return file.read(position, size).order(ByteOrder.BIG_ENDIAN);
    }

    Encoding encoding() {
      // The upper half of a type tells a matrix from a list.
      return switch (type & 0xffff) {
        case 2, 16 -> Encoding.INT16;
        case 3 -> Encoding.INT32;
        case 4 -> Encoding.FLOAT32;
        case 5 -> Encoding.FLOAT64;
        default ->
            throw file.error(
                "holds numbers of type %s, which cannot be read; save it as single or double"
                    .formatted(type));
      };
    }

    double[] numbers() {
      ByteBuffer data = data(0);
      return IntStream.range(0, size / encoding().size)
          .mapToDouble(i -> encoding().get(data, i * encoding().size))
          .toArray();
    }

    double number() {
      return encoding().get(data(encoding().size), 0);
    }

    /** A list of names, which FIF separates by colons. */
    List<String> names() {
      return Arrays.stream(text().split(":", -1))
          .map(name -> name.replace("{COLON}", ":"))
          .toList();
    }

    String text() {
      byte[] bytes = new byte[data(0).remaining()];
      data(0).get(bytes);
      return TextFile.decode(bytes, 0, size);
    }
  }

  private FifTags() {}

  /** Visits each tag; the last may be cut short. Returns whether the file is whole. */
  static boolean walk(OpenFile file, Consumer<Tag> visit) {
    Deque<Integer> blocks = new ArrayDeque<>(List.of(0));
    long opened = 0;
    for (long at = 0; at + HEADER <= file.size(); ) {
      ByteBuffer header = file.read(at, HEADER).order(ByteOrder.BIG_ENDIAN);
      int size = header.getInt(8);
      int next = header.getInt(12);
      if (size < 0 || blocks.size() > MAX_DEPTH) {
        throw file.error("is damaged at byte " + at);
      }
      int kind = header.getInt(0);
      int type = header.getInt(4);
      int held = (int) Math.min(size, file.size() - at - HEADER);
      Tag tag = new Tag(file, blocks.element(), opened, kind, type, at + HEADER, held);
      if (tag.size < size) {
        if (tag.kind == FifFile.DATA_BUFFER) {
          visit.accept(tag);
        }
        return false;
      } else if (tag.kind == BLOCK_START) {
        blocks.push(tag.data(Integer.BYTES).getInt());
        opened = at;
      } else if (tag.kind == BLOCK_END && blocks.size() > 1) {
        blocks.pop();
      } else {
        visit.accept(tag);
      }
      // Only forwards, so that no file can make this loop.
      at = next < 0 ? file.size() : Math.max(next, at + HEADER + size);
    }
    return blocks.size() == 1;
  }
}
