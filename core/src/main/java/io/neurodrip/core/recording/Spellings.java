package io.neurodrip.core.recording;

import java.text.Normalizer;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** Finds labels that are likely slips of the keyboard. */
@API(status = API.Status.INTERNAL)
public final class Spellings {
  private static final int MAX_NOTICES = 5;

  /**
   * A slip is at most so frequent, as a share of the label that was meant. Otherwise both are
   * meant, as A and a may be.
   */
  private static final double RARE = 0.5;

  private Spellings() {}

  /**
   * A notice for each rare label that differs from a frequent one only in case, width, blanks or a
   * final stop.
   */
  public static List<String> notices(Collection<Stimulus> stimuli) {
    Map<String, Long> counts =
        stimuli.stream()
            .collect(Collectors.groupingBy(Stimulus::label, TreeMap::new, Collectors.counting()));
    Map<String, Map.Entry<String, Long>> usual = new HashMap<>();
    counts
        .entrySet()
        .forEach(
            label ->
                usual.merge(
                    plain(label.getKey()),
                    label,
                    BinaryOperator.maxBy(Map.Entry.comparingByValue())));
    return counts.entrySet().stream()
        .flatMap(
            label ->
                Stream.ofNullable(usual.get(plain(label.getKey())))
                    .filter(meant -> (double) label.getValue() <= RARE * (double) meant.getValue())
                    .map(
                        meant ->
                            "the label '%s' (%s of the stimuli) is nearly '%s' (%s), but counts as another; --label can join them"
                                .formatted(
                                    label.getKey(),
                                    label.getValue(),
                                    meant.getKey(),
                                    meant.getValue())))
        .limit(MAX_NOTICES)
        .toList();
  }

  private static String plain(String label) {
    return Normalizer.normalize(label, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[\\s\\p{Cf}]|[.。]$", "");
  }
}
