package io.neurodrip.core.coding;

import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.simd.Kernels;
import java.util.Arrays;

/** Adds codes up to the signal that they stand for. */
final class Synthesis {
  private final Codebook book;
  private final int row;

  /**
   * Rank 1 only: each atom's place among those that occur, and by place their time courses and
   * patterns.
   */
  private final int[] places;

  private final float[] courses;
  private final float[] patterns;

  /** For at most so many samples at a time. */
  Synthesis(Codebook book, int mostRows) {
    this.book = book;
    row = Kernels.padded(book.channels);
    int atoms = book.atoms() instanceof Atoms.RankOne ? book.count : 0;
    places = new int[atoms];
    courses = new float[atoms * mostRows];
    patterns = new float[atoms * row];
  }

  /** Writes {@code rows} samples, as rows × padded channels. Every code must reach into them. */
  void write(Codes codes, long from, int rows, float[] out) {
    if (book.atoms() instanceof Atoms.RankOne rankOne) {
      writeRankOne(rankOne.v(), codes, from, rows, out);
      return;
    }
    Arrays.fill(out, 0, rows * row, 0);
    for (int i = 0; i < codes.size; i++) {
      int start = (int) (codes.position[i] - from);
      int first = Math.max(0, start);
      book.kernels.addScaled(
          (float) codes.value[i],
          book.patterns,
          (codes.atom[i] * book.length + first - start) * row,
          out,
          first * row,
          (Math.min(rows, start + book.length) - first) * row);
    }
  }

  private void writeRankOne(float[][] waveforms, Codes codes, long from, int rows, float[] out) {
    Arrays.fill(places, -1);
    Arrays.fill(courses, 0, rows * book.count, 0);
    int present = 0;
    for (int i = 0; i < codes.size; i++) {
      int atom = codes.atom[i];
      if (places[atom] < 0) {
        System.arraycopy(book.patterns, atom * row, patterns, present * row, row);
        places[atom] = present++;
      }
      int start = (int) (codes.position[i] - from);
      float value = (float) codes.value[i];
      for (int t = Math.max(0, start); t < Math.min(rows, start + book.length); t++) {
        courses[t * book.count + places[atom]] += value * waveforms[atom][t - start];
      }
    }
    book.kernels.multiply(courses, 0, book.count, rows, present, patterns, 0, row, out, 0);
  }
}
