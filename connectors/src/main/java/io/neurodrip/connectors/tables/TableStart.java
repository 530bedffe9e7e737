package io.neurodrip.connectors.tables;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.core.BadInputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * What lies above a table's first row.
 *
 * @param header empty names if the table has none
 * @param units a row of them under the header, or none
 * @param above the lines before the first row
 */
public record TableStart(
    char separator, List<String> header, List<String> units, List<String> above) {
  private static final int MAX_LINES = 200;
  private static final int MAX_LINE = 1 << 20;

  /** A heading is matched against many patterns, so it is cut to this. */
  private static final int MAX_CELL = 500;

  private static final char[] SEPARATORS = "\t,;| ".toCharArray();

  /**
   * A comma may be a decimal mark, so it is tried after the others. Nothing separates one column.
   */
  private static final char[] NUMBER_SEPARATORS = "\t;|, \u001f".toCharArray();

  private static final Pattern NUMBER =
      Pattern.compile(
          "[-+−]?[.,]?\\d[\\d.,'’\\p{Z}]*([eE][-+]?\\d+)?|(\\d{4}-\\d\\d-\\d\\d[ T])?\\d\\d?:\\d\\d:\\d\\d\\S*");

  /** Emotiv's TestBench names its columns within the title. */
  private static final Pattern LISTED_NAMES = Pattern.compile(", *labels:([^,]+)");

  private static final String TRAILING = "[\\s\\p{Z}\\u200B\\x00\\x1A]";

  /** It tries each run of blanks once, or a long one would take hours. */
  private static final Pattern MARGINS =
      Pattern.compile("^[\\s\\p{Z}\\uFEFF\\u200B]+|(?<!" + TRAILING + ")" + TRAILING + "++$");

  private static final Pattern UNIT =
      Pattern.compile("(?i)[(\\[]?([muµμn]?[vs]|(micro|milli)?(volt|second)s?|sec|-|)[)\\]]?");

  /** The header is the first line to pass a test. */
  public static Optional<TableStart> ofHeader(Path file, Predicate<List<String>> isHeader) {
    List<String> lines = lines(file);
    for (int i = 0; i < lines.size(); i++) {
      for (char separator : SEPARATORS) {
        List<String> names = split(lines.get(i), separator);
        // Prose above the table may hold the word too, but then it is a comment or has punctuation.
        boolean prose = separator == ' ' && !lines.get(i).matches("[\\w \"]+");
        if (!prose && isHeader.test(names)) {
          return Optional.of(new TableStart(separator, names, List.of(), lines.subList(0, i + 1)));
        }
      }
    }
    return Optional.empty();
  }

  /** The refusal of a file in which no header line has what is {@code wanted}. */
  public static BadInputException lacking(Path file, String wanted) {
    String first = lines(file).stream().filter(line -> !line.isBlank()).findFirst().orElse("");
    return new BadInputException(
        "%s has no header line with %s; it starts with %s"
            .formatted(file, wanted, TextTable.quoted(first)));
  }

  /** Of a table of numbers, whatever its columns are called; the header is the line above them. */
  public static Optional<TableStart> ofNumbers(Path file) {
    List<String> lines = lines(file);
    for (int i = 0; i < lines.size(); i++) {
      Optional<TableStart> headless = Optional.empty();
      for (char separator : NUMBER_SEPARATORS) {
        Optional<TableStart> start = at(lines, i, separator);
        if (start.filter(TableStart::hasNames).isPresent()
            && (headless.isEmpty() || headless.get().separator == ',')) {
          return start;
        }
        headless = headless.or(() -> start);
      }
      if (headless.isPresent()) {
        return headless;
      }
    }
    return Optional.empty();
  }

  private static Optional<TableStart> at(List<String> lines, int first, char separator) {
    List<String> row = split(lines.get(first), separator);
    boolean alone = separator == '\u001f';
    if (!isData(row) || (row.size() < 2 && !alone) || isCounting(row)) {
      return Optional.empty();
    }
    // A title can be a number too, but then no more such rows follow it.
    List<List<String>> next =
        lines.stream()
            .skip(first + 1L)
            .filter(line -> !line.isBlank() && !isComment(line))
            .map(line -> split(line, separator))
            .filter(cells -> width(cells) > 0)
            .limit(2)
            .toList();
    if (!next.isEmpty() && (!isData(next.get(0)) || (width(row) == 1 && width(next.get(0)) > 2))) {
      return Optional.empty();
    }
    List<String> above = lines.subList(0, first);
    Matcher listed = LISTED_NAMES.matcher(first == 0 ? "" : lines.get(first - 1));
    if (listed.find()) {
      List<String> names = List.of(listed.group(1).strip().split(" +", -1));
      return Optional.of(new TableStart(separator, names, List.of(), above));
    }
    List<String> units = List.of();
    for (int i = first - 1; i >= 0; i--) {
      String bare = lines.get(i).replaceFirst("^\"?[#%]+ *", "");
      List<String> names = split(bare.replaceFirst("^([^\"]*)\"(?=[^\"]*$)", "$1"), separator);
      if (!isComment(lines.get(i))
          && width(names) > 1
          && width(names) >= width(row) - 1
          && names.stream().anyMatch(name -> name.matches("[-+]?\\d+[.,]\\d+"))) {
        // A row with something odd in it, which must be refused and not taken for the header.
        above = lines.subList(0, i);
      } else if (width(names) > 0
          && units.isEmpty()
          && names.stream().allMatch(name -> UNIT.matcher(name).matches())) {
        units = names;
      } else if (width(names) > 0
          && (isComment(lines.get(i))
              ? width(names) == width(row) && width(row) > 1
              : width(names) >= width(row) - 1 && width(names) >= Math.min(2, width(row)))) {
        boolean indexed =
            names.size() < row.size() && width(names) < width(row) && separator != ' ';
        List<String> header =
            indexed
                ? Stream.concat(Stream.of("index"), names.stream()).toList()
                : names.subList(0, Math.max(width(names), Math.min(names.size(), width(row))));
        return Optional.of(new TableStart(separator, header, units, above));
      }
    }
    return Optional.of(
        new TableStart(separator, Collections.nCopies(width(row), ""), units, above));
  }

  private boolean hasNames() {
    return width(header) > 0;
  }

  private static boolean isComment(String line) {
    return line.matches("(?s)\"?[#%].*");
  }

  private static boolean isData(List<String> row) {
    long numbers =
        row.stream()
            .filter(NUMBER.asMatchPredicate())
            .filter(cell -> cell.indexOf(' ') == cell.lastIndexOf(' '))
            .count();
    long absent = row.stream().filter(TextTable::isAbsent).count();
    boolean named =
        !row.isEmpty() && !NUMBER.matcher(row.get(0)).matches() && !TextTable.isAbsent(row.get(0));
    return numbers > 0
        && (named
            ? 3 * numbers >= 2 * (row.size() - absent) && !isComment(row.get(0))
            : 2 * numbers >= row.size() - absent);
  }

  /** A data frame with no names numbers its columns. */
  private static boolean isCounting(List<String> row) {
    boolean named = !row.get(0).isEmpty() && Character.isLetter(row.get(0).charAt(0));
    // Numbered channels may stand between named columns.
    List<String> names =
        row.stream()
            .skip(named || row.get(0).isEmpty() ? 1 : 0)
            .takeWhile(cell -> !named || !cell.matches("\\p{L}.*"))
            .toList();
    // A short row of data can count from 1 by chance.
    int from = names.size() > (named ? 2 : 7) && names.get(0).equals("1") ? 1 : 0;
    return names.size() > 2
        && IntStream.range(0, names.size())
            .allMatch(i -> names.get(i).equals(Integer.toString(from + i)));
  }

  /** Up to the last cell that is not empty. */
  private static int width(List<String> cells) {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  private static List<String> lines(Path file) {
    try (BufferedReader reader = TextFile.open(file, notice -> {})) {
      char[] head = new char[MAX_LINE];
      return new String(head, 0, Math.max(0, reader.read(head))).lines().limit(MAX_LINES).toList();
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }

  static CSVFormat format(char separator) {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(separator)
        .setTrailingData(true)
        .setIgnoreSurroundingSpaces(separator != '\t' && separator != ' ')
        .get();
  }

  private static List<String> split(String line, char separator) {
    try (CSVParser one =
        CSVParser.parse(line, format(separator).builder().setLenientEof(true).get())) {
      return one.stream()
          .flatMap(record -> cells(record, separator).stream())
          .map(cell -> cell.substring(0, Math.min(cell.length(), MAX_CELL)))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<String> cells(CSVRecord record, char separator) {
    List<String> cells = new ArrayList<>(record.size());
    for (int i = 0; i < record.size(); i++) {
      String cell = record.get(i);
      boolean clean =
          cell.isEmpty()
              || (Character.isLetterOrDigit(cell.charAt(cell.length() - 1))
                  && cell.charAt(0) > ' '
                  && cell.charAt(0) < 127);
      cell = clean ? cell : MARGINS.matcher(cell).replaceAll("");
      if (separator != ' ' || !cell.isEmpty()) {
        cells.add(cell);
      }
    }
    return cells;
  }
}
