package io.neurodrip.connectors.cohort;

import io.neurodrip.connectors.tables.TableStart;
import io.neurodrip.connectors.tables.TextTable;
import io.neurodrip.core.BadInputException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * A cohort's people.
 *
 * @param covariates by the name of each numeric column, the value of each person who has one, by id
 */
@API(status = API.Status.INTERNAL)
public record Roster(List<Participant> people, Map<String, Map<String, Double>> covariates) {
  private static final String[] IDS = {
    "participant_id", "participant", "subject", "subject_id", "person", "id"
  };
  private static final Pattern SESSION = Pattern.compile("_ses-\\p{Alnum}+");
  private static final String[] FILES = {"file", "filename", "path", "recording"};

  /** From a folder, with or without a {@code participants.tsv}, or from a table. */
  public static Roster read(Path given, String task, Consumer<String> notices) {
    Path table = Files.isDirectory(given) ? given.resolve("participants.tsv") : given;
    Roster roster =
        Files.isDirectory(given) && !Files.exists(table)
            ? ofFolder(given, task, notices)
            : ofTable(table, task, notices);
    if (roster.people.stream().allMatch(person -> person.runs().isEmpty())) {
      throw new BadInputException(
          "%s leads to no recording%s; give a BIDS folder with a participants.tsv, or a table with a column file"
              .formatted(given, task.isEmpty() ? "" : " of the task " + task));
    }
    List<String> revisited =
        roster.people.stream().filter(Roster::hasSessions).map(Participant::id).toList();
    if (!revisited.isEmpty()) {
      notices.accept(
          "the sessions of "
              + BadInputException.some(revisited)
              + " are joined, with one dictionary a person; a table with the columns participant_id and file can keep them apart");
    }
    return roster;
  }

  private static boolean hasSessions(Participant person) {
    return person.runs().stream()
            .flatMap(run -> SESSION.matcher(String.valueOf(run.file().getFileName())).results())
            .map(MatchResult::group)
            .distinct()
            .count()
        > 1;
  }

  private static Roster ofFolder(Path folder, String task, Consumer<String> notices) {
    Map<String, List<Participant.Run>> runs = new LinkedHashMap<>();
    for (Path file : RecordingFiles.under(folder, task, notices)) {
      Matcher bids = Pattern.compile("sub-\\p{Alnum}+").matcher(file.toString());
      String id = bids.lookingAt() ? bids.group() : file.toString();
      Participant.Run run = new Participant.Run(folder.resolve(file), null);
      runs.computeIfAbsent(id, key -> new ArrayList<>()).add(run);
    }
    if (!runs.isEmpty()) {
      notices.accept(
          folder
              + " has no participants.tsv, so there are no covariates, and each recording that BIDS does not name counts as a person of its own");
    }
    return of(runs, Map.of());
  }

  private static Roster ofTable(Path path, String task, Consumer<String> notices) {
    List<String> keys = Stream.of(IDS, FILES).flatMap(Arrays::stream).toList();
    TableStart start =
        TableStart.ofHeader(path, names -> keys.stream().anyMatch(key -> TextTable.has(names, key)))
            .orElseThrow(() -> TableStart.lacking(path, "a column participant_id or file"));
    Map<String, List<Participant.Run>> runs = new LinkedHashMap<>();
    try (TextTable table = new TextTable(path, start, notices)) {
      int file = table.column(FILES);
      int id = table.column(IDS) >= 0 ? table.column(IDS) : file;
      int events = table.column("events");
      List<NumericColumn> columns =
          IntStream.range(0, table.header().size())
              .filter(c -> c != id && c != file && c != events && !table.header().get(c).isBlank())
              .mapToObj(c -> new NumericColumn(table, c))
              .toList();
      while (table.next()) {
        if (table.text(id).isBlank()) {
          BadInputException nameless = table.error("has no " + table.header().get(id));
          if (!table.isAbsent(file)) {
            throw nameless;
          }
          notices.accept(nameless.getMessage() + ", and is left out");
          continue;
        }
        List<Participant.Run> own = runs.computeIfAbsent(table.text(id), key -> new ArrayList<>());
        if (!table.isAbsent(file) && RecordingFiles.isOf(table.text(file), task)) {
          Path recording = beside(path, table, file);
          Path log = table.isAbsent(events) ? null : beside(path, table, events);
          own.add(new Participant.Run(recording, log));
        }
        columns.forEach(column -> column.add(table.text(id)));
      }
      if (file < 0) {
        Path folder = Objects.requireNonNullElse(path.getParent(), Path.of("."));
        List<String> strays = new ArrayList<>();
        for (Path found : RecordingFiles.under(folder, task, notices)) {
          RecordingFiles.owner(found, runs.keySet())
              .map(runs::get)
              .ifPresentOrElse(
                  own -> own.add(new Participant.Run(folder.resolve(found), null)),
                  () -> strays.add(found.toString()));
        }
        if (!strays.isEmpty()) {
          notices.accept(
              "left out " + BadInputException.some(strays) + ", which belong to nobody in " + path);
        }
      }
      Map<String, Map<String, Double>> covariates = new LinkedHashMap<>();
      Consumer<String> remarks = remark -> notices.accept(path + " " + remark);
      for (NumericColumn column : columns) {
        column.values(remarks).ifPresent(values -> covariates.put(column.name, values));
      }
      return of(runs, covariates);
    }
  }

  /** A path is taken from the table's folder, also if it was written on Windows. */
  private static Path beside(Path table, TextTable rows, int column) {
    try {
      String text = rows.text(column);
      Path typed = table.resolveSibling(text);
      return Files.exists(typed) ? typed : table.resolveSibling(text.replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw rows.error("has no path under " + rows.header().get(column));
    }
  }

  private static Roster of(
      Map<String, List<Participant.Run>> runs, Map<String, Map<String, Double>> covariates) {
    Map<String, String> spellings = new HashMap<>();
    for (String id : runs.keySet()) {
      String other = spellings.put(id.toLowerCase(Locale.ROOT), id);
      if (other != null) {
        throw new BadInputException(
            "the ids %s and %s differ only in case; spell them alike if they are one person, or rename one"
                .formatted(other, id));
      }
    }
    List<Participant> people = new ArrayList<>();
    runs.forEach((id, own) -> people.add(new Participant(id, own.stream().distinct().toList())));
    return new Roster(List.copyOf(people), covariates);
  }

  /** The wanted covariates, in any case; all of them if none is named. */
  public Map<String, Map<String, Double>> chosen(List<String> wanted) {
    Map<String, Map<String, Double>> chosen = new LinkedHashMap<>(covariates);
    for (String name : wanted) {
      if (!TextTable.has(List.copyOf(covariates.keySet()), name)) {
        String known =
            covariates.isEmpty()
                ? "there is no numeric column"
                : "the numeric columns are " + BadInputException.some(covariates.keySet());
        throw new BadInputException("--covariates names " + name + ", but " + known);
      }
    }
    chosen.keySet().removeIf(name -> !wanted.isEmpty() && !TextTable.has(wanted, name));
    return chosen;
  }
}
