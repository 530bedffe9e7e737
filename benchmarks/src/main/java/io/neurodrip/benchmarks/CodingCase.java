package io.neurodrip.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.recordings.Recordings;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.coding.CodeSink;
import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.coding.OnlineCoder;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/** A folder with a signal, a dictionary and the optimum, as the reference cases have them. */
record CodingCase(
    Dictionary dictionary, Layout layout, Block signal, double atZero, double optimum) {
  static CodingCase load(String name) throws IOException {
    Path folder = ReferenceData.path("coding/" + name);
    Dictionary dictionary = DictionaryFile.read(folder.resolve("dictionary.npz"));
    JsonNode expected = Json.parse(Files.readAllBytes(folder.resolve("expected.json")));
    try (Recording recording =
        Recordings.open(folder.resolve("signal.npy"), dictionary.sfreq(), notice -> {})) {
      return new CodingCase(
          dictionary,
          recording.layout(),
          Objects.requireNonNull(recording.read(Integer.MAX_VALUE)),
          Json.number(expected, "objective_at_zero"),
          Json.number(expected, "objective_at_optimum"));
    }
  }

  double reg() {
    return Objects.requireNonNull(dictionary.reg());
  }

  /** The same with a λ that no correlation reaches. */
  CodingCase withNoCodes() {
    return new CodingCase(
        new Dictionary(
            dictionary.atoms(),
            dictionary.sfreq(),
            dictionary.channelNames(),
            dictionary.band(),
            dictionary.scale(),
            1e6 * reg()),
        layout,
        signal,
        atZero,
        atZero);
  }

  /** Codes the whole signal as a stream. */
  void code(Codebook book, int hop, CodeSink sink) {
    OnlineCoder coder = new OnlineCoder(book, reg(), hop, 0, 1, sink);
    for (int at = 0; at < signal.values().length; at += signal.channels()) {
      coder.push(signal.values(), at);
    }
    coder.finish();
  }

  /** How far the codes at a hop are from the optimum, as a share of what can be gained. */
  double gap(Codebook book, int hop) {
    Atoms atoms = book.atoms();
    double[] residual =
        IntStream.range(0, signal.values().length).mapToDouble(i -> signal.values()[i]).toArray();
    double[] penalty = {0};
    code(
        book,
        hop,
        (position, atom, value) -> {
          penalty[0] += reg() * value;
          for (int i = 0; i < atoms.length() * atoms.channels(); i++) {
            residual[(int) position * atoms.channels() + i] -=
                value * atoms.value(atom, i % atoms.channels(), i / atoms.channels());
          }
        });
    return (penalty[0] + Arrays.stream(residual).map(left -> left * left / 2).sum() - optimum)
        / (atZero - optimum);
  }
}
