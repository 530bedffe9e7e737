package io.neurodrip.connectors.recordings.internal;

/** The samples that a file stores, one after another with no regard to gaps. */
public interface Frames {
  long count();

  /** Some frames, each with a value of every channel. They never reach across a gap. */
  float[] read(long from, int length);
}
