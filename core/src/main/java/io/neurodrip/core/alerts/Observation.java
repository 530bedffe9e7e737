package io.neurodrip.core.alerts;

import static io.neurodrip.core.alerts.Verdict.State.BLIND;
import static io.neurodrip.core.alerts.Verdict.State.CHANGED;
import static io.neurodrip.core.alerts.Verdict.State.USUAL;

import org.apiguardian.api.API;

/** Everything that a detector can observe, with the verdict that it means and its wording. */
@API(status = API.Status.INTERNAL)
public enum Observation {
  // A label's own response. Latencies come as text, since their digits depend on their size.
  RESPONSE_GONE(
      CHANGED, "response to %s is gone%s: %.0f%% of its baseline over the last %d stimuli%s"),
  RESPONSE_FALLEN(
      CHANGED, "response to %s has fallen%s: %.0f%% of its baseline over the last %d stimuli%s"),
  RESPONSE_SHIFTED(CHANGED, "response to %s is %s: %s → %s ms over the last %d stimuli"),
  RESPONSE_BACK(
      USUAL,
      "response to %s is back: %.0f%% of its baseline over the last %d stimuli, at its usual latency"),
  RESPONSE_HIDDEN(BLIND, "response to %s is not watched: %s"),
  RESPONSE_IN_SIGHT(USUAL, "response to %s is watched again"),

  ALL_LIMBS_FALLEN(
      CHANGED,
      "the responses of all limbs have fallen at once (%s); a change of the anaesthetic or of the blood pressure does the same"),
  LIMBS_BACK(USUAL, "the responses of %s limbs are back"),
  STIMULUS_FAILED(
      BLIND,
      "response to %s is lost at its control site too, %s: %.0f%% of its baseline over the last %d stimuli; check the stimulator, its electrodes and the limb"),
  STIMULUS_BACK(USUAL, "response to %s is back at its control site"),

  // A label's own rhythm.
  RHYTHM_GONE(
      CHANGED,
      "%s no longer changes the rhythm of %.0f to %.0f Hz at %s: %+.0f%% over the last %d stimuli, against %+.0f%%"),
  RHYTHM_BACK(
      USUAL,
      "%s changes the rhythm of %.0f to %.0f Hz at %s again: %+.0f%% over the last %d stimuli, against %+.0f%%"),
  RHYTHM_HIDDEN(
      BLIND,
      "the rhythm that %s changes is not watched: artifacts, faults or noise have hidden its last %d trials"),
  RHYTHM_IN_SIGHT(USUAL, "the rhythm that %s changes is watched again"),

  // A muscle's sweeps.
  MUSCLE_GONE(
      CHANGED, "response to %s is gone at %s: %.0f %s in the last sweep, against %.0f %s (%.0f%%)"),
  MUSCLE_FALLEN(
      CHANGED,
      "response to %s has fallen at %s: %.0f %s in the last sweep, against %.0f %s (%.0f%%)"),
  MUSCLE_BACK(
      USUAL, "response to %s is back at %s: %.0f %s in the last sweep, against %.0f %s (%.0f%%)"),

  // The atoms of the dictionary.
  ATOM_WEAKER(
      CHANGED, "response to %s: %.2f → %.2f events per stimulus over the last %.0f stimuli (%s)"),
  ATOM_BACK(
      USUAL, "response to %s is back: %.2f events per stimulus over the last %.0f stimuli (%s)"),
  ATOM_SHIFTED(CHANGED, "latency after %s: %.0f → %.0f ms over the last %.0f stimuli (%s)"),
  ATOM_ON_TIME(USUAL, "latency after %s is back: %.0f ms over the last %.0f stimuli (%s)"),
  RATE_CHANGED(CHANGED, "rate of %s: %.2f → %.2f events a second over the last %.0f s"),
  RATE_BACK(USUAL, "rate of %s is back: %.2f events a second over the last %.0f s"),

  NEW_WAVEFORM(CHANGED, "a new waveform has begun to recur, largest on %s; it is now atom %d, %s"),
  KNOWN_WAVEFORM(USUAL, "atom %d is no longer new, and stays in the dictionary"),

  // A label's running average.
  AVERAGE_SMALLER(CHANGED, "average after %s: %.2f → %.2f %s over the last %d trials (%s)"),
  AVERAGE_BACK(AVERAGE_SMALLER),
  AVERAGE_LATER(CHANGED, "peak after %s: %.1f → %.1f ms over the last %d trials (%s)"),
  AVERAGE_ON_TIME(AVERAGE_LATER),
  AVERAGE_STILL(BLIND, "the average after %s stands still: %s has had no clean trial for %.0f s"),
  AVERAGE_MOVING(USUAL, "the average after %s has clean trials again"),

  // The EEG as a whole.
  SUPPRESSED(CHANGED, "suppression ratio %.0f%%: that share of the last minute was within ±5 µV"),
  NOT_SUPPRESSED(SUPPRESSED),
  SIDE_ATTENUATED(CHANGED, "fast activity is at %.0f%% of its baseline on the %s%s"),
  SIDE_BACK(SIDE_ATTENUATED),
  BOTH_ATTENUATED(
      CHANGED,
      "fast activity is at %.0f%% of its baseline on both sides; a change of anaesthetic does the same"),
  BOTH_BACK(USUAL, "fast activity is at %.0f%% of its baseline on both sides"),
  RHYTHMIC(
      CHANGED, "a possible seizure: a large rhythm of %.1f Hz for %d s in %s; look at the trace"),
  NOT_RHYTHMIC(USUAL, "no rhythmic activity for %.0f s"),

  // Leads and masks.
  GAP(BLIND, "no samples for the last %.0f s of the recording"),
  SAMPLES_BACK(USUAL, "samples are back"),
  LEADS_DEAD(
      BLIND,
      "most channels have been flat, shorted or clipped for %.0f s; check the leads. A brain with no activity at all looks the same"),
  LEADS_BACK(USUAL, "most channels have a signal again"),
  CHANNELS_BAD(BLIND, "%s: %s for %.0f of the last %.0f s"),
  CHANNELS_GOOD(USUAL, "%s: good again"),
  MASKED(BLIND, "%.0f%% of the last %.0f s is masked; responses cannot be judged meanwhile"),
  MASKS_UNBROKEN(USUAL, "the masks have become unbroken"),
  MASKS_EXPLAINED(USUAL, "the cause of the masks is over"),
  MASKS_OVER(USUAL, "little has been masked for %.0f minutes"),

  // Stimuli.
  STIMULI_NOT_BEGUN(BLIND, "no stimulus %s in the first %.0f s"),
  STIMULI_STOPPED(BLIND, "no stimulus %s for %.0f s; they came every %.1f s"),
  STIMULI_BACK(USUAL, "stimuli %s are coming again"),

  // How the records arrive, and the job itself.
  SILENT(BLIND, "no samples have come for %.0f s"),
  BEHIND(
      BLIND,
      "results are %.0f s behind the samples; the job is short of processors, or is catching up"),
  CAUGHT_UP(USUAL, "the job has caught up"),
  CLOCK_AGREES(USUAL, "stimuli are on the samples' clock again"),
  MARKS_STOPPED(BLIND, "the stimulus computer's progress marks have stopped"),
  MARKS_BACK(USUAL, "progress marks are coming again"),
  CHECKPOINTS_FAIL(
      CHANGED,
      "checkpoints are failing, so a crash would cost a long catch-up; check that their folder can be written and has room"),
  CHECKPOINTS_SUCCEED(USUAL, "checkpoints succeed again"),
  ANALYSIS_FAILED(
      BLIND,
      "the analysis %s met a fault of neurodrip's own (%s); it begins again after %.0f s of signal, with a new baseline"),
  ANALYSIS_RUNNING(USUAL, "the analysis %s is running again"),

  // Of any subject.
  NEW_BASELINE(USUAL, "a new baseline is being taken"),
  NEW_DICTIONARY(USUAL, "the dictionary has changed, so a new baseline is being taken"),
  ENDED(USUAL, "the recording has ended"),
  AS_TOLD(CHANGED, "%s");

  final Verdict.State state;
  private final String wording;

  Observation(Verdict.State state, String wording) {
    this.state = state;
    this.wording = wording;
  }

  /** The end of a change, told with the same figures. */
  Observation(Observation change) {
    this(USUAL, change.wording);
  }

  /** The verdict on a subject, with the values that the wording takes. */
  public Verdict of(Subject subject, double time, Object... values) {
    return new Verdict(this, subject, time, values);
  }

  /** The sentence with some values. */
  public String say(Object... values) {
    return AlertBoard.say(wording, values);
  }
}
