package io.neurodrip.core.simd;

import static io.neurodrip.core.simd.VectorKernels.DOUBLES;
import static io.neurodrip.core.simd.VectorKernels.FLOATS;
import static io.neurodrip.core.simd.VectorKernels.LANES;
import static io.neurodrip.core.simd.VectorKernels.broadcast;
import static io.neurodrip.core.simd.VectorKernels.load;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/**
 * The channel kernels on the Vector API. What a channel remembers stays in registers from row to
 * row. None converts between floats and doubles: in Java 17, a second species of vector makes
 * kernels allocate.
 */
final class VectorChannelKernels implements ChannelKernels {
  @Override
  public void countCalm(
      float[] samples,
      int rows,
      Jumps jumps,
      float mostValue,
      float[] mostJump,
      float faultyRun,
      float[] counts) {
    int width = counts.length;
    FloatVector zero = FloatVector.zero(FLOATS);
    FloatVector one = FloatVector.broadcast(FLOATS, 1f);
    for (int c = 0; c < width; c += LANES) {
      FloatVector previous = load(jumps.previous(), c);
      FloatVector run = load(jumps.run(), c);
      FloatVector most = load(mostJump, c);
      FloatVector calm = one;
      FloatVector count = zero;
      for (int row = 0; row < rows; row++) {
        FloatVector value = load(samples, row * width + c);
        FloatVector jump = value.sub(previous).abs();
        run = zero.blend(run.add(one), jump.eq(zero));
        calm =
            zero.blend(
                calm,
                jump.compare(VectorOperators.LE, most)
                    .and(value.abs().lt(FloatVector.broadcast(FLOATS, mostValue)))
                    .and(run.lt(FloatVector.broadcast(FLOATS, faultyRun))));
        count = count.add(calm);
        previous = value;
      }
      count.intoArray(counts, c);
    }
  }

  @Override
  public void follow(float[] samples, int rows, Jumps jumps) {
    int width = jumps.previous().length;
    FloatVector zero = FloatVector.zero(FLOATS);
    FloatVector one = FloatVector.broadcast(FLOATS, 1f);
    for (int c = 0; c < width; c += LANES) {
      FloatVector previous = load(jumps.previous(), c);
      FloatVector run = load(jumps.run(), c);
      FloatVector last = load(jumps.last(), c);
      FloatVector approach = load(jumps.approach(), c);
      FloatVector smallest = load(jumps.smallest(), c);
      FloatVector largest = load(jumps.largest(), c);
      FloatVector low = load(jumps.low(), c);
      FloatVector high = load(jumps.high(), c);

      for (int row = 0; row < rows; row++) {
        FloatVector value = load(samples, row * width + c);
        FloatVector jump = value.sub(previous).abs();
        VectorMask<Float> same = jump.eq(zero);
        previous = value;
        high = high.blend(value, high.lt(value));
        low = low.blend(value, value.lt(low));
        run = zero.blend(run.add(one), same);
        approach = last.blend(approach, same);
        last = jump.blend(last, same);
        smallest = smallest.blend(jump.blend(smallest, same), jump.lt(smallest));
        largest = largest.blend(jump, largest.lt(jump));
      }
      previous.intoArray(jumps.previous(), c);
      run.intoArray(jumps.run(), c);
      last.intoArray(jumps.last(), c);
      approach.intoArray(jumps.approach(), c);
      smallest.intoArray(jumps.smallest(), c);
      largest.intoArray(jumps.largest(), c);
      low.intoArray(jumps.low(), c);
      high.intoArray(jumps.high(), c);
    }
  }

  @Override
  public void smooth(
      float[] samples, int firstRow, int rows, float[] factors, float gain, float[][] memory) {
    int width = factors.length;
    FloatVector share = FloatVector.broadcast(FLOATS, gain);
    for (int c = 0; c < width; c += LANES) {
      FloatVector factor = load(factors, c);
      FloatVector first = load(memory[0], c);
      FloatVector second = load(memory[1], c);
      FloatVector third = load(memory[2], c);
      FloatVector sum = load(memory[3], c);
      FloatVector squares = load(memory[4], c);

      for (int row = firstRow; row < firstRow + rows; row++) {
        FloatVector quick = load(samples, row * width + c).mul(factor).sub(first);
        first = quick.fma(share, first);
        second = first.sub(second).fma(share, second);
        third = second.sub(third).fma(share, third);
        sum = sum.add(third);
        squares = quick.fma(quick, squares);
      }
      first.intoArray(memory[0], c);
      second.intoArray(memory[1], c);
      third.intoArray(memory[2], c);
      sum.intoArray(memory[3], c);
      squares.intoArray(memory[4], c);
    }
  }

  @Override
  public void level(
      float[] samples,
      int rows,
      float[] factors,
      float[] offsets,
      float share,
      float[] means,
      float[] out) {
    int width = factors.length;
    FloatVector taken = FloatVector.broadcast(FLOATS, share);
    FloatVector kept = FloatVector.broadcast(FLOATS, 1 - share);
    for (int c = 0; c < width; c += LANES) {
      FloatVector factor = load(factors, c);
      FloatVector minusOffset = load(offsets, c).neg();
      FloatVector mean = load(means, c);
      for (int row = 0; row < rows; row++) {
        FloatVector value = load(samples, row * width + c).fma(factor, minusOffset);
        mean = mean.fma(kept, value.mul(taken));
        value.intoArray(out, row * width + c);
      }
      mean.intoArray(means, c);
    }
  }

  @Override
  public void filter(double[] section, double[] near, double[] far, double[] frames, int rows) {
    int width = near.length;
    DoubleVector b0 = broadcast(section[0]);
    // With the output's share of the input taken out, the memory need not wait for the output.
    DoubleVector c1 = broadcast(section[1] - section[3] * section[0]);
    DoubleVector c2 = broadcast(section[2] - section[4] * section[0]);
    DoubleVector minusA1 = broadcast(-section[3]);
    DoubleVector minusA2 = broadcast(-section[4]);
    // Two vectors go side by side, as each row has to wait for the one before.
    for (int left = 0; left < width; left += 2 * DOUBLES.length()) {
      int right = left + DOUBLES.length();
      DoubleVector leftNear = load(near, left);
      DoubleVector leftFar = load(far, left);
      DoubleVector rightNear = load(near, right);
      DoubleVector rightFar = load(far, right);
      for (int row = 0; row < rows; row++) {
        DoubleVector in = load(frames, row * width + left);
        in.fma(b0, leftNear).intoArray(frames, row * width + left);
        DoubleVector next = leftNear.fma(minusA1, in.fma(c1, leftFar));
        leftFar = leftNear.fma(minusA2, in.mul(c2));
        leftNear = next;
        in = load(frames, row * width + right);
        in.fma(b0, rightNear).intoArray(frames, row * width + right);
        next = rightNear.fma(minusA1, in.fma(c1, rightFar));
        rightFar = rightNear.fma(minusA2, in.mul(c2));
        rightNear = next;
      }
      leftNear.intoArray(near, left);
      leftFar.intoArray(far, left);
      rightNear.intoArray(near, right);
      rightFar.intoArray(far, right);
    }
  }
}
