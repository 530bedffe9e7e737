package io.neurodrip.core.recording;

import java.util.List;
import org.apiguardian.api.API;

/**
 * Labels made of tags, as in MNE: {@code auditory} stands for {@code auditory/left} and {@code
 * auditory/right}, and so does a part of several tags, in any order.
 */
@API(status = API.Status.INTERNAL)
public final class Tags {
  private Tags() {}

  /** Whether a name is a label, or has only tags of that label. */
  public static boolean standsFor(String name, String label) {
    return name.equals(label)
        || (label.indexOf('/') >= 0
            && List.of(label.split("/", -1)).containsAll(List.of(name.split("/", -1))));
  }

  /** The name that is a label itself, or else the first that stands for it, or else the label. */
  public static String resolve(List<String> names, String label) {
    return names.contains(label) || label.indexOf('/') < 0
        ? label
        : names.stream().filter(name -> standsFor(name, label)).findFirst().orElse(label);
  }
}
