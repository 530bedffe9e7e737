package io.neurodrip.core.responses.internal;

import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * A matrix of floats whose products run on the SIMD kernels. A stretch of signal has a row per
 * frame and a column per channel.
 */
final class Matrix {
  final int rows;
  final int columns;

  /** The columns, padded with zeros for the kernels. */
  private final int width;

  private final float[] data;

  /** A value by its row and column. */
  interface Entries {
    double at(int row, int column);
  }

  Matrix(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    width = Kernels.padded(columns);
    data = new float[rows * width];
  }

  static Matrix of(int rows, int columns, Entries entries) {
    Matrix matrix = new Matrix(rows, columns);
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < columns; c++) {
        matrix.data[r * matrix.width + c] = (float) entries.at(r, c);
      }
    }
    return matrix;
  }

  /** From values that lie row by row; a missing one becomes 0. */
  static Matrix of(float[] values, int columns) {
    Matrix matrix = new Matrix(values.length / columns, columns);
    for (int r = 0; r < matrix.rows; r++) {
      for (int c = 0; c < columns; c++) {
        float value = values[r * columns + c];
        matrix.data[r * matrix.width + c] = Float.isNaN(value) ? 0 : value;
      }
    }
    return matrix;
  }

  static Matrix of(DMatrixRMaj exact) {
    return of(exact.numRows, exact.numCols, exact::get);
  }

  DMatrixRMaj inDoubles() {
    DMatrixRMaj exact = new DMatrixRMaj(rows, columns);
    Arrays.setAll(exact.data, i -> get(i / columns, i % columns));
    return exact;
  }

  double get(int row, int column) {
    return data[row * width + column];
  }

  double[] column(int column) {
    return IntStream.range(0, rows).mapToDouble(row -> get(row, column)).toArray();
  }

  Matrix times(Matrix right) {
    Matrix product = new Matrix(rows, right.columns);
    Kernels.best()
        .multiply(data, 0, width, rows, columns, right.data, 0, right.width, product.data, 0);
    return product;
  }

  Matrix transposed() {
    return of(columns, rows, (r, c) -> get(c, r));
  }

  Matrix scaled(double factor) {
    return new Matrix(rows, columns).add(factor, this);
  }

  Matrix rows(int first, int count) {
    return new Matrix(count, columns).add(1, this, first);
  }

  /** Adds a multiple of another matrix to this one, and returns this one. */
  Matrix add(double factor, Matrix other) {
    return add(factor, other, 0);
  }

  /** The same, with the other's rows taken from {@code first} on. */
  Matrix add(double factor, Matrix other, int first) {
    Kernels.best().addScaled((float) factor, other.data, first * width, data, 0, data.length);
    return this;
  }

  /** The sum of the products of their entries. */
  double dot(Matrix other) {
    double sum = 0;
    for (int i = 0; i < data.length; i++) {
      sum += (double) data[i] * other.data[i];
    }
    return sum;
  }

  /** This matrix's {@link #dot} with a longer one, from each row of that one where it fits. */
  double[] slideAlong(Matrix series) {
    int places = series.rows - rows + 1;
    float[] byColumn = new float[places * width];
    Kernels.best().correlateColumns(series.data, places, data, rows, width, byColumn);
    double[] sums = new double[places];
    for (int place = 0; place < places; place++) {
      for (int c = 0; c < columns; c++) {
        sums[place] += byColumn[place * width + c];
      }
    }
    return sums;
  }

  /** The sum of the products of entries that lie 0, 1, … rows apart. */
  double[] autocorrelation(int lags) {
    return slideAlong(of(rows + lags - 1, columns, (r, c) -> r < rows ? get(r, c) : 0));
  }

  /** Saves or restores the entries in place. */
  Matrix transfer(StateTransfer state) {
    float[] row = new float[columns];
    for (int r = 0; r < rows; r++) {
      System.arraycopy(data, r * width, row, 0, columns);
      state.fill(row);
      System.arraycopy(row, 0, data, r * width, columns);
    }
    return this;
  }
}
