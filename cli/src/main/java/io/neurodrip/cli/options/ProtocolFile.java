package io.neurodrip.cli.options;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.responses.Protocol;
import io.neurodrip.core.responses.Site;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * Reads the key {@code protocol} of a settings file: labels, their sites, and what each site is.
 */
final class ProtocolFile {
  static final String KEY = "protocol";

  private static final List<String> SITE_KEYS =
      List.of("channels", "peak", "name", "control", "kind", "band", "epoch", "blank", "limits");

  private final Path file;

  private ProtocolFile(Path file) {
    this.file = file;
  }

  static Protocol read(Path file) {
    Node labels =
        ConfigFile.entries(file, notice -> {}).stream()
            .filter(
                entry -> ConfigFile.scalar(file, entry.getKeyNode()).strip().equalsIgnoreCase(KEY))
            .map(NodeTuple::getValueNode)
            .findFirst()
            .orElseThrow(() -> new BadInputException(file + " has no key " + KEY));
    ProtocolFile reader = new ProtocolFile(file);
    List<Site> sites = new ArrayList<>();
    reader
        .entries(labels, "each label with its sites")
        .forEach(
            (label, ofLabel) ->
                reader
                    .entries(
                        ofLabel, "the sites of " + label + ", such as \"cortex: {channels: [Cz]}\"")
                    .forEach((name, site) -> sites.add(reader.site(label, name, site))));
    return reader.at(labels, () -> new Protocol(sites));
  }

  /** In order. YAML's merge key adds those of an anchor that are not there already. */
  private Map<String, Node> entries(Node node, String expected) {
    if (!(node instanceof MappingNode mapping) || mapping.getValue().isEmpty()) {
      throw ConfigFile.error(file, node, "must hold " + expected);
    }
    Map<String, Node> entries = new LinkedHashMap<>();
    Set<String> seen = new HashSet<>();
    for (NodeTuple entry : mapping.getValue()) {
      String key = ConfigFile.scalar(file, entry.getKeyNode()).strip();
      if (!seen.add(key)) {
        throw ConfigFile.error(file, entry.getKeyNode(), "has the key " + key + " a second time");
      }
      if (!entry.getKeyNode().getTag().equals(Tag.MERGE)) {
        entries.put(key, entry.getValueNode());
      } else if (entry.getValueNode() instanceof MappingNode merged
          && merged.getEndMark().getIndex() < entry.getKeyNode().getStartMark().getIndex()) {
        entries(merged, expected).forEach(entries::putIfAbsent);
      } else {
        throw ConfigFile.error(file, entry.getKeyNode(), "can merge only one earlier mapping");
      }
    }
    return entries;
  }

  private Site site(String label, String name, Node node) {
    Map<String, Node> keys = new HashMap<>();
    entries(node, "the keys of the site " + name + ", such as channels")
        .forEach(
            (typed, value) -> {
              String key = typed.toLowerCase(Locale.ROOT);
              if (!SITE_KEYS.contains(key)) {
                throw ConfigFile.error(
                    file,
                    value,
                    "has the key "
                        + typed
                        + ", which no site has; there are "
                        + String.join(", ", SITE_KEYS));
              }
              if (!value.getTag().equals(Tag.NULL) && keys.put(key, value) != null) {
                throw ConfigFile.error(file, value, "has the key " + typed + " a second time");
              }
            });
    Map<String, String> limits = new TreeMap<>();
    if (keys.containsKey("limits")) {
      var unused = entries(keys.get("limits"), "limits such as \"response-lost.share: 0.2\"");
      ConfigFile.flattened(file, "", keys.get("limits")).stream()
          .map(line -> line.split("=", 2))
          .forEach(parts -> limits.put(parts[0], parts[1]));
    }
    Site.Kind kind = kind(keys.get("kind"), keys.get("control"));
    List<String> channels = keys.containsKey("channels") ? items(keys.get("channels")) : List.of();
    String peakName =
        keys.containsKey("name") ? ConfigFile.scalar(file, keys.get("name")).strip() : "";
    Span peak = pair(keys.get("peak"), Span::new);
    Band band = pair(keys.get("band"), Band::new);
    Span epoch = pair(keys.get("epoch"), Span::new);
    Span blank = pair(keys.get("blank"), Span::new);
    return at(
        node,
        () -> new Site(label, name, kind, channels, peak, peakName, band, epoch, blank, limits));
  }

  private Site.Kind kind(@Nullable Node given, @Nullable Node control) {
    String kind = given == null ? "evoked" : ConfigFile.scalar(file, given);
    Site.Kind read =
        given == null
            ? Site.Kind.EVOKED
            : at(given, () -> Converters.choice(Site.Kind.values(), kind.strip()));
    String isControl = control == null ? "no" : ConfigFile.scalar(file, control);
    if (control == null || !at(control, () -> Converters.isOn("control", isControl.strip()))) {
      return read;
    }
    if (read == Site.Kind.MUSCLE) {
      throw ConfigFile.error(
          file, control, "makes a muscle a control site, which only an averaged response can be");
    }
    return Site.Kind.CONTROL;
  }

  /** The items of a YAML list, or of a text with commas between them. */
  private List<String> items(Node node) {
    Stream<String> items =
        node instanceof SequenceNode sequence
            ? sequence.getValue().stream().map(item -> ConfigFile.scalar(file, item))
            : Arrays.stream(ConfigFile.scalar(file, node).split(",", -1));
    return items.map(String::strip).filter(item -> !item.isEmpty()).toList();
  }

  private <T> @Nullable T pair(@Nullable Node node, BiFunction<Double, Double, T> make) {
    if (node == null) {
      return null;
    }
    List<String> ends = items(node);
    if (ends.size() != 2) {
      throw ConfigFile.error(
          file,
          node,
          "needs two numbers, such as [0.016, 0.026], with a point as the decimal mark");
    }
    return at(
        node, () -> make.apply(Converters.number(ends.get(0)), Converters.number(ends.get(1))));
  }

  /** Adds the place in the file to an error. */
  private <T> T at(Node node, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (BadInputException e) {
      throw ConfigFile.error(file, node, "is wrong: " + e.getMessage());
    }
  }
}
