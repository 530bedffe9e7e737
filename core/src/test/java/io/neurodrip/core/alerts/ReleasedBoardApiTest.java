package io.neurodrip.core.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A program that tells a board how a label stands, as released programs do. */
@SuppressWarnings("deprecation")
class ReleasedBoardApiTest {
  private static final Subject ATOM = new Subject(AlertKind.RESPONSE_LOST, 3, "tone", "");
  private static final String WHOLE = "response-lost/tone";

  private final List<Alert> posted = new ArrayList<>();
  private final AlertBoard board =
      new AlertBoard(AlertRules.DEFAULTS, (change, alert) -> posted.add(alert));

  private void raiseInDoubt() {
    board.follow(9, "tone", "", true, true);
    board.advance(10);
    board.raise(ATOM, 10, "gone");
    assertThat(posted).isEmpty();
  }

  @Test
  void anAtomsAlertWaitsForItsLabelsAndIsAcknowledgedWithIt() {
    raiseInDoubt();
    board.follow(14, "tone", WHOLE, false, true);
    board.advance(20);
    assertThat(posted).extracting(Alert::time, Alert::partOf).containsExactly(tuple(14.0, WHOLE));
    board.acknowledge(WHOLE, 21);
    assertThat(board.standing()).singleElement().matches(Alert::acknowledged);
  }

  @Test
  void itStandsAloneOnceTheDoubtHasPassed() {
    raiseInDoubt();
    board.follow(12, "tone", "", false, true);
    board.advance(20);
    assertThat(posted).extracting(Alert::time, Alert::partOf).containsExactly(tuple(12.0, ""));
  }

  @Test
  void aLockedResponsesAlertNeedsItsLabelsOnceThatHasABaseline() {
    board.report(
        Observation.AS_TOLD
            .of(new Subject(AlertKind.RESPONSE_LOST, 1, "tone", ""), 5, "gone")
            .locked(true));
    board.follow(9, "tone", "", false, true);
    board.advance(10);
    board.report(Observation.AS_TOLD.of(ATOM, 10, "gone").locked(true));
    board.follow(900, "tone", WHOLE, false, true);
    board.advance(1000);
    assertThat(posted)
        .extracting(Alert::time, Alert::partOf)
        .containsExactly(tuple(5.0, ""), tuple(900.0, WHOLE));
  }

  @Test
  void aPartThatLongOutlastsItsWholeSoundsAlone() {
    board.follow(9, "tone", WHOLE, false, true);
    board.advance(10);
    board.raise(ATOM, 10, "gone");
    board.follow(20, "tone", "", false, true);
    board.follow(200, "tone", "", false, true);
    board.advance(500);
    assertThat(posted)
        .extracting(Alert::time, Alert::partOf)
        .containsExactly(tuple(10.0, WHOLE), tuple(20.0, WHOLE), tuple(200.0, ""));
  }

  @Test
  void itWaitsForAMinuteAtMost() {
    raiseInDoubt();
    board.advance(500);
    assertThat(posted).extracting(Alert::time, Alert::partOf).containsExactly(tuple(70.0, ""));
  }

  @Test
  void oneThatClearsWhileItWaitsIsNeverHeardOf() {
    raiseInDoubt();
    board.clear(ATOM, 11, "back");
    board.finish(500);
    assertThat(posted).isEmpty();
  }
}
