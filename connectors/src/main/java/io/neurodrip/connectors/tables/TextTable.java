package io.neurodrip.connectors.tables;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.core.BadInputException;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * Reads a table row by row, whatever its encoding, separator and decimal mark.
 *
 * <p>The header is the first line that names a known column; titles and comments above it, and
 * empty rows and comments below it, are skipped. Errors name the file and the line.
 */
public final class TextTable implements Closeable {
  private static final int MAX_PREAMBLE = 200;
  private static final String SEPARATORS = "\t,;| ";
  private static final Set<String> ABSENT = Set.of("", "n/a", "na", "nan", "#n/a", "null");
  private static final Pattern MARGINS =
      Pattern.compile("^[\\s\\p{Z}\\uFEFF\\u200B]+|[\\s\\p{Z}\\u200B\\x00\\x1A]+$");

  private final Path file;
  private final BufferedReader reader;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final boolean spaced;
  private final List<String> header;
  private final Numerals numerals = new Numerals();
  private int headerLine;
  private List<String> row = List.of();

  /** Opens a table that must have a column of this name. */
  public TextTable(Path file, String needed, Consumer<String> notices) {
    this(
        file,
        names -> names.stream().anyMatch(name -> key(name).equals(needed)),
        "a column " + needed,
        notices);
  }

  /**
   * Opens a table whose header is the first line to pass a test, which {@code wanted} describes.
   */
  public TextTable(
      Path file, Predicate<List<String>> isHeader, String wanted, Consumer<String> notices) {
    this.file = file;
    reader = TextFile.open(file, notices);
    try {
      CSVFormat format = null;
      List<String> names = List.of();
      String first = "";
      for (String line;
          format == null && headerLine++ < MAX_PREAMBLE && (line = reader.readLine()) != null; ) {
        first = first.isBlank() ? line : first;
        for (int i = 0; format == null && i < SEPARATORS.length(); i++) {
          char separator = SEPARATORS.charAt(i);
          CSVFormat candidate =
              CSVFormat.DEFAULT
                  .builder()
                  .setDelimiter(separator)
                  .setTrailingData(true)
                  .setIgnoreSurroundingSpaces(separator != '\t' && separator != ' ')
                  .get();
          names = split(line, candidate);
          // Prose above the table may hold the word too, but then it is a comment or has
          // punctuation.
          boolean prose = separator == ' ' && !line.matches("[\\w \"]+");
          format = !prose && isHeader.test(names) ? candidate : null;
        }
      }
      if (format == null) {
        reader.close();
        throw new BadInputException(
            file + " has no header line with " + wanted + "; it starts with " + quoted(first));
      }
      header = names;
      spaced = format.getDelimiterString().equals(" ");
      parser = format.parse(reader);
      records = parser.iterator();
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }

  private static List<String> split(String line, CSVFormat format) throws IOException {
    try (CSVParser one = CSVParser.parse(line, format.builder().setLenientEof(true).get())) {
      return one.stream()
          .flatMap(record -> cells(record, format.getDelimiterString().equals(" ")).stream())
          .toList();
    }
  }

  private static List<String> cells(CSVRecord record, boolean spaced) {
    return record.stream()
        .map(TextTable::trimmed)
        .filter(cell -> !spaced || !cell.isEmpty())
        .toList();
  }

  private static String trimmed(String cell) {
    boolean clean =
        cell.isEmpty()
            || (Character.isLetterOrDigit(cell.charAt(cell.length() - 1))
                && cell.charAt(0) > ' '
                && cell.charAt(0) < 127);
    return clean ? cell : MARGINS.matcher(cell).replaceAll("");
  }

  /** A column's name without case, a comment sign or a unit of seconds. */
  private static String key(String name) {
    return name.toLowerCase(Locale.ROOT)
        .replaceAll("^#|\\s*[(\\[](s|sec|seconds)[)\\]]$", "")
        .replaceAll("[\\p{Z}-]+", "_");
  }

  public List<String> header() {
    return header;
  }

  /** The index of the first of these columns that the table has, or −1. */
  public int column(String... names) {
    List<String> keys = header.stream().map(TextTable::key).toList();
    for (String name : names) {
      if (keys.indexOf(name) != keys.lastIndexOf(name)) {
        throw new BadInputException(file + " has two columns named " + name + "; remove one");
      }
      if (keys.contains(name)) {
        return keys.indexOf(name);
      }
    }
    return -1;
  }

  public int requiredColumn(String name) {
    int index = column(name);
    if (index < 0) {
      throw new BadInputException(
          file + " needs a column " + name + " (it has " + BadInputException.some(header) + ")");
    }
    return index;
  }

  /** Moves to the next row; returns whether there is one. */
  public boolean next() {
    try {
      while (records.hasNext()) {
        row = cells(records.next(), spaced);
        if (row.stream().allMatch(String::isEmpty) || row.equals(header) || isComment()) {
          continue;
        }
        if (row.stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())) {
          throw error(
              "has " + row.size() + " values, but the header names " + header.size() + " columns");
        }
        return true;
      }
      return false;
    } catch (UncheckedIOException e) {
      throw new BadInputException(file + " has a quotation mark that is never closed", e);
    }
  }

  /** A label or a spreadsheet's error may start with # too, but then its row is full. */
  private boolean isComment() {
    return row.get(0).startsWith("#")
        && (row.size() != header.size()
            || row.stream().skip(1).allMatch(String::isEmpty)
            || (key(header.get(0)).equals("onset") && !row.get(0).matches("#[A-Z/0]+[!?]?|#+")));
  }

  /** A cell as it was written; empty if the row or the table lacks the column. */
  public String text(int column) {
    return column >= 0 && column < row.size() ? row.get(column) : "";
  }

  public boolean isAbsent(int column) {
    return ABSENT.contains(text(column).toLowerCase(Locale.ROOT));
  }

  /** A finite number. */
  public double number(int column) {
    try {
      return numerals.parse(text(column));
    } catch (NumberFormatException e) {
      throw error(
          "has "
              + quoted(text(column))
              + " under "
              + header.get(column)
              + ", which "
              + e.getMessage());
    }
  }

  /** An error about the current row, which is the subject of {@code complaint}. */
  public BadInputException error(String complaint) {
    return new BadInputException(
        file + " line " + (headerLine + parser.getCurrentLineNumber()) + " " + complaint);
  }

  private static String quoted(String text) {
    String printable = text.replaceAll("\\p{C}", " ");
    return "\"" + (printable.length() > 60 ? printable.substring(0, 60) + "..." : printable) + "\"";
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }
}
