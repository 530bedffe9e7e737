package io.neurodrip.connectors.tables;

import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.recording.MarkedSpans;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.statistics.Sorted;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * A recording's markers, sorted into what they mean.
 *
 * @param stimuli in order of onset
 * @param bad the spans that are marked as bad
 * @param joins the times at which segments meet
 */
@API(status = API.Status.INTERNAL)
public record Events(List<Stimulus> stimuli, List<Mask> bad, List<Double> joins) {
  public static final Events NONE = new Events(List.of(), List.of(), List.of());

  /** The labels with which EEGLAB, MNE and BrainVision mark a join between segments. */
  private static final Pattern JOIN =
      Pattern.compile("(?i)((bad|edge)[ _])?boundary|New Segment/?");

  /** MNE writes the channel of an EDF annotation after this. */
  private static final String CHANNEL = "@@";

  /**
   * Sorts markers into stimuli, bad spans and joins; {@code durations} holds the lengths of those
   * that last.
   */
  public static Events of(List<Stimulus> markers, Map<Stimulus, Double> durations) {
    List<Stimulus> stimuli = new ArrayList<>();
    Set<Stimulus> ofChannels = new HashSet<>();
    Set<Mask> bad = new LinkedHashSet<>();
    List<Double> joins = new ArrayList<>();
    for (Stimulus marker : markers) {
      Stimulus bare = marker.labelled(Limits.shortened(marker.label().split(CHANNEL, -1)[0]));
      double duration = Math.min(durations.getOrDefault(marker, 0.0), Limits.MAX_GAP_SECONDS);
      if (!Double.isFinite(bare.onset()) || bare.label().isBlank()) {
        continue;
      }
      if (JOIN.matcher(bare.label()).matches()) {
        joins.add(bare.onset());
      } else if (MarkedSpans.isOne(bare.label(), duration)) {
        bad.add(MarkedSpans.mask(bare.onset(), duration));
      } else if (!marker.label().contains(CHANNEL) || ofChannels.add(bare)) {
        stimuli.add(bare);
      }
    }
    stimuli.sort(Comparator.comparingDouble(Stimulus::onset));
    return new Events(stimuli, List.copyOf(bad), joins);
  }

  /**
   * The time that is not observed, in order. A join's mask reaches as far as the usual support of a
   * stimulus before it, since what follows the join cannot be its response; but not past the next.
   */
  public List<Mask> masks() {
    double[] onsets = stimuli.stream().mapToDouble(Stimulus::onset).toArray();
    List<Mask> masks = new ArrayList<>(bad);
    for (double join : joins) {
      int before = Sorted.countUpTo(onsets, Math.nextDown(join));
      double next = before < onsets.length ? onsets[before] : Double.POSITIVE_INFINITY;
      double end = before == 0 ? join : Math.min(onsets[before - 1] + Support.DEFAULT.to(), next);
      if (join > 0) {
        masks.add(MarkedSpans.mask(join, end - join));
      }
    }
    return masks.stream()
        .filter(mask -> mask.duration() > 0)
        .distinct()
        .sorted(Comparator.comparingDouble(Mask::onset))
        .toList();
  }
}
