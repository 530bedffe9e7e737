package io.neurodrip.connectors.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.core.BadInputException;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * A file that appears whole or not at all. It is written beside its place, and moved there by
 * {@link #commit}; closing without that leaves an older file as it was.
 */
public final class OutputFile implements Closeable {
  private final Path target;
  private final Path draft;
  private final FileChannel channel;
  private final OutputStream stream;

  public OutputFile(Path target) {
    this.target = target;
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      throw new BadInputException(
          "cannot write %s: it is %s"
              .formatted(target, Files.isDirectory(target) ? "a folder" : "not a plain file"));
    }
    draft = target.toAbsolutePath().resolveSibling(".neurodrip-" + UUID.randomUUID() + ".part");
    try {
      Path folder = Objects.requireNonNull(draft.getParent());
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      channel = FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw FileErrors.cannot("write", target, e);
    }
    draft.toFile().deleteOnExit();
    stream = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
  }

  /** Refuses an output that would replace an input. */
  public static void requireOther(Path output, Path input) {
    if (Files.exists(output)
        && Files.exists(input)
        && FileErrors.attempt("read", input, () -> Files.isSameFile(output, input))) {
      throw new BadInputException(
          output + " is an input too, and would be lost; choose another name");
    }
  }

  /**
   * An output that replaces only a file of its own kind. A name that was left out, as in {@code
   * --out *.edf}, would otherwise cost a recording.
   *
   * @param extension that of the kind, with its dot
   * @param signature a pattern for the first bytes of that kind, for one that is named otherwise
   */
  public static OutputFile ofKind(Path target, String extension, String signature) {
    if (Files.isRegularFile(target)
        && !target.toString().toLowerCase(Locale.ROOT).endsWith(extension)) {
      try (InputStream in = Files.newInputStream(target)) {
        String start = new String(in.readNBytes(100), ISO_8859_1);
        if (!start.isEmpty()
            && !Pattern.compile(signature, Pattern.DOTALL).matcher(start).lookingAt()) {
          throw new BadInputException(
              target + " is not a " + extension + " file, and would be lost; choose another name");
        }
      } catch (IOException e) {
        throw FileErrors.cannot("read", target, e);
      }
    }
    return new OutputFile(target);
  }

  /**
   * An {@link #ofKind output} that is a NumPy archive, which begins with its first array's name.
   */
  public static OutputFile ofArchive(Path target) {
    return ofKind(target, ".npz", "PK.*\\.npy");
  }

  /** Removes the drafts that a program which was killed has left in a folder. */
  @API(status = API.Status.INTERNAL)
  public static void removeDrafts(Path folder) {
    File[] drafts =
        folder.toFile().listFiles((parent, name) -> name.matches("\\.neurodrip-.*\\.part"));
    for (File draft : drafts == null ? new File[0] : drafts) {
      var unused = draft.delete();
    }
  }

  /** Writes a whole file. */
  public static void write(Path target, byte[] contents) {
    try (OutputFile file = new OutputFile(target)) {
      file.write(contents);
      file.commit();
    }
  }

  public void write(byte[] bytes) {
    attempt(() -> stream.write(bytes));
  }

  public void line(String text) {
    write((text + "\n").getBytes(UTF_8));
  }

  /** Writes at a place; what is skipped over reads as zeros. */
  public void writeAt(long position, ByteBuffer bytes) {
    attempt(
        () -> {
          for (long at = position; bytes.hasRemaining(); ) {
            at += channel.write(bytes, at);
          }
        });
  }

  public void commit() {
    attempt(
        () -> {
          stream.close();
          Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        });
  }

  @Override
  public void close() {
    attempt(
        () -> {
          channel.close();
          Files.deleteIfExists(draft);
        });
  }

  private interface Step {
    void run() throws IOException;
  }

  private void attempt(Step step) {
    try {
      step.run();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + target + ": " + e.getMessage(), e);
    }
  }
}
