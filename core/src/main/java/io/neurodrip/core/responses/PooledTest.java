package io.neurodrip.core.responses;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.state.StateTransfer;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Tests a label's sites above the first one together. An injury of the cord takes away the waves of
 * the neck and of the cortex, and both are faint, so together they show it in half the time.
 */
final class PooledTest {
  private final Map<SiteWatch, Trial.Match> offered = new LinkedHashMap<>();

  /**
   * The CUSUM, the precision of the trials since it last stood at 0, and the onset of the first of
   * them.
   */
  private double sum;

  private double precision;
  private double since;

  /** Takes what one site has seen of the present trial. */
  void offer(SiteWatch site, Trial trial) {
    boolean sharesChannels =
        site.site != null
            && offered.keySet().stream()
                .anyMatch(
                    other ->
                        other.site != null
                            && !Collections.disjoint(
                                other.site.channels(), requireNonNull(site.site).channels()));
    if (site.isWatched()
        && !site.region.name().isEmpty()
        && !site.region.isSlice()
        && !sharesChannels
        && trial.match() != null) {
      offered.put(site, trial.match());
    }
  }

  /** Weighs the trial that all sites have offered. At a loss, those that look fallen report it. */
  void weigh(double onset, double now) {
    // With no control site, the clearest one is taken for the nerve's.
    Comparator<SiteWatch> first =
        Comparator.comparing(SiteWatch::isControl)
            .thenComparingDouble(site -> site.standing.clarity());
    offered.keySet().stream().max(first).ifPresent(offered::remove);
    offered.keySet().removeIf(SiteWatch::isControl);
    if (offered.keySet().stream().anyMatch(site -> site.kind() != ChangeTest.Kind.USUAL)) {
      sum = 0;
    } else if (offered.size() > 1) {
      add(onset, now);
    }
    offered.clear();
  }

  private void add(double onset, double now) {
    double own = 0;
    double size = 0;
    for (Map.Entry<SiteWatch, Trial.Match> one : offered.entrySet()) {
      double level = one.getKey().level();
      own += one.getValue().precision() * level * level;
      size += one.getValue().precision() * level * one.getValue().size();
    }
    if (sum == 0) {
      precision = 0;
      since = onset;
    }
    sum = Math.max(0, sum + ChangeTest.stepToLoss(size / own, own));
    precision += own;
    double ofBaselines =
        offered.keySet().stream()
            .mapToDouble(site -> site.baseline.leader().grantedPrecision())
            .sum();
    if (ChangeTest.discounted(sum, precision, ofBaselines)
        >= offered.keySet().iterator().next().evidenceNeeded(own)) {
      sum = 0;
      // What has befallen one site alone is for its own test, which can tell a delay from a loss.
      List<SiteWatch> fallen =
          offered.keySet().stream().filter(site -> site.evidenceOfFall(since) > 0).toList();
      if (fallen.size() > 1) {
        fallen.forEach(site -> site.concede(since, now));
      }
    }
  }

  void transfer(StateTransfer state) {
    sum = state.real(sum);
    precision = state.real(precision);
    since = state.real(since);
  }
}
