package io.neurodrip.core.decoding;

import io.neurodrip.core.simd.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Trains the latent SVM of Zaremba, Kumar, Gramfort and Blaschko.
 *
 * <p>It minimises ½‖w‖² + Σ Cᵢ ξᵢ, where ξᵢ is how far maxₕ w[yᵢ]·φ(xᵢ, h) falls short of beating
 * maxₕ w[other]·φ(xᵢ, h) by 1. The paper ties w[0] = −w[1]; untied, a class with no response need
 * not have the other's mirror image. Shifts and weights are found in turn, the weights by
 * coordinate ascent on the dual.
 */
final class LatentSvm {
  private static final int ROUNDS = 6;
  private static final int MAX_PASSES = 12;
  private static final double TOLERANCE = 0.02;

  /** The value of the constant feature that carries the bias. */
  private static final double CONSTANT = 0.5;

  final float[][] templates;

  /** Each trial's own shift. */
  final int[] own;

  double bias;

  private final Shifts shifts;
  private final List<float[]> trials;
  private final int[] classes;

  /**
   * Per trial, the dual weight of each shift of the other class, and last what is left of its C.
   */
  private final double[][] duals;

  private final double[][] norms;
  private final double[] bounds;

  /** Each class weighs the same in all, however rare it is. */
  LatentSvm(Shifts shifts, List<float[]> trials, int[] classes, double c) {
    this.shifts = shifts;
    this.trials = trials;
    this.classes = classes;
    int[] sizes = {classes.length - Arrays.stream(classes).sum(), Arrays.stream(classes).sum()};
    bounds =
        Arrays.stream(classes).mapToDouble(y -> c * classes.length / (2.0 * sizes[y])).toArray();
    templates = new float[2][shifts.size()];
    own = IntStream.generate(shifts::reach).limit(classes.length).toArray();
    duals = new double[classes.length][shifts.count() + 1];
    norms = new double[classes.length][];
    for (int i = 0; i < classes.length; i++) {
      duals[i][shifts.count()] = bounds[i];
      double[] rows = new double[trials.get(i).length / shifts.width()];
      for (int at = 0; at < trials.get(i).length; at++) {
        rows[at / shifts.width()] += trials.get(i)[at] * trials.get(i)[at];
      }
      norms[i] =
          IntStream.range(0, shifts.count())
              .map(h -> shifts.at(h) / shifts.width())
              .mapToDouble(from -> Arrays.stream(rows, from, from + shifts.length()).sum())
              .toArray();
    }
  }

  LatentSvm train() {
    List<Integer> order = new ArrayList<>(IntStream.range(0, classes.length).boxed().toList());
    Random random = new Random(0);
    for (int round = 1; ; round++) {
      boolean last = shifts.reach() == 0 || round == ROUNDS;
      double worst = Double.POSITIVE_INFINITY;
      for (int pass = 0; pass < (last ? MAX_PASSES : 2) && worst > TOLERANCE; pass++) {
        Collections.shuffle(order, random);
        worst = order.stream().mapToDouble(this::ascend).max().orElse(0);
      }
      if (last) {
        return this;
      }
      order.forEach(this::impute);
    }
  }

  /**
   * Moves dual weight between the two constraints of a trial that differ most; returns by how much
   * they did.
   */
  private double ascend(int i) {
    float[] trial = trials.get(i);
    int y = classes[i];
    int none = shifts.count();
    Shifts atOwn =
        new Shifts(shifts.width(), shifts.length(), shifts.at(own[i]) / shifts.width(), 0);
    double held = atOwn.scores(trial, templates[y])[0] + (2 * y - 1) * bias;
    double[] slopes = Arrays.copyOf(shifts.scores(trial, templates[1 - y]), none + 1);
    int up = none;
    int down = -1;
    for (int h = none; h >= 0; h--) {
      slopes[h] += h < none ? 1 - held : 0;
      up = slopes[h] > slopes[up] ? h : up;
      down = duals[i][h] > 0 && (down < 0 || slopes[h] < slopes[down]) ? h : down;
    }
    double gap = slopes[up] - slopes[down];
    if (!(gap > TOLERANCE / 10)) {
      return 0;
    }
    boolean within = up != none && down != none;
    double curvature =
        within
            ? distance(trial, up, down)
            : norms[i][own[i]] + norms[i][Math.min(up, down)] + CONSTANT * CONSTANT;
    double step = Math.min(duals[i][down], gap / curvature);
    change(i, up, step);
    change(i, down, -step);
    return gap;
  }

  private void change(int i, int shift, double amount) {
    duals[i][shift] += amount;
    if (shift < shifts.count()) {
      add(-amount, i, shift, 1 - classes[i]);
    } else {
      add(-amount, i, own[i], classes[i]);
      bias -= amount * (2 * classes[i] - 1) * CONSTANT * CONSTANT;
    }
  }

  private void add(double amount, int i, int shift, int template) {
    Kernels.best()
        .addScaled(
            (float) amount, trials.get(i), shifts.at(shift), templates[template], 0, shifts.size());
  }

  private double distance(float[] trial, int one, int other) {
    float[] difference = shifts.window(trial, one);
    Kernels.best().addScaled(-1f, trial, shifts.at(other), difference, 0, difference.length);
    return squaredLength(difference);
  }

  private double squaredLength(float[] window) {
    return new Shifts(shifts.width(), shifts.length(), 0, 0).scores(window, window)[0];
  }

  /** Without the trial's own part of its template, or its noise would hold it where it is. */
  private void impute(int i) {
    double weight = bounds[i] - duals[i][shifts.count()];
    add(-weight, i, own[i], classes[i]);
    own[i] = shifts.best(shifts.scores(trials.get(i), templates[classes[i]]));
    add(weight, i, own[i], classes[i]);
  }

  private void fadeNoise() {
    int width = shifts.width();
    double[] energy = new double[shifts.length()];
    for (int i = 0; i < shifts.size(); i++) {
      energy[i / width] += Math.pow(templates[1][i] - templates[0][i], 2);
    }
    double[] kept = Fading.of(energy);
    for (int i = 0; i < shifts.size(); i++) {
      for (float[] template : templates) {
        template[i] *= (float) kept[i / width];
      }
    }
  }

  /**
   * With templates of length 1 together, so that the scores of any two classifiers can be compared.
   */
  Classifier classifier() {
    fadeNoise();
    double norm = Math.sqrt(Arrays.stream(templates).mapToDouble(this::squaredLength).sum());
    float factor = norm > 0 ? (float) (1 / norm) : 0f;
    float[][] scaled = new float[2][shifts.size()];
    double[] centres = new double[2];
    for (int y = 0; y < 2; y++) {
      int kind = y;
      Kernels.best().addScaled(factor, templates[y], 0, scaled[y], 0, shifts.size());
      IntStream members = IntStream.range(0, own.length).filter(i -> classes[i] == kind);
      centres[y] = members.map(i -> own[i] - shifts.reach()).average().orElse(0);
    }
    return new Classifier(shifts, scaled, centres, 0, 1);
  }
}
