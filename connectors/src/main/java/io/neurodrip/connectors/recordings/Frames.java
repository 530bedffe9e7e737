package io.neurodrip.connectors.recordings;

import org.apiguardian.api.API;

/** The samples that a file stores, one after another with no regard to gaps. */
@API(status = API.Status.INTERNAL)
public interface Frames {
  long count();

  /** Some frames, each with a value of every channel. They never reach across a gap. */
  float[] read(long from, int length);
}
