package io.neurodrip.cli.options;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.core.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/**
 * The file of {@code --config}, where every option is a key. Flags win over it.
 *
 * <p>One file can serve several commands, so a key of another command is passed over. Values are
 * taken as they were typed: a label {@code no} or {@code 010} stays that.
 */
public final class ConfigFile {
  @Option(
      names = "--config",
      paramLabel = "F.yaml",
      description = "Options from a file, each as a key. Flags win.")
  @Nullable Path file;

  /** The arguments, with those of the file that they name added after the command. */
  public static String[] expand(CommandLine program, String[] arguments, Consumer<String> notices) {
    CommandLine command = program.getSubcommands().get(arguments[0]);
    List<String> given =
        Arrays.stream(arguments)
            .takeWhile(argument -> !argument.equals("--"))
            .flatMap(one -> one.startsWith("--") ? Stream.of(one.split("=", 2)) : Stream.of(one))
            .toList();
    int at = given.lastIndexOf("--config") + 1;
    if (command == null || at == 0 || at == given.size()) {
      return arguments;
    }
    Path file = Path.of(given.get(at));
    List<String> expanded = new ArrayList<>(List.of(arguments));
    Set<String> seen = new HashSet<>();
    for (NodeTuple entry : entries(file, notices)) {
      Node keyNode = entry.getKeyNode();
      String key = scalar(file, keyNode);
      String name =
          "--" + key.strip().toLowerCase(Locale.ROOT).replace('_', '-').replaceFirst("^--", "");
      boolean known =
          program.getSubcommands().values().stream()
              .anyMatch(other -> other.getCommandSpec().findOption(name) != null);
      // The job jar knows no other command, so it cannot tell their keys from mistakes.
      if (!known && program.getSubcommands().size() == 1) {
        notices.accept(file + " has the key " + key + ", which the job does not use");
      } else if (!known || name.equals("--config") || name.equals("--help")) {
        String hint = "see neurodrip " + arguments[0] + " --help";
        throw error(file, keyNode, "has the key " + key + ", which is no option; " + hint);
      }
      if (!seen.add(name)) {
        throw error(file, keyNode, "has the key " + key + " a second time");
      }
      OptionSpec option = command.getCommandSpec().findOption(name);
      if (option != null
          && (option.typeInfo().isMap() || !given.contains(name))
          && !entry.getValueNode().getTag().equals(Tag.NULL)) {
        List<String> values = values(file, option, entry.getValueNode());
        expanded.addAll(1, values.stream().map(value -> name + "=" + value).toList());
      }
    }
    return expanded.toArray(String[]::new);
  }

  static List<NodeTuple> entries(Path file, Consumer<String> notices) {
    boolean isEmpty = file.toFile().isFile() && file.toFile().length() == 0;
    try (Reader text = isEmpty ? Reader.nullReader() : TextFile.open(file, notices)) {
      Node root = new Yaml(new LoaderOptions()).compose(text);
      if (root instanceof MappingNode mapping) {
        return mapping.getValue();
      }
      if (root == null || root.getTag().equals(Tag.NULL)) {
        return List.of();
      }
      throw error(file, root, "must hold options as lines such as \"window: 120\"");
    } catch (MarkedYAMLException e) {
      int line = e.getProblemMark().getLine() + 1;
      throw new BadInputException(
          file + " line " + line + " is not valid YAML: " + e.getProblem(), e);
    } catch (YAMLException e) {
      throw new BadInputException(file + " is not valid YAML: " + e.getMessage(), e);
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }

  /** Nested keys, joined by dots, each with its value. */
  static List<String> flattened(Path file, String prefix, Node node) {
    if (!(node instanceof MappingNode mapping)) {
      return List.of(prefix + "=" + joined(file, node));
    }
    List<String> lines = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (NodeTuple entry : mapping.getValue()) {
      Node keyNode = entry.getKeyNode();
      String key = (prefix.isEmpty() ? "" : prefix + ".") + scalar(file, keyNode).strip();
      if (!seen.add(key) || key.chars().filter(letter -> letter == '.').count() > 1) {
        throw error(file, keyNode, "has the key " + key + " a second time, or nested too deeply");
      }
      lines.addAll(flattened(file, key, entry.getValueNode()));
    }
    return lines;
  }

  private static List<String> values(Path file, OptionSpec option, Node node) {
    if (node instanceof MappingNode && option.longestName().equals("--" + ProtocolFile.KEY)) {
      return List.of(file.toAbsolutePath().toString());
    }
    if (node instanceof MappingNode && option.typeInfo().isMap()) {
      return flattened(file, "", node);
    }
    if (node instanceof SequenceNode sequence) {
      List<String> items = sequence.getValue().stream().map(item -> joined(file, item)).toList();
      return option.isMultiValue() ? items : List.of(String.join(",", items));
    }
    String value = scalar(file, node);
    boolean isSwitch = option.type() == boolean.class && node.getTag().equals(Tag.BOOL);
    return List.of(isSwitch ? Boolean.toString(value.matches("(?i)true|yes|on")) : value);
  }

  /** One value, or a list of them with commas between. */
  private static String joined(Path file, Node node) {
    return node instanceof SequenceNode list
        ? list.getValue().stream().map(item -> scalar(file, item)).collect(Collectors.joining(","))
        : scalar(file, node);
  }

  static String scalar(Path file, Node node) {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue();
    }
    throw error(file, node, "has a nested value, where one value or a list of them belongs");
  }

  static BadInputException error(Path file, Node node, String complaint) {
    return new BadInputException(
        file + " line " + (node.getStartMark().getLine() + 1) + " " + complaint);
  }
}
