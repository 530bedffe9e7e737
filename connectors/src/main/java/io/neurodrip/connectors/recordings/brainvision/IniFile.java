package io.neurodrip.connectors.recordings.brainvision;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.connectors.tables.Numerals;
import io.neurodrip.core.BadInputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** Sections of keys and values, in any case, as in a BrainVision header or marker file. */
@API(status = API.Status.INTERNAL)
public final class IniFile {
  private static final int MAX_BYTES = 1 << 26;

  private final Path path;
  private final Map<String, Map<String, String>> sections = new HashMap<>();

  public IniFile(Path path) {
    this.path = path;
    // Old files state no code page and are Western, which is what a reader falls back to.
    try (BufferedReader text = TextFile.open(path, notice -> {})) {
      if (Files.size(path) > MAX_BYTES) {
        throw new BadInputException(
            path + " is too large to be a BrainVision header or marker file");
      }
      Map<String, String> section = new HashMap<>();
      for (String raw = text.readLine(); raw != null; raw = text.readLine()) {
        String line = raw.strip();
        int equals = line.indexOf('=');
        if (line.startsWith("[") && line.endsWith("]")) {
          String name = line.substring(1, line.length() - 1).toLowerCase(Locale.ROOT);
          section = sections.computeIfAbsent(name, key -> new LinkedHashMap<>());
        } else if (equals > 0 && !line.startsWith(";")) {
          String key = line.substring(0, equals).strip().toLowerCase(Locale.ROOT);
          section.put(key, line.substring(equals + 1).strip());
        }
      }
    } catch (IOException e) {
      throw FileErrors.cannot("read", path, e);
    }
  }

  Map<String, String> section(String name) {
    return sections.getOrDefault(name.toLowerCase(Locale.ROOT), Map.of());
  }

  /** A key's value; empty if it is absent. */
  public String text(String section, String key) {
    return section(section).getOrDefault(key.toLowerCase(Locale.ROOT), "");
  }

  /** A value's parts between commas, at least so many. */
  static List<String> fields(String value, int count) {
    return Stream.concat(
            Arrays.stream(value.split(",", -1)), Collections.nCopies(count, "").stream())
        .map(field -> field.replace("\\1", ",").strip())
        .toList();
  }

  double number(String section, String key, double ifAbsent) {
    return text(section, key).isEmpty() && !Double.isNaN(ifAbsent)
        ? ifAbsent
        : parse(text(section, key), key);
  }

  double parse(String text, String what) {
    try {
      return new Numerals().parse(text);
    } catch (NumberFormatException e) {
      throw new BadInputException(
          path + " is damaged: " + what + (text.isEmpty() ? " is missing" : " is not a number"), e);
    }
  }
}
