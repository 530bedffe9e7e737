package io.neurodrip.jobs.internal.epochs;

import io.neurodrip.connectors.numpy.DecoderFile;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.epochs.TrialCutter;
import io.neurodrip.core.recording.Layout;

/** A decoder that has been fitted to a take, and decides its stimuli from a sample on. */
final class Decoding {
  final byte[] archive;
  final String id;

  /** The sample at which it takes over, or did. */
  final long from;

  final Decoder decoder;
  final TrialCutter cutter;

  /** Says why, if the decoder cannot be used on this recording. */
  Decoding(byte[] archive, long from, String recording, Layout layout) {
    this.archive = archive;
    this.from = from;
    decoder = DecoderFile.decode(archive, "the decoder");
    id = decoder.id();
    cutter = new TrialCutter(recording, layout, decoder.shape());
  }
}
