package io.neurodrip.core.simd;

import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.ejml.data.DMatrixRMaj;

/**
 * A matrix of floats whose products run on the SIMD kernels. A stretch of signal has a row per
 * frame and a column per channel.
 */
@API(status = API.Status.INTERNAL)
public final class Matrix {
  public final int rows;
  public final int columns;

  /** The columns, padded with zeros for the kernels. */
  private final int width;

  private final float[] data;

  /** A value by its row and column. */
  public interface Entries {
    double at(int row, int column);
  }

  public Matrix(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    width = Kernels.padded(columns);
    data = new float[rows * width];
  }

  public static Matrix of(int rows, int columns, Entries entries) {
    Matrix matrix = new Matrix(rows, columns);
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < columns; c++) {
        matrix.data[r * matrix.width + c] = (float) entries.at(r, c);
      }
    }
    return matrix;
  }

  /** From values that lie row by row; a missing one becomes 0. */
  public static Matrix of(float[] values, int columns) {
    Matrix matrix = new Matrix(values.length / columns, columns);
    for (int r = 0; r < matrix.rows; r++) {
      for (int c = 0; c < columns; c++) {
        float value = values[r * columns + c];
        matrix.data[r * matrix.width + c] = Float.isNaN(value) ? 0 : value;
      }
    }
    return matrix;
  }

  public static Matrix of(DMatrixRMaj exact) {
    Matrix matrix = new Matrix(exact.numRows, exact.numCols);
    for (int r = 0; r < matrix.rows; r++) {
      for (int c = 0; c < matrix.columns; c++) {
        matrix.data[r * matrix.width + c] = (float) exact.data[r * matrix.columns + c];
      }
    }
    return matrix;
  }

  /** Some of one shape, each under the one before. */
  public static Matrix stacked(List<Matrix> parts) {
    Matrix all = new Matrix(parts.size() * parts.get(0).rows, parts.get(0).columns);
    for (int i = 0; i < parts.size(); i++) {
      float[] part = parts.get(i).data;
      System.arraycopy(part, 0, all.data, i * part.length, part.length);
    }
    return all;
  }

  public DMatrixRMaj inDoubles() {
    DMatrixRMaj exact = new DMatrixRMaj(rows, columns);
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < columns; c++) {
        exact.data[r * columns + c] = get(r, c);
      }
    }
    return exact;
  }

  public double get(int row, int column) {
    return data[row * width + column];
  }

  public double[] column(int column) {
    return IntStream.range(0, rows).mapToDouble(row -> get(row, column)).toArray();
  }

  public Matrix times(Matrix right) {
    return times(right, new Matrix(rows, right.columns));
  }

  /**
   * Overwrites {@code product} with this matrix times {@code right}, and returns it. It must have
   * the product's shape, and be neither factor.
   */
  public Matrix times(Matrix right, Matrix product) {
    Kernels.best()
        .multiply(data, 0, width, rows, columns, right.data, 0, right.width, product.data, 0);
    return product;
  }

  public Matrix transposed() {
    Matrix turned = new Matrix(columns, rows);
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < columns; c++) {
        turned.data[c * turned.width + r] = data[r * width + c];
      }
    }
    return turned;
  }

  /** With each row times its factor. */
  public Matrix scaledRows(double[] factors) {
    Matrix product = new Matrix(rows, columns);
    for (int r = 0; r < rows; r++) {
      Kernels.best().addScaled((float) factors[r], data, r * width, product.data, r * width, width);
    }
    return product;
  }

  /** With each entry times the same entry of another matrix of this shape. */
  public Matrix scaledEntries(Matrix factors) {
    Matrix product = new Matrix(rows, columns);
    Kernels.best().correlateColumns(data, 1, factors.data, 1, data.length, product.data);
    return product;
  }

  /** With each column times its factor. */
  public Matrix scaledColumns(IntToDoubleFunction factors) {
    Matrix product = new Matrix(rows, columns);
    Kernels.best()
        .correlateColumns(
            data,
            rows,
            of(1, columns, (r, c) -> factors.applyAsDouble(c)).data,
            1,
            width,
            product.data);
    return product;
  }

  /**
   * The X for which this square matrix times X is another, by Gauss and Jordan's elimination; empty
   * if there is none.
   */
  public Optional<Matrix> solve(Matrix right) {
    Matrix both = new Matrix(rows, width + right.width);
    int stride = both.width;
    for (int r = 0; r < rows; r++) {
      System.arraycopy(data, r * width, both.data, r * stride, width);
      System.arraycopy(right.data, r * right.width, both.data, r * stride + width, right.width);
    }
    Matrix solved = new Matrix(rows, right.columns);
    int[] pivots = IntStream.range(0, rows).toArray();
    for (int c = 0; c < rows; c++) {
      for (int i = c + 1; i < rows; i++) {
        if (Math.abs(both.get(pivots[i], c)) > Math.abs(both.get(pivots[c], c))) {
          int larger = pivots[i];
          pivots[i] = pivots[c];
          pivots[c] = larger;
        }
      }
      double pivot = both.get(pivots[c], c);
      if (!(Math.abs(pivot) > 1e-6)) {
        return Optional.empty();
      }
      // Whole vectors, from the one that holds this column on.
      int from = Kernels.padded(c + 1) - Kernels.padded(1);
      for (int r = 0; r < rows; r++) {
        float factor = (float) (-both.get(r, c) / pivot);
        if (r != pivots[c] && Math.abs(factor) > 1e-9) {
          Kernels.best()
              .addScaled(
                  factor,
                  both.data,
                  pivots[c] * stride + from,
                  both.data,
                  r * stride + from,
                  stride - from);
        }
      }
    }
    for (int c = 0; c < rows; c++) {
      Kernels.best()
          .addScaled(
              (float) (1 / both.get(pivots[c], c)),
              both.data,
              pivots[c] * stride + width,
              solved.data,
              c * solved.width,
              solved.width);
    }
    return Optional.of(solved);
  }

  /**
   * The inverse of this symmetric matrix's lower Cholesky factor. It must be positive definite.
   *
   * <p>Gauss's elimination runs in place, on whole rows. Each column that it clears then gathers
   * what the same steps do to the identity.
   */
  public Matrix inverseRoot() {
    Matrix work = scaled(1);
    Matrix root = new Matrix(rows, rows);
    for (int c = 0; c < rows; c++) {
      int row = c * width;
      float pivot = work.data[row + c];
      if (!(pivot > 0)) {
        throw new IllegalStateException(
            "a covariance of " + rows + " rows is not positive definite");
      }
      work.data[row + c] = 1;
      Kernels.best()
          .addScaled((float) (1 / Math.sqrt(pivot)), work.data, row, root.data, row, c + 1);
      for (int at = row + width; at < data.length; at += width) {
        float factor = -work.data[at + c] / pivot;
        work.data[at + c] = 0;
        Kernels.best().addScaled(factor, work.data, row, work.data, at, width);
      }
    }
    return root;
  }

  /** Each row's mean square, as one column. */
  public Matrix rowPowers() {
    Matrix powers = new Matrix(rows, 1);
    for (int r = 0; r < rows; r++) {
      float sum = 0;
      for (int c = 0; c < columns; c++) {
        sum += data[r * width + c] * data[r * width + c];
      }
      powers.data[r * powers.width] = sum / columns;
    }
    return powers;
  }

  public void add(int row, int column, double amount) {
    data[row * width + column] = (float) (get(row, column) + amount);
  }

  /** Adds to each entry of the diagonal, and returns this matrix. */
  public Matrix addToDiagonal(double amount) {
    for (int r = 0; r < rows; r++) {
      data[r * width + r] += (float) amount;
    }
    return this;
  }

  /** Sets every entry to 0, and returns this matrix. */
  public Matrix clear() {
    Arrays.fill(data, 0);
    return this;
  }

  public Matrix scaled(double factor) {
    return new Matrix(rows, columns).add(factor, this);
  }

  /** Every so many-th column, from the first on. */
  public Matrix everyColumn(int stride) {
    Matrix some = new Matrix(rows, columns / stride);
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < some.columns; c++) {
        some.data[r * some.width + c] = data[r * width + c * stride];
      }
    }
    return some;
  }

  public Matrix rows(int first, int count) {
    Matrix some = new Matrix(count, columns);
    System.arraycopy(data, first * width, some.data, 0, some.data.length);
    return some;
  }

  /** Adds a multiple of another matrix to this one, and returns this one. */
  public Matrix add(double factor, Matrix other) {
    return add(factor, other, 0);
  }

  /** The same, with the other's rows taken from {@code first} on. */
  public Matrix add(double factor, Matrix other, int first) {
    Kernels.best().addScaled((float) factor, other.data, first * width, data, 0, data.length);
    return this;
  }

  /** The sum of the products of their entries. */
  public double dot(Matrix other) {
    return slideAlong(other)[0];
  }

  /** This matrix's {@link #dot} with a longer one, from each row of that one where it fits. */
  public double[] slideAlong(Matrix series) {
    return slideByColumn(series).rowSums();
  }

  private Matrix slideByColumn(Matrix series) {
    Matrix sums = new Matrix(series.rows - rows + 1, columns);
    Kernels.best().correlateColumns(series.data, sums.rows, data, rows, width, sums.data);
    return sums;
  }

  /** Each column's sum of squares, as one row. */
  public Matrix columnEnergies() {
    return slideByColumn(this);
  }

  public double[] rowSums() {
    double[] sums = new double[rows];
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < columns; c++) {
        sums[r] += data[r * width + c];
      }
    }
    return sums;
  }

  /** In each column, the sum of the products of entries that lie 0, 1, … rows apart. */
  public Matrix autocorrelations(int lags) {
    Matrix longer = new Matrix(rows + lags - 1, columns);
    System.arraycopy(data, 0, longer.data, 0, data.length);
    return slideByColumn(longer);
  }

  /** Saves or restores the entries in place. */
  public Matrix transfer(StateTransfer state) {
    if (columns == width) {
      state.fill(data);
      return this;
    }
    float[] row = new float[columns];
    for (int r = 0; r < rows; r++) {
      System.arraycopy(data, r * width, row, 0, columns);
      state.fill(row);
      System.arraycopy(row, 0, data, r * width, columns);
    }
    return this;
  }
}
