package io.neurodrip.core.pointprocess;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.statistics.Sorted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * Labels whose stimuli come together. No fit could tell which of them drives an atom, so they are
 * fitted as one.
 */
@API(status = API.Status.INTERNAL)
public final class Coincidence {
  /** A frame of a screen. */
  private static final double TOGETHER_SECONDS = 0.02;

  private static final double LEAST_SHARE = 0.95;
  private static final int LEAST_STIMULI = 3;

  private Coincidence() {}

  /**
   * Some labels' ascending onsets, with those that coincide under one name, such as {@code
   * flash+tone}.
   */
  static Map<String, double[]> merged(Map<String, double[]> stimuli) {
    Map<String, double[]> merged = new LinkedHashMap<>();
    groups(stimuli)
        .forEach(
            group ->
                merged.put(String.join("+", group), requireNonNull(stimuli.get(group.get(0)))));
    return merged;
  }

  /** A sentence for each group of labels that coincide. */
  public static List<String> notices(Map<String, double[]> stimuli) {
    return groups(stimuli).stream()
        .filter(group -> group.size() > 1)
        .map(
            group ->
                "the labels %s coincide and cannot be told apart, so they are fitted as one, %s; --drivers picks one of them"
                    .formatted(String.join(" and ", group), String.join("+", group)))
        .toList();
  }

  private static List<List<String>> groups(Map<String, double[]> stimuli) {
    List<List<String>> groups = new ArrayList<>();
    stimuli.forEach(
        (label, onsets) ->
            groups.stream()
                .filter(group -> coincide(requireNonNull(stimuli.get(group.get(0))), onsets))
                .findFirst()
                .ifPresentOrElse(
                    group -> group.add(label), () -> groups.add(new ArrayList<>(List.of(label)))));
    return groups;
  }

  private static boolean coincide(double[] first, double[] second) {
    double needed = Math.max(LEAST_STIMULI, LEAST_SHARE * Math.max(first.length, second.length));
    return Math.min(first.length, second.length) >= needed
        && Arrays.stream(first)
                .filter(
                    onset ->
                        Sorted.countUpTo(second, onset + TOGETHER_SECONDS)
                            > Sorted.countUpTo(second, onset - TOGETHER_SECONDS))
                .count()
            >= needed;
  }
}
