package io.neurodrip.core.detection;

import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.simd.Kernels;
import java.util.LinkedHashMap;
import java.util.Map;

/** The tables of the dictionaries last used in this JVM, which recordings share. */
final class Codebooks {
  private static final int KEPT = 8;
  private static final Map<String, Codebook> RECENT = new LinkedHashMap<>(16, 0.75f, true);

  private Codebooks() {}

  static synchronized Codebook of(Dictionary dictionary) {
    Codebook book =
        RECENT.computeIfAbsent(
            dictionary.id(), id -> new Codebook(dictionary.atoms(), Kernels.best()));
    if (RECENT.size() > KEPT) {
      RECENT.remove(RECENT.keySet().iterator().next());
    }
    return book;
  }
}
