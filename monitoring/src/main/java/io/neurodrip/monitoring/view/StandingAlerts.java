package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.AlertRecord;
import io.neurodrip.connectors.wire.Binding;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides how a recording's standing alerts are put in rows, and which of them sound. */
final class StandingAlerts {
  /** An active alert is worse than one that is over. Then priority counts, then being unseen. */
  private static final Comparator<AlertRecord> WORST_FIRST =
      Comparator.comparing((AlertRecord one) -> !one.active())
          .thenComparing(one -> -one.rank())
          .thenComparing(AlertRecord::acknowledged)
          .thenComparing(one -> !one.partOf().isEmpty());

  private final List<AlertRecord> alerts;

  /** A part whose own label's alert has cleared is left out, since the recovery is the news. */
  StandingAlerts(List<AlertRecord> standing) {
    List<String> keys = standing.stream().map(AlertRecord::key).toList();
    alerts =
        standing.stream()
            .filter(one -> !isOwnPart(one) || keys.contains(one.partOf()))
            .sorted(WORST_FIRST)
            .toList();
  }

  /** Whether it is a change of an atom or average that its own label's alert has told of. */
  static boolean isOwnPart(AlertRecord alert) {
    return isOfResponse(alert) && alert.partOf().replaceFirst("[^/]*/", "").equals(alert.label());
  }

  private static boolean isOfResponse(AlertRecord alert) {
    return alert.physiological() && !alert.label().isEmpty();
  }

  /** Its priority as marks, so that no colour is needed to tell it, and its kind in words. */
  static String title(AlertRecord alert) {
    String words = alert.kind().replace('-', ' ');
    words = words.isEmpty() ? "" : Character.toUpperCase(words.charAt(0)) + words.substring(1);
    String side = alert.side().isEmpty() ? "" : ", " + alert.side().replace("both", "both sides");
    return "!".repeat(alert.rank()) + " " + words + side;
  }

  /** The title of a standing alert, which says so if its cause is over. */
  static String heading(AlertRecord alert) {
    return title(alert) + (alert.active() ? "" : " (over)");
  }

  /**
   * The alert that one is shown under. A change of another label's response gets a row of its own
   * if it would be less urgent there: under a lower priority, or unseen under an acknowledged one.
   */
  private Optional<AlertRecord> whole(AlertRecord part) {
    return alerts.stream()
        .filter(whole -> whole.key().equals(part.partOf()))
        .filter(
            whole ->
                isOwnPart(part)
                    || (whole.active() && !(isOfResponse(part) && isMoreUrgent(part, whole))))
        .findFirst();
  }

  private static boolean isMoreUrgent(AlertRecord part, AlertRecord whole) {
    return part.rank() > whole.rank() || (whole.acknowledged() && !part.acknowledged());
  }

  /** The alert that heads one's row. The limit ends a circle of alerts that name each other. */
  private AlertRecord head(AlertRecord alert) {
    return Stream.iterate(alert, one -> whole(one).orElse(one)).skip(4).findFirst().orElseThrow();
  }

  /** The alerts that head a row, the worst first. */
  Stream<AlertRecord> heads() {
    return alerts.stream().filter(one -> !one.forResearch() && head(one).equals(one));
  }

  /** Those whose cause is there, the worst first, without the parts of a label's own alert. */
  Stream<AlertRecord> active() {
    return alerts.stream().filter(one -> one.active() && !one.forResearch() && !isOwnPart(one));
  }

  /**
   * The priority that sounds, or null for none. An alert sounds until it is acknowledged. Of parts,
   * only a change of a response that has a row of its own does.
   */
  @Nullable String sound() {
    return heads()
        .filter(one -> !one.isSilent())
        .filter(one -> !one.acknowledged() && (one.partOf().isEmpty() || isOfResponse(one)))
        .max(Comparator.comparing(AlertRecord::rank))
        .map(AlertRecord::priority)
        .orElse(null);
  }

  /** Alerts of one kind, side, label and state share a row, in which their parts follow them. */
  void writeRows(ArrayNode rows) {
    Map<List<?>, ArrayNode> byHead = new LinkedHashMap<>();
    Stream<AlertRecord> parts =
        alerts.stream().filter(one -> !one.forResearch() && !head(one).equals(one));
    for (AlertRecord one : Stream.concat(heads(), parts).toList()) {
      AlertRecord head = head(one);
      List<?> key =
          List.of(head.kind(), head.side(), head.label(), head.state(), head.acknowledged());
      ArrayNode row = byHead.computeIfAbsent(key, absent -> rows.addArray());
      row.add(drawn(one, heading(one), !head.equals(one)));
    }
  }

  /** Each active alert, for the card of its atom or label. */
  void writeBadges(ArrayNode badges) {
    alerts.stream()
        .filter(AlertRecord::active)
        .forEach(one -> badges.add(drawn(one, title(one), isOwnPart(one))));
  }

  /** Writes a log of alerts with the newest first, and each part after the raising of its whole. */
  static void writeLog(Collection<AlertRecord> log, ArrayNode rows) {
    ToDoubleFunction<AlertRecord> place =
        one ->
            log.stream()
                .filter(whole -> whole.active() && whole.key().equals(one.partOf()))
                .mapToDouble(AlertRecord::time)
                .filter(raised -> raised <= one.time())
                .max()
                .orElse(one.time());
    List<AlertRecord> sorted = new ArrayList<>(log);
    sorted.sort(Comparator.comparingDouble(place).thenComparing(one -> one.partOf().isEmpty()));
    for (AlertRecord one : sorted) {
      ObjectNode row = drawn(one, title(one), !one.partOf().isEmpty());
      rows.insert(0, row.put("research", one.forResearch()));
    }
  }

  private static ObjectNode drawn(AlertRecord alert, String title, boolean asPart) {
    return Binding.write(alert).put("title", title).put("part", asPart);
  }
}
