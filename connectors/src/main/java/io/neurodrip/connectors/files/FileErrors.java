package io.neurodrip.connectors.files;

import io.neurodrip.core.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import org.apiguardian.api.API;

/** Turns the system's complaints about a path into a user's terms. */
public final class FileErrors {
  private FileErrors() {}

  /** Opens a file that the user named. */
  public static FileChannel open(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + " is a folder; name a file in it");
    }
    if (attempt("read", file, () -> Files.size(file)) == 0) {
      throw new BadInputException(file + " is empty");
    }
    return attempt("read", file, () -> FileChannel.open(file));
  }

  /** Fills a buffer from a place in a file, and readies it for reading. */
  public static ByteBuffer read(Path file, FileChannel channel, long position, ByteBuffer buffer) {
    try {
      buffer.clear();
      while (buffer.hasRemaining()) {
        if (channel.read(buffer, position + buffer.position()) < 0) {
          throw new BadInputException(
              file + " ends sooner than its header says; it is damaged or not fully copied");
        }
      }
      return buffer.flip();
    } catch (IOException e) {
      throw cannot("read", file, e);
    }
  }

  /** Something that is done to a file, and gives a result. */
  @API(status = API.Status.INTERNAL)
  public interface Action<T> {
    T run() throws IOException;
  }

  /** Runs an action, and reports its failure as "cannot {@code verb} {@code path}". */
  @API(status = API.Status.INTERNAL)
  public static <T> T attempt(String verb, Path path, Action<T> action) {
    try {
      return action.run();
    } catch (IOException e) {
      throw cannot(verb, path, e);
    }
  }

  /** Closes something that was opened to read a file. */
  @API(status = API.Status.INTERNAL)
  public static void close(Path file, Closeable opened) {
    try {
      opened.close();
    } catch (IOException e) {
      throw cannot("read", file, e);
    }
  }

  public static BadInputException cannot(String verb, Path path, IOException cause) {
    return new BadInputException("cannot " + verb + " " + path + ": " + reason(cause), cause);
  }

  private static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "there is no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      return "permission denied";
    } else if (cause instanceof FileAlreadyExistsException inTheWay) {
      return inTheWay.getFile() + " is a file, not a folder";
    } else if (cause instanceof FileSystemException system && system.getReason() != null) {
      return system.getReason();
    }
    return Objects.requireNonNullElse(cause.getMessage(), "it is damaged");
  }
}
