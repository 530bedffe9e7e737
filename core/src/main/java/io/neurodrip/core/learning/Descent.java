package io.neurodrip.core.learning;

import io.neurodrip.core.coding.Lambda;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.statistics.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the trimmed objective by stochastic projected gradient steps with momentum.
 *
 * <p>Each step codes random windows, leaves out their outlier patches, and moves every atom by the
 * reciprocal of its own curvature. That needs no line search, which would code each batch several
 * times. The batches grow, so the noise of the steps dies down.
 */
final class Descent {
  private static final int STEPS = 70;
  private static final double MOMENTUM = 0.7;

  /** The sizes of the first and the last batch, in atom lengths. */
  private static final int FIRST_BATCH = 128;

  static final int LAST_BATCH = 512;

  /** Atoms are centred and replaced this often, until the last so many steps. */
  private static final int REVIEW = 10;

  private static final int SETTLING = 20;
  private static final double DUPLICATE = 0.95;

  /** An atom that adds less than this share of the mean atom's energy is dead. */
  private static final double DEAD = 0.01;

  final List<float[]> atoms;
  double reg;

  private final Problem problem;
  private final Shapes shapes;
  private final int fixed;
  private final @Nullable Double givenReg;
  private final SplittableRandom random;
  private final float[][] velocity;
  private final double[] usage;

  /** The first atoms are {@code seeded}, and stay as they are. Without a λ, one is found. */
  Descent(Problem problem, List<float[]> seeded, int count, @Nullable Double givenReg, long seed) {
    this.problem = problem;
    this.givenReg = givenReg;
    shapes = problem.shapes();
    fixed = seeded.size();
    random = new SplittableRandom(seed);
    atoms = new ArrayList<>(seeded);
    atoms.addAll(Proposals.find(problem.sample(LAST_BATCH), shapes, count - fixed, seeded, random));
    velocity = new float[count][shapes.size()];
    usage = new double[count];
  }

  /** Learns, and returns a last batch that is coded with the finished atoms. */
  Batch run(DoubleConsumer progress) {
    setReg();
    for (int step = 1; step <= STEPS; step++) {
      double done = (double) step / STEPS;
      int lengths = (int) (FIRST_BATCH + (LAST_BATCH - FIRST_BATCH) * done * done);
      Batch batch = new Batch(problem, atoms, reg, lengths, random);
      double momentum = MOMENTUM * Math.min(1, (STEPS - step) / (double) REVIEW);
      problem.each(atoms.size()).forEach(k -> move(k, batch, momentum));
      if (step % REVIEW == 0 && step <= STEPS - SETTLING) {
        replace(batch, true);
        centre();
        if (step <= 3 * REVIEW) {
          setReg();
        }
      }
      progress.accept(done * (0.4 + 0.6 * done));
    }
    replace(new Batch(problem, atoms, reg, LAST_BATCH, random), false);
    atoms.replaceAll(shapes::tapered);
    return new Batch(problem, atoms, reg, LAST_BATCH, random);
  }

  private void move(int k, Batch batch, double momentum) {
    usage[k] += batch.energy(k);
    double curvature = batch.curvature(k);
    if (k < fixed || curvature == 0) {
      return;
    }
    float[] before = atoms.get(k);
    float[] next = before.clone();
    batch.addDescent(k, 1 / curvature, next);
    Kernels.best().addScaled((float) momentum, velocity[k], 0, next, 0, next.length);
    atoms.set(k, shapes.project(next));
    for (int i = 0; i < next.length; i++) {
      velocity[k][i] = next[i] - before[i];
    }
  }

  /** Of two atoms that are alike, the less used gives way. */
  private void replace(Batch batch, boolean alsoDead) {
    double floor = alsoDead ? DEAD * Arrays.stream(usage).average().orElseThrow() : -1;
    List<Integer> kept = new ArrayList<>(IntStream.range(0, fixed).boxed().toList());
    List<Integer> spent = new ArrayList<>();
    for (int k : Ranks.descending(fixed, atoms.size(), atom -> usage[atom])) {
      boolean useless =
          usage[k] <= floor
              || kept.stream().anyMatch(other -> Shapes.likeness(batch.book, k, other) > DUPLICATE);
      (useless ? spent : kept).add(k);
    }
    if (!spent.isEmpty()) {
      List<float[]> present = kept.stream().map(atoms::get).toList();
      List<float[]> fresh = Proposals.find(batch.residual(), shapes, spent.size(), present, random);
      for (int i = 0; i < fresh.size(); i++) {
        atoms.set(spent.get(i), fresh.get(i));
        Arrays.fill(velocity[spent.get(i)], 0);
      }
    }
    Arrays.fill(usage, 0);
  }

  private void centre() {
    for (int k = fixed; k < atoms.size(); k++) {
      int off = shapes.offCentre(atoms.get(k));
      atoms.set(k, Shapes.normalized(shapes.shifted(atoms.get(k), off)));
      velocity[k] = shapes.shifted(velocity[k], off);
    }
  }

  private void setReg() {
    if (givenReg != null) {
      reg = givenReg;
      return;
    }
    TrainingSignal sample = problem.sample(LAST_BATCH);
    int[] patches = sample.goodPatches(shapes.length(), 1);
    reg = Lambda.of(shapes.codebook(atoms), sample.frames(), patches, Lambda.LEARNED);
  }
}
