package io.neurodrip.core.alerts;

import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.statistics.Ranks;
import java.util.List;

/** Tells of each atom that a dictionary gains by itself, for some minutes. */
final class NewWaveforms {
  private static final double SHOWN_SECONDS = 300;

  private NewWaveforms() {}

  /**
   * Reports the last atom of an era, unless a user has asked for it, and so named it. What a muscle
   * does is no news.
   */
  static void announce(Era era, double now, AlertBoard board) {
    int atom = era.legend().names().size() - 1;
    String name = era.legend().name(atom);
    if (name.endsWith("?") && !name.equals(Legend.MUSCLE)) {
      double[] shares = era.shares()[atom];
      String channel = era.channels().get(Ranks.largest(0, shares.length, c -> shares[c]));
      board.report(
          Observation.NEW_WAVEFORM
              .of(subject(atom), now, channel, atom, name)
              .on(List.of(channel)));
    }
  }

  /** Ends the alerts of the atoms that are no longer new. */
  static void review(Legend legend, double now, AlertBoard board) {
    for (int atom = legend.names().size() - legend.gained().size();
        atom < legend.names().size();
        atom++) {
      if (now > legend.since(atom) + SHOWN_SECONDS) {
        board.report(Observation.KNOWN_WAVEFORM.of(subject(atom), now, atom));
      }
    }
  }

  private static Subject subject(int atom) {
    return new Subject(AlertKind.NEW_WAVEFORM, atom, "", "");
  }
}
