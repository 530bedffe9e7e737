package io.neurodrip.core.responses;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Observation;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.state.StateTransfer;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Makes one alert of what a label's sites have found, and says where the change is.
 *
 * <ul>
 *   <li>A response that is gone at a control site is a failed stimulus, and so is what goes with
 *       it.
 *   <li>A site that finds a change which has been told of adds no alert. One that was fine for long
 *       after that, or had only fallen and is now gone, sounds again.
 *   <li>News waits a little while something else may yet explain it: the control site, a shift of
 *       the whole response, or a fall of all limbs.
 * </ul>
 */
final class LabelVerdicts {
  static final Set<AlertKind> KINDS =
      Set.of(
          AlertKind.RESPONSE_LOST,
          AlertKind.LATENCY_SHIFT,
          AlertKind.NOT_WATCHED,
          AlertKind.STIMULUS_FAILED);

  /** The log-likelihood ratio from which a site is said to have fallen, or to answer still. */
  static final double TELLING = 2.5;

  /** A response under this size is gone, and one that had fallen sounds again under the second. */
  private static final double GONE_UNDER = 0.25;

  private static final double VANISHED_UNDER = 0.2;
  private static final double MAX_WAIT_SECONDS = 20;

  private final LabelWatch label;
  private final Labels labels;
  private final AlertBoard board;
  private final Subject lost;
  private final Subject shifted;
  private final Subject failed;

  /** When its loss last sounded, and whether the response had then only fallen. */
  private double toldAt;

  private boolean hadFallen;

  /** When the response went at a control site; infinite while it is there. */
  private double failedAt = Double.POSITIVE_INFINITY;

  LabelVerdicts(LabelWatch label, Labels labels) {
    this.label = label;
    this.labels = labels;
    board = labels.board;
    lost = new Subject(AlertKind.RESPONSE_LOST, -1, label.name, "");
    shifted = new Subject(AlertKind.LATENCY_SHIFT, -1, label.name, "");
    failed = new Subject(AlertKind.STIMULUS_FAILED, -1, label.name, "");
  }

  /** The key of the label's active alert of a change, or empty. */
  String alert() {
    return Stream.of(lost, shifted, failed)
        .filter(board::isActive)
        .map(Subject::key)
        .findFirst()
        .orElse("");
  }

  boolean hasFailed() {
    return Double.isFinite(failedAt);
  }

  /** The sites that tell of the patient. */
  Stream<SiteWatch> patient() {
    return label.sites.stream().filter(site -> site.isWatched() && !site.isControl());
  }

  private Stream<SiteWatch> told(ChangeTest.Kind kind) {
    return (kind == ChangeTest.Kind.LOST ? patient() : label.sites.stream())
        .filter(
            site ->
                site.kind() == kind
                    && !(site.finding.isNews
                        && !board.isActive(kind == ChangeTest.Kind.LOST ? lost : shifted)));
  }

  /** The site that its alert is about: the clearest of those that have changed. */
  Optional<SiteWatch> changed() {
    Comparator<SiteWatch> byClarity = Comparator.comparingDouble(site -> site.standing.clarity());
    return told(ChangeTest.Kind.LOST)
        .max(byClarity)
        .or(this::lostControl)
        .or(() -> told(ChangeTest.Kind.SHIFTED).max(byClarity));
  }

  /** Whether its loss has stood since before a time. */
  boolean wasLostBefore(double time) {
    return board.isActive(lost) && toldAt < time;
  }

  boolean isLost() {
    return told(ChangeTest.Kind.LOST).findAny().isPresent();
  }

  /** Deals with the news of its sites, after a trial. */
  void decide(double now) {
    followControls(now);
    followRecovery(now);
    for (SiteWatch site : label.sites) {
      if (site.finding.isNews && !waits(site, now)) {
        tell(site, now);
      }
    }
    labels.limbs.review(now);
  }

  /** Once one site has proved that it is back, a fainter one needs less evidence of the same. */
  private void followRecovery(double now) {
    patient()
        .filter(
            site ->
                site.kind() == ChangeTest.Kind.USUAL
                    && site.finding.time > toldAt
                    && !site.region.name().isEmpty())
        .mapToDouble(site -> site.finding.began())
        .max()
        .ifPresent(
            since ->
                told(ChangeTest.Kind.LOST)
                    .filter(site -> site.evidenceOfFall(since) < -2 * TELLING)
                    .toList()
                    .forEach(site -> site.recover(since, now)));
  }

  private Optional<SiteWatch> lostControl() {
    return label.sites.stream()
        .filter(site -> site.isControl() && site.kind() == ChangeTest.Kind.LOST)
        .findFirst();
  }

  /** Whether a failed stimulus accounts for whatever a site shows now. */
  boolean excuses(SiteWatch site) {
    return hasFailed()
        && !site.isControl()
        && (site.finding.isNews || site.kind() == ChangeTest.Kind.USUAL);
  }

  private void followControls(double now) {
    Optional<SiteWatch> gone = lostControl();
    if (gone.isPresent()) {
      SiteWatch control = gone.get();
      control.finding.isNews = false;
      failedAt = Math.min(failedAt, now);
      board.report(
          Observation.STIMULUS_FAILED
              .of(
                  failed,
                  now,
                  label.name,
                  control.place(),
                  100 * control.finding.change.size(),
                  control.finding.change.trials())
              .at(control.place()));
    } else if (hasFailed()) {
      failedAt = Double.POSITIVE_INFINITY;
      board.report(Observation.STIMULUS_BACK.of(failed, now, label.name));
      // Fainter sites would take long to find by themselves that they are back too.
      patient()
          .filter(site -> site.finding.isNews || site.kind() == ChangeTest.Kind.USUAL)
          .forEach(SiteWatch::dismiss);
    }
  }

  /** Whether a site was as usual after a time for at least as long as its change took to show. */
  private static boolean changedAfter(SiteWatch site, double time) {
    double began = site.finding.began();
    return began - time > Math.max(MAX_WAIT_SECONDS, site.finding.time - began);
  }

  private boolean waits(SiteWatch site, double now) {
    if (site.finding.change.kind() == ChangeTest.Kind.USUAL) {
      return false;
    }
    if (hasFailed() && !changedAfter(site, failedAt)) {
      return true;
    }
    double began = site.finding.began();
    if (site.region.isSlice() && label.suspectsShift()) {
      return now < site.finding.time + Math.max(MAX_WAIT_SECONDS, 2 * (site.finding.time - began));
    }
    return site.finding.change.kind() == ChangeTest.Kind.LOST
        && !board.isActive(lost)
        && now < site.finding.time + Math.max(MAX_WAIT_SECONDS, (site.finding.time - began) / 2)
        && (label.sites.stream()
                .anyMatch(
                    other -> other.isControl() && other.evidenceOfFall(began) > 0 && !hasFailed())
            || labels.limbs.mayAllBeFalling(label, began));
  }

  private void tell(SiteWatch site, double now) {
    site.finding.isNews = false;
    ChangeTest.Change change = site.finding.change;
    if (change.kind() == ChangeTest.Kind.LOST) {
      boolean isWorse =
          changedAfter(site, toldAt)
              && (!site.finding.hadFallen || (hadFallen && change.size() < VANISHED_UNDER));
      if (!board.isActive(lost)) {
        labels.limbs.consider(label, site, now);
      }
      if (!board.isActive(lost) || isWorse) {
        raiseLoss(site, now);
      }
      return;
    }
    if (label.isLedBy(site)) {
      // The slices were measured where the response no longer lies.
      patient()
          .filter(
              other ->
                  other.region.isSlice()
                      && (other.finding.isNews || other.kind() == ChangeTest.Kind.USUAL))
          .forEach(SiteWatch::dismiss);
    }
    if (isLost()) {
      return;
    }
    Optional<SiteWatch> moved =
        change.kind() == ChangeTest.Kind.SHIFTED
            ? Optional.of(site)
            : told(ChangeTest.Kind.SHIFTED).findFirst();
    if (moved.isEmpty()) {
      String back = Observation.RESPONSE_BACK.say(label.name, 100 * change.size(), change.trials());
      List.of(lost, shifted).forEach(old -> board.clear(old, now, back));
    } else if (!board.isActive(shifted)) {
      raiseShift(moved.get(), now);
    }
  }

  /**
   * Raises the loss that a site has found, with all sites that look fallen and those that do not.
   */
  void raiseLoss(SiteWatch site, double now) {
    ChangeTest.Change change = site.finding.change;
    double began = site.finding.began();
    List<SiteWatch> named =
        label.sites.stream()
            .filter(one -> one.isWatched() && !one.region.name().isEmpty())
            .toList();
    List<SiteWatch> fallen =
        named.stream()
            .filter(
                one ->
                    !one.isControl()
                        && (one.kind() == ChangeTest.Kind.LOST
                            || one.evidenceOfFall(began) > TELLING))
            .toList();
    List<SiteWatch> answering =
        named.stream()
            .filter(
                one -> one.kind() != ChangeTest.Kind.LOST && one.evidenceOfFall(began) < -TELLING)
            .toList();
    boolean isWhole =
        site.site == null
            && answering.isEmpty()
            && (site.region.name().isEmpty() || fallen.size() == named.size());
    String place =
        isWhole ? label.sites.get(0).place() : fallen.isEmpty() ? site.place() : places(fallen);
    String where = isWhole || fallen.isEmpty() ? "" : " at " + place;
    String rest = answering.isEmpty() ? "" : "; it is still there at " + places(answering);
    toldAt = now;
    hadFallen = change.size() >= GONE_UNDER;
    Observation seen = hadFallen ? Observation.RESPONSE_FALLEN : Observation.RESPONSE_GONE;
    raise(
        seen,
        lost,
        site,
        place,
        now,
        label.name,
        where,
        100 * change.size(),
        change.trials(),
        rest);
  }

  private static String places(List<SiteWatch> sites) {
    return sites.stream().map(SiteWatch::place).collect(Collectors.joining(" and "));
  }

  private void raiseShift(SiteWatch site, double now) {
    double usual = site.baseline.leader().latency();
    double delay = site.finding.change.delay();
    // Tenths of a millisecond matter to a fast response.
    DoubleFunction<String> millis =
        seconds -> AlertBoard.say(usual < 0.1 ? "%.1f" : "%.0f", 1000 * seconds);
    raise(
        Observation.RESPONSE_SHIFTED,
        shifted,
        site,
        site.place(),
        now,
        label.name,
        (delay > 0 ? "later" : "earlier")
            + (site.region.name().isEmpty() ? "" : " at " + site.place()),
        millis.apply(usual),
        millis.apply(usual + delay),
        site.finding.change.trials());
  }

  private void raise(
      Observation seen,
      Subject subject,
      SiteWatch site,
      String place,
      double now,
      Object... values) {
    List.of(lost, shifted).forEach(old -> board.clear(old, now, seen.say(values)));
    // The first trials of a run may be chance, so the change has surely begun only by its middle.
    double since = (site.finding.began() + site.finding.time) / 2;
    board.report(
        seen.of(subject, now, values).since(since, site.baseline.leader().overlapping()).at(place));
  }

  void transfer(StateTransfer state) {
    toldAt = state.real(toldAt);
    hadFallen = state.flag(hadFallen);
    failedAt = state.real(failedAt);
  }
}
