package io.neurodrip.core.learning;

import io.neurodrip.core.coding.CodeSink;
import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.coding.OnlineCoder;
import io.neurodrip.core.masking.OutlierJudge;
import io.neurodrip.core.simd.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** One window of the training signal, coded with the present atoms. */
final class CodedWindow {
  private static final int CELLS = 4;

  /** An atom that is still being learned may leave this share of what it explains. */
  private static final double MISFIT = 0.5;

  /** The atom starts at that frame of the window. */
  record Code(int position, int atom, float value) {}

  /** What the atoms leave of the window. After {@link #trim}, outliers are bad frames of it. */
  final TrainingSignal residual;

  private final Shapes shapes;
  private final double reg;
  private final int cell;
  private final List<Code> codes = new ArrayList<>();
  private final double[] given;
  private final double[] left;
  private final int[] patches;

  CodedWindow(
      TrainingSignal signal,
      int first,
      int samples,
      Shapes shapes,
      List<float[]> atoms,
      Codebook book,
      double reg) {
    this.shapes = shapes;
    this.reg = reg;
    int channels = shapes.channels();
    cell = (shapes.length() + CELLS - 1) / CELLS;
    residual = signal.slice(first, samples);
    given = residual.cumulativeEnergy();
    CodeSink sink = (position, atom, value) -> codes.add(new Code((int) position, atom, value));
    OnlineCoder coder = new OnlineCoder(book, reg, shapes.length(), 0, 1, sink);
    for (int t = 0; t < samples; t++) {
      coder.push(residual.frames(), t * channels);
    }
    coder.finish();
    for (Code code : codes) {
      float[] atom = atoms.get(code.atom);
      int at = code.position * channels;
      Kernels.best().addScaled(-code.value, atom, 0, residual.frames(), at, shapes.size());
    }
    left = residual.cumulativeEnergy();
    // An event that the window cuts cannot be coded, and bends the codes beside it.
    residual.bad().set(0, shapes.length() / 2);
    residual.bad().set(samples - shapes.length() / 2, samples);
    patches = residual.goodPatches(CELLS * cell, cell);
  }

  /** The energy left in each good patch. */
  DoubleStream errors() {
    return Arrays.stream(patches)
        .mapToDouble(at -> left[at + CELLS * cell] - left[at])
        .filter(error -> error > 0);
  }

  /** Leaves out the patches with more error than a limit, and the codes that touch bad frames. */
  void trim(double limit) {
    for (int at : patches) {
      double error = left[at + CELLS * cell] - left[at];
      double explained = Math.max(0, given[at + CELLS * cell] - given[at] - error);
      if (error > limit + OutlierJudge.shrinkage(reg) + MISFIT * explained) {
        residual.bad().set(at, at + CELLS * cell);
      }
    }
    codes.removeIf(code -> !residual.isGood(code.position, shapes.length()));
  }

  /** An atom's codes, in order of position. */
  List<Code> codesOf(int atom) {
    return codes.stream().filter(code -> code.atom == atom).toList();
  }
}
