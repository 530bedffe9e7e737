package io.neurodrip.connectors.files;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.core.BadInputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;

/** Opens text in the encodings that editors and spreadsheets save. */
public final class TextFile {
  private static final Charset WESTERN = Charset.forName("windows-1252");

  private TextFile() {}

  /** The text with no byte-order mark; {@code notices} hears if its encoding had to be assumed. */
  public static BufferedReader open(Path file, Consumer<String> notices) {
    try {
      Charset charset = charset(file);
      if (charset.equals(WESTERN)) {
        notices.accept(
            file
                + " is not UTF-8, and is read as Windows-1252; save it as UTF-8 if its accents come out wrong");
      }
      BufferedReader reader =
          new BufferedReader(new InputStreamReader(Files.newInputStream(file), charset));
      reader.mark(1);
      if (reader.read() != 0xFEFF) {
        reader.reset();
      }
      return reader;
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }

  /** A short text of unstated encoding, as in the header of a recording. */
  public static String decode(byte[] bytes, int from, int to) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, from, to - from)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, from, to - from, WESTERN);
    }
  }

  private static Charset charset(Path file) throws IOException {
    byte[] head;
    try (InputStream in = Channels.newInputStream(FileErrors.open(file))) {
      head = Arrays.copyOf(in.readNBytes(4), 4);
    }
    if (head[0] == 'P' && head[1] == 'K' && head[2] == 3) {
      throw new BadInputException(
          file + " is a workbook or an archive, not text; save it as plain text");
    }
    if ((head[0] == -1 && head[1] == -2) || (head[0] != 0 && head[1] == 0 && head[2] != 0)) {
      return UTF_16LE;
    }
    if ((head[0] == -2 && head[1] == -1) || (head[0] == 0 && head[1] != 0)) {
      return UTF_16BE;
    }
    try (Reader strict = Files.newBufferedReader(file)) {
      strict.transferTo(Writer.nullWriter());
      return UTF_8;
    } catch (CharacterCodingException e) {
      return WESTERN;
    }
  }
}
