package io.neurodrip.connectors.recordings.fif;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How much of each reference sensor a CTF system subtracts from each MEG sensor, at each grade of
 * its gradient compensation.
 */
final class FifCompensation {
  static final int GRADE_BLOCK = 371;
  static final int MATRIX_BLOCK = 357;
  private static final int KIND = 3580;
  private static final int WEIGHTS = 3581;
  private static final int CALIBRATED = 3582;
  private static final int ROW_NAMES = 3502;
  private static final int COLUMN_NAMES = 3503;

  /** CTF's own names of the grades: G1BR, G2BR and G3BR. */
  private static final List<Integer> KINDS = List.of(0x47314252, 0x47324252, 0x47334252);

  private static final class Grade {
    List<String> sensors = List.of();
    List<String> references = List.of();
    boolean isCalibrated;
    FifTags.@Nullable Tag weights;
  }

  private final Map<Integer, Grade> grades = new HashMap<>();
  private Grade open = new Grade();

  void add(FifTags.Tag tag) {
    switch (tag.kind()) {
      case KIND -> {
        int kind = (int) tag.number();
        open = new Grade();
        grades.put(KINDS.contains(kind) ? KINDS.indexOf(kind) + 1 : kind & 0xff, open);
      }
      case CALIBRATED -> open.isCalibrated = tag.number() != 0;
      case ROW_NAMES -> open.sensors = tag.names();
      case COLUMN_NAMES -> open.references = tag.names();
      case WEIGHTS -> open.weights = tag;
      default -> {}
    }
  }

  /** For one sensor, in SI units; {@code gains} are those of the file's channels. */
  Map<String, Double> of(String sensor, int grade, Map<String, Double> gains) {
    Grade found = grade == 0 ? null : grades.get(grade);
    Map<String, Double> weights = new TreeMap<>();
    if (found == null
        || found.weights == null
        || !found.sensors.contains(sensor)
        || found.weights.size()
            < (long) Float.BYTES * found.sensors.size() * found.references.size()) {
      return weights;
    }
    int count = found.references.size();
    double[] row =
        FifGeometry.floats(
            found.weights.data(0), Float.BYTES * count * found.sensors.indexOf(sensor), count);
    for (int r = 0; r < count; r++) {
      String reference = found.references.get(r);
      double scaled = row[r] * gains.getOrDefault(sensor, 1.0) / gains.getOrDefault(reference, 1.0);
      weights.put(reference, found.isCalibrated ? row[r] : scaled);
    }
    weights.values().removeIf(weight -> weight == 0 || !Double.isFinite(weight));
    return weights;
  }
}
