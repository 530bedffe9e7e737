package io.neurodrip.cli.options;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.LabelPools;
import io.neurodrip.core.recording.Spellings;
import io.neurodrip.core.recording.Stimulus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apiguardian.api.API;
import picocli.CommandLine.Option;

/** Pools of labels. */
@API(status = API.Status.INTERNAL)
public final class LabelOption {
  @Option(
      names = "--label",
      paramLabel = "NAME=A,B",
      description =
          "Pools labels under one name. Each may be a tag, a pattern with *, or a range of codes such as 100-399.")
  Map<String, String> typed = new LinkedHashMap<>();

  public LabelPools pools() {
    Map<String, List<String>> members = new LinkedHashMap<>();
    typed.forEach(
        (name, labels) -> members.put(name, TypedNames.of(List.of(labels.split(",", -1)))));
    return new LabelPools(members);
  }

  /**
   * A whole recording's stimuli under their pools' names. A member that matches none of them gets a
   * notice, as does a label that seems misspelled.
   */
  List<Stimulus> pool(List<Stimulus> stimuli, Console console) {
    LabelPools pools = pools();
    Map<String, String> names = new TreeMap<>();
    stimuli.forEach(one -> names.computeIfAbsent(one.label(), pools::nameOf));
    List<String> unmatched = pools.unmatched(names.keySet());
    if (!unmatched.isEmpty() && !stimuli.isEmpty()) {
      console.notice(
          "--label names %s, but the stimuli are labelled %s"
              .formatted(
                  BadInputException.some(unmatched), BadInputException.some(names.keySet())));
    }
    List<Stimulus> pooled =
        stimuli.stream().map(one -> one.labelled(requireNonNull(names.get(one.label())))).toList();
    Spellings.notices(pooled).forEach(console::notice);
    return pooled;
  }
}
