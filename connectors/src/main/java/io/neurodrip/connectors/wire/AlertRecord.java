package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.apiguardian.api.API;

/**
 * An alert as a reader of the topics {@code alerts} and {@code watch} sees it. Its kind is a text,
 * so that one of a later release is still shown.
 *
 * @param time of its last change, on the recording's clock
 * @param raised the time at which it was raised
 * @param atom −1 if it is about no atom
 * @param site where a response has changed, or empty
 * @param partOf the key of the alert that tells the same story, or empty
 */
@API(status = API.Status.INTERNAL)
public record AlertRecord(
    @JsonProperty("alert") String key,
    String kind,
    @JsonProperty("class") String category,
    String priority,
    String state,
    double time,
    double raised,
    boolean acknowledged,
    String message,
    String label,
    int atom,
    String side,
    String site,
    String partOf) {
  /** In {@code watch}, whether its cause is still there; in {@code alerts}, whether it is new. */
  public boolean active() {
    return state.equals("raised");
  }

  /** Whether it tells of the patient, and not of the equipment. */
  public boolean physiological() {
    return category.equals("physiological");
  }

  /** Whether it is a change of an atom's rate, which is for research and never sounds. */
  public boolean forResearch() {
    return kind.equals("rate-change");
  }

  /**
   * Whether it is only shown: a new waveform is news, and no reason to act, unless a rule says so.
   */
  public boolean isSilent() {
    return kind.equals("new-waveform") && priority.equals("low");
  }

  /** Whether it belongs in a short account of a recording, being no part and not for research. */
  public boolean notable() {
    return partOf.isEmpty() && !forResearch();
  }

  /** From 1 for a low priority to 3 for a high one. */
  public int rank() {
    return priority.equals("high") ? 3 : priority.equals("medium") ? 2 : 1;
  }
}
