package io.neurodrip.core.simd;

/**
 * What {@link Kernels#screen} knows of each channel; every array is padded. A value is ordinary if
 * it lies from {@code low} to {@code high}, and its jump from the previous one from {@code
 * leastJump} to {@code mostJump}.
 *
 * @param approach the jump before {@code lastJump}
 */
public record Screen(
    float[] previous,
    float[] lastJump,
    float[] approach,
    float[] leastJump,
    float[] mostJump,
    float[] low,
    float[] high) {}
