package io.neurodrip.core.recording;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import java.io.Serializable;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * Gives several labels one name. A label belongs to the first pool that has it.
 *
 * @param members by each pool's name: labels, tags, patterns with {@code *}, codes, or ranges of
 *     codes such as {@code 100-399}
 */
public record LabelPools(Map<String, List<String>> members) implements Serializable {
  public static final LabelPools NONE = new LabelPools(Map.of());

  /** A code as a trigger channel gives it, or as BrainVision and EEGLAB spell it. */
  private static final Pattern CODE = Pattern.compile("(?:Stimulus/)?S? *(\\d{1,15})(?:\\.0+)?");

  private static final Pattern RANGE = Pattern.compile("(\\d{1,15})(?: *[-–] *(\\d{1,15}))?");

  public LabelPools {
    Map<String, List<String>> checked = new LinkedHashMap<>();
    members.forEach(
        (name, labels) -> {
          if (name.isBlank()
              || name.length() > Limits.MAX_NAME
              || labels.isEmpty()
              || MarkedSpans.isOne(name, 0)) {
            throw new BadInputException(
                "--label needs a name and its labels, as in fist=T1,T2, not "
                    + name
                    + "="
                    + String.join(",", labels));
          }
          checked.put(
              Stimulus.canonical(name.strip()), labels.stream().map(Stimulus::canonical).toList());
        });
    members = Collections.unmodifiableMap(checked);
  }

  /** The name of a label's pool, or the label if it is in none. */
  public String nameOf(String label) {
    for (Map.Entry<String, List<String>> pool : members.entrySet()) {
      if (pool.getValue().stream().anyMatch(member -> matches(member, label))) {
        return pool.getKey();
      }
    }
    return label;
  }

  /** The members that match none of some labels, which is likely a mistake. */
  @API(status = API.Status.INTERNAL)
  public List<String> unmatched(Collection<String> labels) {
    return members.values().stream()
        .flatMap(List::stream)
        .filter(member -> labels.stream().noneMatch(label -> matches(member, label)))
        .toList();
  }

  private static boolean matches(String member, String label) {
    Matcher range = RANGE.matcher(member);
    Matcher code = CODE.matcher(label);
    if (range.matches() && code.matches()) {
      long value = Long.parseLong(code.group(1));
      return value >= Long.parseLong(range.group(1))
          && value <= Long.parseLong(Objects.requireNonNullElse(range.group(2), range.group(1)));
    }
    return Tags.standsFor(member, label) || fits(member.split("\\*", -1), label);
  }

  /** Whether a label has a pattern's pieces in order, from its first letter to its last. */
  private static boolean fits(String[] pieces, String label) {
    int at = pieces.length > 1 && label.startsWith(pieces[0]) ? pieces[0].length() : -1;
    for (int i = 1; i < pieces.length - 1 && at >= 0; i++) {
      int found = label.indexOf(pieces[i], at);
      at = found < 0 ? -1 : found + pieces[i].length();
    }
    return at >= 0 && label.substring(at).endsWith(pieces[pieces.length - 1]);
  }

  /** Saves these pools, or returns the restored ones. */
  @API(status = API.Status.INTERNAL)
  public LabelPools transfer(StateTransfer state) {
    Map<String, List<String>> moved = new LinkedHashMap<>();
    for (String name : state.texts(List.copyOf(members.keySet()))) {
      moved.put(name, state.texts(members.getOrDefault(name, List.of())));
    }
    return new LabelPools(moved);
  }
}
