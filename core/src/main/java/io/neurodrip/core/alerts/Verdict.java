package io.neurodrip.core.alerts;

import java.util.List;
import org.apiguardian.api.API;

/**
 * What a detector has concluded of a subject at a time: it is as usual, it has changed, or it
 * cannot be seen. A detector makes one from an {@link Observation}, and reports it to the {@link
 * AlertBoard}. Whether it sounds is not the detector's concern.
 */
@API(status = API.Status.INTERNAL)
public final class Verdict {
  /** What a verdict can be. */
  enum State {
    USUAL,
    CHANGED,
    BLIND
  }

  final Observation observation;
  final Subject subject;
  final double time;
  final Object[] values;
  List<String> channels = List.of();
  List<String> overlapping = List.of();
  String site = "";
  double since;
  boolean isLocked;

  Verdict(Observation observation, Subject subject, double time, Object[] values) {
    this.observation = observation;
    this.subject = subject;
    this.time = time;
    this.values = values;
    since = time;
  }

  /** Names the channels that it is about. */
  Verdict on(List<String> names) {
    channels = names;
    return this;
  }

  /** Names where it is: a site of the protocol, or else channels. */
  public Verdict at(String place) {
    site = place;
    return this;
  }

  /** Says when the change began, and which other labels' responses lie in the same trials. */
  public Verdict since(double began, List<String> labels) {
    since = began;
    overlapping = labels;
    return this;
  }

  /** Says whether it is about an atom that follows its stimuli with almost no jitter. */
  Verdict locked(boolean inPhase) {
    isLocked = inPhase;
    return this;
  }
}
