package io.neurodrip.core.recording;

import java.util.Locale;
import org.apiguardian.api.API;

/** What a channel measures. */
public enum ChannelType {
  EEG,
  MAG,
  GRAD,
  /** A MEG sensor of unstated kind. */
  MEG,
  SEEG,
  ECOG,
  EOG,
  ECG,
  EMG,
  /** Trigger codes. */
  STIM,
  /** Anything else: counters, accelerometers, oximeters. */
  MISC;

  /** Whether the channel carries a signal that atoms can describe. */
  public boolean isSignal() {
    return this != STIM && this != MISC;
  }

  /** Whether the channel is a contact inside the skull. */
  @API(status = API.Status.INTERNAL)
  public boolean isIntracranial() {
    return this == SEEG || this == ECOG;
  }

  /** The name in messages and files. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Reads the names that MNE and BIDS use, in any case. */
  public static ChannelType parse(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "eeg" -> EEG;
      case "mag", "megmag" -> MAG;
      case "grad", "meggrad", "meggradplanar", "meggradaxial" -> GRAD;
      case "meg" -> MEG;
      case "seeg", "ieeg", "dbs", "lfp" -> SEEG;
      case "ecog" -> ECOG;
      case "eog", "veog", "heog" -> EOG;
      case "ecg", "ekg" -> ECG;
      case "emg" -> EMG;
      case "stim", "trig", "trigger", "trg", "marker", "markers" -> STIM;
      default -> MISC;
    };
  }
}
