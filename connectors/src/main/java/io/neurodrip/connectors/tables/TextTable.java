package io.neurodrip.connectors.tables;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.core.BadInputException;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * Reads a table row by row, whatever its encoding, separator and decimal mark.
 *
 * <p>The header is the first line that names a known column; titles and comments above it, and
 * empty rows and comments below it, are skipped. Errors name the file and the line.
 */
public final class TextTable implements Closeable {
  private static final Set<String> ABSENT = Set.of("", "n/a", "na", "nan", "#n/a", "null");
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand )?totals?|sum|summe|gesamt|somme)[:.]?");
  private static final int TOTAL_COLUMNS = 4;

  private final Path file;
  private final Consumer<String> notices;
  private final BufferedReader reader;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final char separator;
  private final List<String> header;
  private final Numerals numerals = new Numerals();
  private final int headerLine;
  private List<String> row = List.of();
  private List<String> ahead = List.of();
  private boolean hasHadTotal;
  private int unnamed;

  /** Opens a table that must have a column of this name. */
  public TextTable(Path file, String needed, Consumer<String> notices) {
    this(
        file,
        TableStart.ofHeader(file, names -> has(names, needed))
            .orElseThrow(() -> TableStart.lacking(file, "a column " + needed)),
        notices);
  }

  public TextTable(Path file, TableStart start, Consumer<String> notices) {
    this.file = file;
    this.notices = notices;
    header = start.header();
    separator = start.separator();
    headerLine = start.above().size();
    reader = TextFile.open(file, notices);
    try {
      for (int line = 0; line < headerLine; line++) {
        reader.readLine();
      }
      parser = TableStart.format(separator).parse(reader);
      records = parser.iterator();
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }

  /** A column's name without case, a comment sign or a unit of seconds. */
  private static String key(String name) {
    return name.toLowerCase(Locale.ROOT)
        .replaceAll("^#\\s*|\\s*[(\\[](s|sec|seconds)[)\\]]$", "")
        .replaceAll("[\\p{Z}-]+", "_");
  }

  /** Whether one of some names is a column's, however that is spelled. */
  public static boolean has(List<String> names, String column) {
    return names.stream().anyMatch(name -> key(name).equals(key(column)));
  }

  /** Lets rows have so many more values than the header has names. */
  public void allowUnnamed(int count) {
    unnamed = count;
  }

  public List<String> header() {
    return header;
  }

  /** The index of the first of these columns that the table has, or −1. */
  public int column(String... names) {
    List<String> keys = header.stream().map(TextTable::key).toList();
    for (String name : Arrays.stream(names).map(TextTable::key).toList()) {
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
      while (!ahead.isEmpty() || records.hasNext()) {
        row = ahead.isEmpty() ? TableStart.cells(records.next(), separator) : ahead;
        ahead = List.of();
        if (row.stream().allMatch(String::isEmpty)
            || row.equals(header)
            || isComment()
            || isFence()
            || isTotal()) {
          continue;
        }
        if (row.stream().skip((long) header.size() + unnamed).anyMatch(cell -> !cell.isEmpty())) {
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

  /**
   * Whether the row is the last, and the only one that is called a total. It may have to read the
   * next to tell.
   */
  private boolean isTotal() {
    if (hasHadTotal
        || row.stream()
            .limit(TOTAL_COLUMNS)
            .noneMatch(cell -> cell.length() < 16 && TOTAL.matcher(cell).matches())) {
      return false;
    }
    hasHadTotal = true;
    while (ahead.stream().allMatch(String::isEmpty) && records.hasNext()) {
      ahead = TableStart.cells(records.next(), separator);
    }
    boolean isLast = ahead.stream().allMatch(String::isEmpty);
    if (isLast) {
      notices.accept(file + " ends in a row of totals, which is left out");
    }
    return isLast;
  }

  /** Whether the row is the line with which Markdown opens or closes a pasted block. */
  private boolean isFence() {
    return row.get(0).startsWith("```") && row.stream().skip(1).allMatch(String::isEmpty);
  }

  /** A label or a spreadsheet's error may start with # too, but then its row is full. */
  private boolean isComment() {
    return (row.get(0).startsWith("#") || row.get(0).startsWith("%"))
        && (row.size() != header.size()
            || row.stream().skip(1).allMatch(String::isEmpty)
            || (key(header.get(0)).equals("onset") && !row.get(0).matches("#[A-Z/0]+[!?]?|#+")));
  }

  /** A cell as it was written; empty if the row or the table lacks the column. */
  public String text(int column) {
    return column >= 0 && column < row.size() ? row.get(column) : "";
  }

  public boolean isAbsent(int column) {
    return isAbsent(text(column));
  }

  static boolean isAbsent(String cell) {
    return cell.length() <= 4 && ABSENT.contains(cell.toLowerCase(Locale.ROOT));
  }

  public boolean isNumber(int column) {
    return Numerals.isNumber(text(column));
  }

  /** The cells of the current row. */
  public int width() {
    return row.size();
  }

  /** A finite number. */
  public double number(int column) {
    try {
      return numerals.parse(text(column));
    } catch (NumberFormatException e) {
      String name = column < header.size() ? header.get(column) : "no heading";
      throw error("has " + quoted(text(column)) + " under " + name + ", which " + e.getMessage());
    }
  }

  /** An error about the current row, which is the subject of {@code complaint}. */
  public BadInputException error(String complaint) {
    return new BadInputException(
        file + " line " + (headerLine + parser.getCurrentLineNumber()) + " " + complaint);
  }

  static String quoted(String text) {
    String printable = text.replaceAll("\\p{C}", " ");
    return "\"" + (printable.length() > 60 ? printable.substring(0, 60) + "..." : printable) + "\"";
  }

  @Override
  public void close() {
    FileErrors.close(file, reader);
  }
}
