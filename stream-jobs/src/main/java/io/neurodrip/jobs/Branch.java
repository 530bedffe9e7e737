package io.neurodrip.jobs;

import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.StimulusMessage;
import java.time.Duration;

/** A part of the job in which one take's stimuli meet what its samples gave. */
interface Branch {
  Take take();

  /** Bad input is the record's fault, and changes nothing. */
  void accept(StimulusMessage message, Incoming record);

  void obey(Instruction instruction);

  /** As {@link Session#advance}. */
  long advance(WallTime time, Duration silence);

  /** Ends it here and now. */
  void finish();

  /** Gives it up after a fault of ours. */
  void fail(String reason);
}
