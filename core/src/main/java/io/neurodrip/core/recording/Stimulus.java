package io.neurodrip.core.recording;

import java.text.Normalizer;

/** Something that happened to the subject. */
public record Stimulus(double onset, String label) {
  public Stimulus {
    onset = Seconds.rounded(onset);
    label = canonical(label);
  }

  /** An accented letter has two spellings in Unicode, and both are one label. */
  public static String canonical(String label) {
    return Normalizer.normalize(label, Normalizer.Form.NFC);
  }
}
