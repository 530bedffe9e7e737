package io.neurodrip.core.alerts;

import io.neurodrip.core.state.StateTransfer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Reads what follows a board's standing alerts in the state formats 1 to 4. */
final class ReleasedBoard {
  private ReleasedBoard() {}

  static void restore(
      StateTransfer state,
      List<Alert> standing,
      Map<String, Condition> open,
      AlertHistory history) {
    standing.forEach(history::add);
    standing.stream()
        .filter(Alert::active)
        .forEach(alert -> open(open, alert, Condition.Mode.PLAIN));
    if (state.version() < 3) {
      return;
    }
    // How each label stood, as it was queued and as it was last taken.
    Runnable story =
        () -> {
          double time = state.real(0);
          String label = state.text("");
          var unusedAlert = state.text("");
          boolean inDoubt = state.flag(false);
          Sight watched = inDoubt ? Sight.IN_DOUBT : Sight.CLEAR;
          history.see(label, time, state.flag(false) ? watched : Sight.NONE);
        };
    repeat(state.integer(0), story);
    repeat(state.texts(List.of()).size(), story);
    // The alerts that waited for their label: for a minute at most, and for good.
    for (Condition.Mode mode : List.of(Condition.Mode.PLAIN, Condition.Mode.OVERRULED)) {
      repeat(state.integer(0), () -> open(open, Alert.BLANK.transfer(state), mode));
    }
    state.texts(List.of()).stream()
        .filter(open::containsKey)
        .map(open::get)
        .filter(locked -> !locked.alert.partOf().isEmpty())
        .forEach(locked -> locked.mode = Condition.Mode.OVERRULED);
    // When each label last had an alert, and what explained the rates; the history now tells both.
    state.entries(new TreeMap<>(), () -> 0.0, state::real);
    repeat(
        state.integer(0) + 1,
        () -> {
          var unusedKey = state.text("");
          var unusedTime = state.real(0);
        });
    if (state.flag(false)) {
      open.values().stream()
          .filter(first -> AlertPolicy.waitsForItsParts(first.alert.subject()))
          .filter(first -> first.alert.partOf().isEmpty())
          .forEach(first -> first.mode = Condition.Mode.OVER);
    }
  }

  private static void open(Map<String, Condition> open, Alert alert, Condition.Mode mode) {
    Condition condition = new Condition(alert, mode);
    condition.since = 0;
    condition.overlapping = List.of(alert.partOf().replaceFirst("[^/]*/", ""));
    open.put(alert.subject().key(), condition);
  }

  private static void repeat(int count, Runnable read) {
    IntStream.range(0, count).forEach(i -> read.run());
  }
}
