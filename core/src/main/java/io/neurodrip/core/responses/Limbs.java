package io.neurodrip.core.responses;

import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Observation;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.state.StateTransfer;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/**
 * Tells a fall of all limbs' responses at once, which the anaesthetic or the blood pressure can
 * cause, from a loss of some. It raises one alert, of which each limb's own is a part.
 */
final class Limbs {
  private static final Subject ALL = new Subject(AlertKind.RESPONSE_LOST, -1, "", "all-limbs");

  /** Losses that are further apart are not at once, and neither are recoveries. */
  private static final double TOGETHER_SECONDS = 120;

  private final Labels labels;

  /** When the first limb came back; infinite while none has. */
  private double backAt = Double.POSITIVE_INFINITY;

  Limbs(Labels labels) {
    this.labels = labels;
  }

  /** The limbs beside one whose stimuli are coming, or none if that one is no limb. */
  private List<LabelWatch> beside(LabelWatch one, double since) {
    return labels.watches.values().stream()
        .filter(other -> one.isLimb() && !other.equals(one) && other.isLimb())
        .filter(other -> !other.verdicts.hasFailed() && other.train.last > since)
        .toList();
  }

  /** For each of some limbs, the most evidence that any of its sites has fallen since a time. */
  private static DoubleSummaryStatistics evidence(List<LabelWatch> limbs, double since) {
    return limbs.stream()
        .mapToDouble(
            limb ->
                limb.verdicts.wasLostBefore(since - TOGETHER_SECONDS)
                    ? Double.NEGATIVE_INFINITY
                    : limb.verdicts
                        .patient()
                        .mapToDouble(site -> site.evidenceOfFall(since))
                        .max()
                        .orElse(0))
        .summaryStatistics();
  }

  /**
   * A leg's waves are too faint for each limb to be sure by itself, so none must speak against it.
   */
  private static boolean showsFall(DoubleSummaryStatistics evidence) {
    return evidence.getAverage() > LabelVerdicts.TELLING
        && evidence.getMin() > -LabelVerdicts.TELLING / 2;
  }

  /** Whether the other limbs lean towards a fall since a time, and do not show it yet. */
  boolean mayAllBeFalling(LabelWatch one, double since) {
    DoubleSummaryStatistics evidence = evidence(beside(one, since), since);
    return !showsFall(evidence)
        && evidence.getAverage() > 0
        && evidence.getMin() > -2 * LabelVerdicts.TELLING;
  }

  /** Takes the loss that one limb's site has found, before that is raised. */
  void consider(LabelWatch one, SiteWatch site, double now) {
    double since = site.finding.began();
    List<LabelWatch> others = beside(one, since);
    if (labels.board.isActive(ALL) || !showsFall(evidence(others, since))) {
      return;
    }
    List<String> names =
        Stream.concat(Stream.of(one), others.stream()).map(limb -> limb.name).sorted().toList();
    labels.board.report(
        Observation.ALL_LIMBS_FALLEN.of(ALL, now, String.join(", ", names)).at(site.place()));
    for (LabelWatch limb : others) {
      if (!limb.verdicts.isLost()) {
        SiteWatch fallen =
            limb.verdicts
                .patient()
                .max(Comparator.comparingDouble(own -> own.evidenceOfFall(since)))
                .orElseThrow();
        fallen.concede(since, now);
        fallen.finding.isNews = false;
        limb.verdicts.raiseLoss(fallen, now);
      }
    }
  }

  /**
   * Clears its alert once all limbs are back. One that stays lost long after another then sounds.
   */
  void review(double now) {
    if (!labels.board.isActive(ALL)) {
      backAt = Double.POSITIVE_INFINITY;
      return;
    }
    List<LabelWatch> limbs = labels.watches.values().stream().filter(LabelWatch::isLimb).toList();
    List<LabelWatch> lost = limbs.stream().filter(limb -> limb.verdicts.isLost()).toList();
    backAt = lost.size() < limbs.size() ? Math.min(backAt, now) : Double.POSITIVE_INFINITY;
    // A faint limb is slow to find that it is back, so it must show that it is not.
    boolean lags =
        now > backAt + TOGETHER_SECONDS
            && lost.stream()
                .flatMap(limb -> limb.verdicts.patient())
                .anyMatch(site -> site.evidenceOfFall(backAt) > 2 * LabelVerdicts.TELLING);
    if (lost.isEmpty() || lags) {
      labels.board.report(Observation.LIMBS_BACK.of(ALL, now, lags ? "some" : "all"));
    }
  }

  void transfer(StateTransfer state) {
    backAt = state.real(backAt);
  }
}
