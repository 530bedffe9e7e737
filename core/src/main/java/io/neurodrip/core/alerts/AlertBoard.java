package io.neurodrip.core.alerts;

import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.state.StateWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * A take's alerts. Detectors {@link #report} their verdicts, and the board keeps each change or
 * blindness open until its detector ends it. {@link AlertPolicy} says which of those are posted,
 * and under which other. An alert is raised once, and a high one stays until it is acknowledged.
 */
public final class AlertBoard {
  /** What has happened to an alert. */
  public enum Change {
    RAISED,
    CLEARED,
    ACKNOWLEDGED
  }

  /** {@link #advance} looks at each second of at most so many. */
  private static final int MAX_STEPS = 3600;

  /** The rules that the take began with. */
  public final AlertRules rules;

  @API(status = API.Status.INTERNAL)
  public final Switches switches;

  final AlertHistory history = new AlertHistory();
  private final BiConsumer<Change, Alert> out;

  /** By key: what the detectors hold to be so, and what has been posted. */
  private final Map<String, Condition> open = new TreeMap<>();

  private final Map<String, Alert> standing = new TreeMap<>();
  private double advanced = Double.POSITIVE_INFINITY;

  public AlertBoard(AlertRules rules, BiConsumer<Change, Alert> out) {
    this.rules = rules;
    switches = new Switches(rules);
    this.out = out;
  }

  /** Formats a message, with a decimal point in every locale. */
  @SuppressWarnings("AnnotateFormatMethod") // That would put Error Prone on the class path.
  public static String say(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  /** Takes a verdict. One that only repeats the last on its subject posts nothing new. */
  @API(status = API.Status.INTERNAL)
  public void report(Verdict verdict) {
    Subject subject = verdict.subject;
    if (verdict.observation.state == Verdict.State.USUAL) {
      if (isActive(subject)) {
        clear(subject, verdict.time, verdict.observation.say(verdict.values));
      }
    } else if (rules.isOn(subject.kind()) || switches.newestRules().isOn(subject.kind())) {
      Condition condition =
          open.computeIfAbsent(
              subject.key(), key -> new Condition(verdict, switches.rulesAt(verdict.time)));
      condition.mode =
          condition.mode == Condition.Mode.OVER ? Condition.Mode.PLAIN : condition.mode;
      place(condition, verdict.time);
    }
  }

  /** Takes, in order of time, how well a label's own response is seen. */
  @API(status = API.Status.INTERNAL)
  public void report(String label, double time, Sight sight) {
    history.see(label, time, sight);
  }

  /**
   * A detector has reached a time: its open conditions are placed again, as their wholes may be
   * over.
   */
  @API(status = API.Status.INTERNAL)
  public void review(Predicate<Subject> own, double time) {
    conditions(own).forEach(condition -> place(condition, time));
  }

  /**
   * Withdraws what has just been switched off, and raises what has been switched on and still
   * holds.
   */
  @API(status = API.Status.INTERNAL)
  public void changeSwitches(double time, Consumer<Switches> change) {
    List<Condition> all = conditions(subject -> true);
    List<Boolean> before = all.stream().map(one -> switches.silences(one.alert)).toList();
    change.accept(switches);
    IntStream.range(0, all.size())
        .filter(i -> before.get(i) != switches.silences(all.get(i).alert))
        .forEach(i -> place(all.get(i), time));
  }

  private void place(Condition condition, double time) {
    Subject subject = condition.alert.subject();
    // It stays open, so that it is raised if it still holds when it is switched on again.
    if (switches.silences(condition.alert)) {
      posted(subject.key())
          .ifPresent(
              alert ->
                  post(
                      Change.CLEARED,
                      alert.changed(time, false, true, "it has been switched off")));
      return;
    }
    if (standsAlone(subject) || condition.mode == Condition.Mode.PINNED) {
      return;
    }
    Optional<String> place = AlertPolicy.place(condition, history, time);
    Optional<Alert> posted = posted(subject.key());
    condition.alert = place.map(condition.alert::asPartOf).orElse(condition.alert);
    if (posted.isPresent() && !place.orElse("").isEmpty()) {
      standing.put(subject.key(), posted.get().asPartOf(place.get()));
    } else {
      withdraw(subject, time, "the alert that it was part of has cleared");
      place.ifPresent(whole -> post(Change.RAISED, condition.alert.raisedAt(time, whole)));
    }
  }

  /** Whether a subject has an open condition, though its alert may be held back. */
  public boolean isActive(Subject subject) {
    return !open.isEmpty() && open.containsKey(subject.key());
  }

  /** Whether a subject has an active alert that is part of no other. */
  boolean standsAlone(Subject subject) {
    return posted(subject.key()).filter(alert -> alert.partOf().isEmpty()).isPresent();
  }

  /** Whether another alert would explain a verdict, so that it would not sound. */
  boolean explains(Verdict verdict) {
    return !AlertPolicy.place(new Condition(verdict, rules), history, verdict.time)
        .equals(Optional.of(""));
  }

  List<Condition> conditions(Predicate<Subject> which) {
    return open.values().stream().filter(one -> which.test(one.alert.subject())).toList();
  }

  private Optional<Alert> posted(String key) {
    return Optional.ofNullable(standing.get(key)).filter(Alert::active);
  }

  public void raise(Subject subject, double time, String message) {
    raise(subject, time, message, List.of());
  }

  public void raise(Subject subject, double time, String message, List<String> channels) {
    report(Observation.AS_TOLD.of(subject, time, message).on(channels));
  }

  public void clear(Subject subject, double time, String message) {
    Condition condition = open.get(subject.key());
    if (condition != null
        && AlertPolicy.waitsForItsParts(subject)
        && !partsOf(subject.key()).isEmpty()) {
      condition.mode = Condition.Mode.OVER;
    } else if (condition != null) {
      open.remove(subject.key());
      withdraw(subject, time, message);
      Optional.ofNullable(open.get(condition.alert.partOf()))
          .filter(whole -> whole.mode == Condition.Mode.OVER)
          .ifPresent(
              whole -> clear(whole.alert.subject(), time, "the rates of all atoms are back"));
    }
  }

  /** Clears every alert of some kinds. */
  public void clear(Set<AlertKind> kinds, double time, String message) {
    clear(subject -> kinds.contains(subject.kind()), time, message);
  }

  /** Clears all of a detector's own alerts, for one reason. */
  @API(status = API.Status.INTERNAL)
  public void clear(Predicate<Subject> own, double time, String message) {
    conditions(own).forEach(condition -> clear(condition.alert.subject(), time, message));
  }

  private void withdraw(Subject subject, double time, String message) {
    posted(subject.key())
        .map(alert -> alert.changed(time, false, alert.acknowledged(), message))
        .ifPresent(alert -> post(Change.CLEARED, alert));
  }

  private List<Alert> partsOf(String key) {
    return standing.values().stream().filter(alert -> alert.partOf().equals(key)).toList();
  }

  /**
   * Acknowledges the alert of a key, those of a kind, or all if the key is empty; each with its
   * parts.
   */
  public void acknowledge(String key, double time) {
    for (Alert alert : standing()) {
      if (key.isEmpty()
          || key.equals(alert.subject().key())
          || key.equals(alert.partOf())
          || key.equals(alert.subject().kind().toString())) {
        acknowledge(alert, time);
      }
    }
  }

  private void acknowledge(Alert alert, double time) {
    if (!alert.acknowledged() && alert.equals(standing.get(alert.subject().key()))) {
      post(Change.ACKNOWLEDGED, alert.changed(time, alert.active(), true, alert.message()));
      partsOf(alert.subject().key()).forEach(part -> acknowledge(part, time));
    }
  }

  private void post(Change change, Alert alert) {
    boolean latches = alert.priority() == AlertKind.Priority.HIGH && alert.partOf().isEmpty();
    if (alert.active() || (latches && !alert.acknowledged())) {
      standing.put(alert.subject().key(), alert);
    } else {
      standing.remove(alert.subject().key());
    }
    if (alert.active() || change == Change.CLEARED) {
      history.add(alert);
    }
    out.accept(change, alert);
  }

  public List<Alert> standing() {
    return List.copyOf(standing.values());
  }

  /** Raises what has waited for its label's verdict, as the recording ends. */
  public void finish(double end) {
    history.endDoubts();
    review(AlertBoard::followsItsLabel, end);
  }

  private static boolean followsItsLabel(Subject subject) {
    return AlertPolicy.AFTER_THEIR_LABEL.contains(Sort.of(subject));
  }

  /**
   * For a program that raises the alerts of atoms or averages itself: their time has come this far.
   */
  public void advance(double time) {
    for (double now = Math.max(Math.floor(advanced) + 1, time - MAX_STEPS); now < time; now++) {
      review(AlertBoard::followsItsLabel, now);
    }
    review(AlertBoard::followsItsLabel, time);
    history.advance(time);
    advanced = time;
  }

  /**
   * Raises an alert as part of the one of a key, or of none if that is empty.
   *
   * @deprecated {@link #raise} finds an alert's whole by itself
   */
  @Deprecated
  public void raiseAsPartOf(String whole, Subject subject, double time, String message) {
    raise(subject, time, message, whole, subject.kind().usualPriority);
  }

  /**
   * Raises an alert with a priority other than that of its kind, unless the user has set one.
   *
   * @deprecated {@link #raise} finds an alert's whole and priority by itself
   */
  @Deprecated
  public void raise(
      Subject subject, double time, String message, String whole, AlertKind.Priority usual) {
    if (rules.isOn(subject.kind()) && !isActive(subject)) {
      AlertKind.Priority priority = rules.priority(subject.kind(), usual);
      Alert alert = Alert.of(subject, priority, time, message, List.of()).raisedAt(time, whole);
      open.put(subject.key(), new Condition(alert, Condition.Mode.PINNED));
      post(Change.RAISED, alert);
    }
  }

  /**
   * Raises an active part again as an alert of its own, if the one that it was part of is over.
   *
   * @deprecated the board does so by itself for the parts of its own making
   */
  @Deprecated
  public void raiseIfLeftAlone(Subject subject, double time) {
    posted(subject.key())
        .filter(alert -> !alert.partOf().isEmpty() && posted(alert.partOf()).isEmpty())
        .ifPresent(alert -> post(Change.RAISED, alert.raisedAt(time, "")));
  }

  /**
   * Takes, in order of time, how a label's own response stands: the key of its alert or none,
   * whether a change is suspected, and whether it has a baseline.
   *
   * @deprecated a label's own alerts are raised on the same board as those of its atoms
   */
  @Deprecated
  public void follow(
      double time, String label, String alert, boolean inDoubt, boolean hasBaseline) {
    report(label, time, !hasBaseline ? Sight.NONE : inDoubt ? Sight.IN_DOUBT : Sight.CLEAR);
    for (AlertKind kind : List.of(AlertKind.RESPONSE_LOST, AlertKind.LATENCY_SHIFT)) {
      Subject subject = new Subject(kind, -1, label, "");
      history.between(time, time).stream()
          .filter(old -> old.subject().equals(subject))
          .forEach(old -> history.add(old.changed(time, false, old.acknowledged(), "")));
      if (subject.key().equals(alert)) {
        remember(subject, time, Double.POSITIVE_INFINITY);
      }
    }
  }

  /** Takes it that an alert stood for a while on some other board. */
  void remember(Subject subject, double from, double to) {
    AlertKind.Priority priority = AlertPolicy.priority(subject, rules);
    history.add(
        new Alert(subject, priority, to, from, Double.isInfinite(to), false, "", List.of()));
  }

  /** Saves all that it holds for another board, and keeps none of it. */
  @API(status = API.Status.INTERNAL)
  public void moveTo(StateWriter state) {
    transfer(state);
    open.clear();
    standing.clear();
  }

  /** Saves or restores it. What is restored is added to what it holds. */
  public void transfer(StateTransfer state) {
    state.entries(standing, () -> Alert.BLANK, alert -> alert.transfer(state));
    if (state.version() < 5) {
      ReleasedBoard.restore(state, standing(), open, history);
    } else {
      state.entries(
          open, () -> new Condition(Alert.BLANK, Condition.Mode.PLAIN), one -> one.transfer(state));
      history.transfer(state);
    }
  }
}
