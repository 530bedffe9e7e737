package io.neurodrip.core.events;

import io.neurodrip.core.dictionary.AtomProfile;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.apiguardian.api.API;

/** Decides which of the peaks that several templates have at one occurrence stands for it. */
@API(status = API.Status.INTERNAL)
public final class Rivalry {
  /** No template fits exactly, so this share of a transient's size may show in another. */
  private static final double MISFIT = 0.8;

  /** Transients further apart than this are not one occurrence that fits badly. */
  private static final double SAME_SECONDS = 0.25;

  /** A burst is longer than its template, and so shows in another this much more. */
  private static final double BURST_ALLOWANCE = 1.2;

  /** A transient that is only background competes with this share of its size. */
  private static final double BACKGROUND_SHARE = 0.7;

  /** A burst's size is a mean over time, so it competes with this many times that. */
  private static final double BURST_SHARE = 1.7;

  private Rivalry() {}

  /** How strongly a peak of a template claims its place. */
  public static double claim(Template template, Peak peak) {
    AtomProfile profile = template.profile();
    return peak.size()
        * (profile.isRhythm() ? BURST_SHARE : profile.isBackground() ? BACKGROUND_SHARE : 1);
  }

  /** Whether a peak of one template no longer stands out once a peak of a rival is taken away. */
  public static boolean explains(
      Template rival, Peak taken, Template own, Peak peak, double sfreq) {
    long gap = Math.max(0, Math.max(peak.from() - taken.to(), taken.from() - peak.to()));
    if (gap >= (own.waveform().length + rival.waveform().length) / 2) {
      return false;
    }
    int shift = (int) (taken.at() > peak.at() ? gap : -gap);
    double echo = taken.size() * own.sizeIn(rival, shift);
    if (own.profile().isRhythm() || rival.profile().isRhythm()) {
      return peak.size() - BURST_ALLOWANCE * echo < peak.threshold();
    }
    // With few channels, what a transient's pattern misses is seen by any filter.
    double leak =
        Math.max(
            Math.abs(Lines.dot(own.profile().filter(), rival.pattern())),
            Math.sqrt(2.0 / own.pattern().length));
    double misfit =
        (double) gap <= SAME_SECONDS * sfreq ? MISFIT * Math.min(1, leak) * taken.size() : 0;
    return peak.size() - Math.max(0, echo) < Math.max(peak.threshold(), misfit);
  }

  /** Those of some peaks that no larger winner explains, the largest first. */
  public static List<Peak> winners(Collection<Peak> peaks, List<Template> templates, double sfreq) {
    List<Peak> ranked = new ArrayList<>(peaks);
    ranked.sort(Comparator.comparingDouble(peak -> -claim(templates.get(peak.atom()), peak)));
    List<Peak> winners = new ArrayList<>();
    for (Peak peak : ranked) {
      Template own = templates.get(peak.atom());
      if (winners.stream()
          .noneMatch(taken -> explains(templates.get(taken.atom()), taken, own, peak, sfreq))) {
        winners.add(peak);
      }
    }
    return winners;
  }
}
