package io.neurodrip.core.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlertPolicyTest {
  private static final Subject LOST = new Subject(AlertKind.RESPONSE_LOST, -1, "a", "");
  private static final Subject ATOM = new Subject(AlertKind.RESPONSE_LOST, 3, "a", "");
  private static final Subject OTHER = new Subject(AlertKind.RESPONSE_LOST, -1, "b", "");

  private final List<String> told = new ArrayList<>();
  private final AlertBoard board =
      new AlertBoard(
          AlertRules.DEFAULTS,
          (change, alert) ->
              told.add((change + " " + alert.subject().key() + " " + alert.partOf()).strip()));

  private void overlappingLoss(double time, double since) {
    board.report(Observation.AS_TOLD.of(OTHER, time, "gone").since(since, List.of("a")));
  }

  @ParameterizedTest
  @CsvSource({
    "RESPONSE_LOST, 5, false, RAISED response-lost/b response-lost/a",
    "RESPONSE_LOST, 11, false, RAISED response-lost/b",
    "RESPONSE_LOST, 5, true, RAISED response-lost/b",
    "LATENCY_SHIFT, 5, false, RAISED response-lost/b"
  })
  void newsIsAPartOnlyOfAnAlertAsUrgentThatFollowedItAndIsStillHeard(
      AlertKind kind, double since, boolean acknowledged, String posted) {
    board.raise(new Subject(kind, -1, "a", ""), 10, "changed");
    board.acknowledge(acknowledged ? "" : "none", 11);
    overlappingLoss(12, since);
    assertThat(told).endsWith(posted);
  }

  @Test
  void newsSoundsSoonAfterItsWholeHasCleared() {
    board.raise(LOST, 10, "gone");
    overlappingLoss(12, 5);
    board.acknowledge(LOST.key(), 13);
    board.clear(LOST, 20, "back");
    told.clear();
    board.review(OTHER::equals, 21);
    board.review(OTHER::equals, 34);
    assertThat(told).containsExactly("CLEARED response-lost/b response-lost/a");
    board.review(OTHER::equals, 36);
    assertThat(told).endsWith("RAISED response-lost/b");
  }

  @Test
  void anEchoOfAnAcknowledgedAlertIsHeldBackUntilItHasLongOutlastedIt() {
    board.raise(LOST, 10, "gone");
    board.acknowledge("", 11);
    board.raise(ATOM, 15, "gone");
    board.clear(LOST, 20, "back");
    board.review(ATOM::equals, 199);
    assertThat(told).noneMatch(line -> line.contains(ATOM.key()));
    board.review(ATOM::equals, 201);
    assertThat(told).endsWith("RAISED " + ATOM.key());
  }

  @Test
  void aVerdictThatTrailsIsWeighedAgainstWhatStoodAtItsOwnTime() {
    board.raise(LOST, 100, "gone");
    board.clear(LOST, 130, "back");
    board.raise(ATOM, 110, "gone");
    board.raise(new Subject(AlertKind.RESPONSE_LOST, 4, "a", ""), 90, "gone");
    assertThat(told)
        .endsWith("RAISED response-lost/3/a response-lost/a", "RAISED response-lost/4/a");
  }

  @Test
  void aLockedAtomSpeaksWhileItsLabelIsBlindUnlessThatHasOverruledIt() {
    board.report("a", 0, Sight.CLEAR);
    board.report(Observation.AS_TOLD.of(ATOM, 10, "gone").locked(true));
    board.review(ATOM::equals, 50);
    board.report("a", 60, Sight.NONE);
    board.review(ATOM::equals, 70);
    board.report(
        Observation.AS_TOLD
            .of(new Subject(AlertKind.RESPONSE_LOST, 4, "a", ""), 70, "gone")
            .locked(true));
    assertThat(told).containsExactly("RAISED response-lost/4/a");
  }

  private static String words(List<Sort> sorts) {
    return sorts.stream().map(sort -> sort.words).collect(Collectors.joining(", "));
  }

  @Test
  void theManualHasThePolicysOwnTable() throws IOException {
    String table =
        AlertPolicy.RULES.stream()
            .map(
                rule ->
                    AlertBoard.say(
                        "| %s | %s | %s | %s | %d s |\n",
                        words(rule.parts()),
                        words(rule.wholes()),
                        rule.tie().words,
                        rule.tie().isNews() ? "news" : "echo",
                        rule.graceSeconds()))
            .collect(Collectors.joining("", "|---|---|---|---|---|\n", "\n"));
    assertThat(Files.readString(Path.of("../docs/alerts.md")))
        .as("docs/alerts.md must hold%n%s", table)
        .contains(table);
  }
}
