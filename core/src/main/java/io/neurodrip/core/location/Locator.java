package io.neurodrip.core.location;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.Projector;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Geometry;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Fits a dipole to each of some spatial patterns: by a scan of a grid, and then by Nelder and Mead.
 *
 * <p>The mean of the EEG, and whatever a projector may have touched, are taken out of the patterns
 * and the model alike. So neither the reference nor the use of the projectors matters.
 */
@API(status = API.Status.INTERNAL)
public final class Locator {
  /** A dipole has six unknowns, and with few more signals than that any pattern would fit. */
  private static final int MIN_SIGNALS = 11;

  /**
   * An orientation that the sensors see less well than this share of the best is left out, as MEG's
   * radial one is.
   */
  private static final double LEAST_GAIN = 0.2;

  private static final int GRID_STEPS = 5;
  private static final int MAX_ITERATIONS = 300;

  /**
   * Kinds of sensor whose weights differ from their usual proportion by more than this were scaled
   * apart.
   */
  private static final double RESCALED = 5;

  private final LeadField field;
  private final double reach;

  /** By row, what whitens a value in SI units, and what whitens a pattern's weight. */
  private final double[] fromSi;

  private final double[] fromPattern;
  private final @Nullable Projector projector;

  /**
   * The patterns that a source at one place can make, as orthonormal rows, and the moment that
   * makes each.
   */
  private record Candidate(Vector3D source, List<double[]> patterns, List<Vector3D> moments) {
    double explained(float[] pattern) {
      return patterns.stream().mapToDouble(own -> Math.pow(dot(own, pattern), 2)).sum();
    }
  }

  /**
   * One dipole for each pattern, or the reason why there can be none. A channel that is 0 in all of
   * them is taken to be dead.
   *
   * @param scale by channel, what a weight is multiplied by to be in SI units; empty if that is not
   *     known
   */
  public static List<Dipole> fit(
      List<Channel> channels, Geometry geometry, double[] scale, List<float[]> patterns) {
    // A dictionary's file shows that it is of raw signal only by its scales of 1, which say nothing
    // of the noise.
    boolean isRaw = Arrays.stream(scale).allMatch(one -> one == 1);
    Locator locator = new Locator(channels, geometry, isRaw ? new double[0] : scale, patterns);
    List<Candidate> grid = locator.grid();
    return patterns.stream().map(pattern -> locator.fit(pattern, grid)).toList();
  }

  /** Fits as {@link #fit} does, but gives no dipoles where the sensors do not allow them. */
  public static List<Dipole> fitIfPossible(
      List<Channel> channels, Geometry geometry, double[] scale, List<float[]> patterns) {
    try {
      return fit(channels, geometry, scale, patterns);
    } catch (BadInputException e) {
      return List.of();
    }
  }

  private Locator(
      List<Channel> channels, Geometry geometry, double[] scale, List<float[]> patterns) {
    IntPredicate isAlive = c -> patterns.stream().anyMatch(pattern -> pattern[c] != 0);
    field = new LeadField(channels, isAlive, geometry);
    List<LeadField.Row> rows = field.rows;
    if (rows.isEmpty()) {
      throw new BadInputException(
          "there are no positions for the channels "
              + BadInputException.some(channels.stream().map(Channel::name).toList())
              + "; MEG needs a FIF file with a known type of coil, and EEG needs positions or names of the 10-20 or 10-10 system");
    }
    double[] known = scale.length > 0 ? scale : assumedScale(channels.size(), patterns);
    Map<LeadField.Kind, Double> levels =
        byKind(row -> scale.length > 0 ? scale[row.channel()] : row.kind().noise);
    fromSi = rows.stream().mapToDouble(row -> 1 / requireNonNull(levels.get(row.kind()))).toArray();
    fromPattern = whitened(row -> known[row.channel()]);
    List<double[]> removed = new ArrayList<>();
    removed.add(whitened(row -> row.kind() == LeadField.Kind.REFERENTIAL ? 1 : 0));
    for (Map<String, Double> vector : geometry.projectors()) {
      removed.add(whitened(row -> vector.getOrDefault(row.name(), 0.0)));
    }
    removed.removeIf(vector -> Arrays.stream(vector).allMatch(weight -> weight == 0));
    projector = removed.isEmpty() ? null : new Projector(removed);
    int taken = projector == null ? 0 : projector.count();
    if (rows.size() - taken < MIN_SIGNALS) {
      throw new BadInputException(
          "too few sensors to locate a source: %s good ones have a position, and at least %s are needed"
              .formatted(rows.size(), MIN_SIGNALS + taken));
    }
    reach = field.reach();
    if (reach < field.head.radius() / 3) {
      throw new BadInputException(
          "a sensor lies in the middle of the head; give the head's centre with --origin");
    }
  }

  private double[] whitened(ToDoubleFunction<LeadField.Row> weight) {
    return IntStream.range(0, fromSi.length)
        .mapToDouble(r -> weight.applyAsDouble(field.rows.get(r)) * fromSi[r])
        .toArray();
  }

  /** Each kind's median of some value. */
  private Map<LeadField.Kind, Double> byKind(ToDoubleFunction<LeadField.Row> value) {
    Map<LeadField.Kind, Double> medians = new EnumMap<>(LeadField.Kind.class);
    for (List<LeadField.Row> same :
        field.rows.stream().collect(Collectors.groupingBy(LeadField.Row::kind)).values()) {
      medians.put(same.get(0).kind(), Quantiles.median(same.stream().mapToDouble(value).toArray()));
    }
    return medians;
  }

  /**
   * Weights are in proportion to SI units, unless each kind was plainly brought to a common size.
   */
  private double[] assumedScale(int channels, List<float[]> patterns) {
    ToDoubleFunction<LeadField.Row> weight =
        row -> patterns.stream().mapToDouble(pattern -> Math.abs(pattern[row.channel()])).sum();
    Collection<Double> sizes = byKind(row -> weight.applyAsDouble(row) / row.kind().noise).values();
    boolean isRescaled = Collections.max(sizes) > RESCALED * Collections.min(sizes);
    double[] scale = new double[channels];
    field.rows.forEach(row -> scale[row.channel()] = isRescaled ? row.kind().noise : 1);
    return scale;
  }

  private List<Candidate> grid() {
    List<Candidate> grid = new ArrayList<>();
    int side = 2 * GRID_STEPS;
    for (int i = 0; i < side * side * side; i++) {
      Vector3D source =
          new Vector3D(onGrid(i % side), onGrid(i / side % side), onGrid(i / side / side));
      if (source.getNorm() < reach) {
        grid.add(candidateAt(source));
      }
    }
    return grid;
  }

  private double onGrid(int index) {
    return (index + 0.5 - GRID_STEPS) / GRID_STEPS * reach;
  }

  private Candidate candidateAt(Vector3D source) {
    float[] leads = field.at(source, fromSi);
    if (projector != null) {
      projector.apply(leads);
    }
    int count = fromSi.length;
    double[][] gram = new double[3][3];
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j <= i; j++) {
        for (int r = 0; r < count; r++) {
          gram[i][j] += (double) leads[i * count + r] * leads[j * count + r];
        }
        gram[j][i] = gram[i][j];
      }
    }
    Candidate found = new Candidate(source, new ArrayList<>(), new ArrayList<>());
    if (!Double.isFinite(gram[0][0] + gram[1][1] + gram[2][2])) {
      return found;
    }
    // The largest comes first.
    EigenDecomposition eigen = new EigenDecomposition(MatrixUtils.createRealMatrix(gram));
    double[] gains = eigen.getRealEigenvalues();
    for (int k = 0; k < 3 && gains[k] > LEAST_GAIN * LEAST_GAIN * gains[0]; k++) {
      Vector3D moment =
          new Vector3D(eigen.getEigenvector(k).toArray()).scalarMultiply(1 / Math.sqrt(gains[k]));
      double[] m = moment.toArray();
      double[] pattern = new double[count];
      Arrays.setAll(
          pattern, r -> m[0] * leads[r] + m[1] * leads[count + r] + m[2] * leads[2 * count + r]);
      found.moments.add(moment);
      found.patterns.add(pattern);
    }
    return found;
  }

  private Dipole fit(float[] weights, List<Candidate> grid) {
    double[] whitened = new double[fromSi.length];
    Arrays.setAll(whitened, r -> weights[field.rows.get(r).channel()] * fromPattern[r]);
    double largest = Arrays.stream(whitened).map(Math::abs).max().orElseThrow();
    float[] pattern = new float[whitened.length];
    IntStream.range(0, pattern.length).forEach(r -> pattern[r] = (float) (whitened[r] / largest));
    if (projector != null) {
      projector.apply(pattern);
    }
    double energy =
        IntStream.range(0, pattern.length).mapToDouble(r -> pattern[r] * pattern[r]).sum();
    Vector3D centre = Heads.centre(field.head);
    if (!(energy > 1e-9)) {
      return new Dipole(centre.toArray(), new double[3], 0, field.head);
    }
    Vector3D start =
        Collections.max(grid, Comparator.comparingDouble(one -> one.explained(pattern))).source;
    double[] found =
        new SimplexOptimizer(new SimpleValueChecker(0, 1e-7, MAX_ITERATIONS))
            .optimize(
                MaxEval.unlimited(),
                GoalType.MAXIMIZE,
                new InitialGuess(start.toArray()),
                new NelderMeadSimplex(3, reach / GRID_STEPS / 2),
                // Beyond the limit, a slope leads back to it.
                new ObjectiveFunction(
                    at ->
                        candidateAt(inside(at)).explained(pattern) / energy
                            - inside(at).distance(new Vector3D(at))))
            .getPoint();
    Candidate best = candidateAt(inside(found));
    Vector3D moment = Vector3D.ZERO;
    for (int k = 0; k < best.moments.size(); k++) {
      moment = moment.add(dot(best.patterns.get(k), pattern), best.moments.get(k));
    }
    return new Dipole(
        centre.add(best.source).toArray(),
        (moment.getNorm() > 0 ? moment.normalize() : moment).toArray(),
        Math.min(1, best.explained(pattern) / energy),
        field.head);
  }

  private Vector3D inside(double[] place) {
    Vector3D source = new Vector3D(place);
    return source.scalarMultiply(Math.min(1, reach / source.getNorm()));
  }

  private static double dot(double[] one, float[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }
}
