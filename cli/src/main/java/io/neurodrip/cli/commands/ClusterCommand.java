package io.neurodrip.cli.commands;

import io.neurodrip.cli.options.Console;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.tables.TableWriter;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.Clustering;
import io.neurodrip.core.learning.Clustering.Person;
import io.neurodrip.core.learning.Motif;
import io.neurodrip.monitoring.text.Terminal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "cluster", description = "Groups the atoms of several people's dictionaries.")
public final class ClusterCommand extends Subcommand {
  private static final int SHOWN = 20;
  private static final String[] GROUP_COLUMNS = {"group", "name", "people", "share", "atoms"};

  @Parameters(arity = "1..*", paramLabel = "F.npz", description = "One dictionary per person.")
  List<Path> files;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Folder for the tables and the groups' dictionary.")
  Path out;

  @Option(
      names = "--similarity",
      paramLabel = "R",
      description =
          "Spatial and temporal correlation that a group needs. Default: ${DEFAULT-VALUE}.")
  double similarity = Clustering.DEFAULT_SIMILARITY;

  @Override
  void run(Console console) {
    Map<String, Dictionary> dictionaries = new LinkedHashMap<>();
    for (Path file : files) {
      OutputFile.requireOther(out.resolve("dictionary.npz"), file);
      if (dictionaries.put(file.toString(), DictionaryFile.read(file)) != null) {
        throw new BadInputException(file + " is named twice");
      }
    }
    Clustering clustering = Clustering.of(dictionaries, similarity);
    List<List<String>> shown = new ArrayList<>(List.of(List.of(GROUP_COLUMNS)));
    try (TableWriter groups = new TableWriter(out.resolve("groups.tsv"), GROUP_COLUMNS);
        TableWriter members =
            new TableWriter(
                out.resolve("members.tsv"), "group", "file", "atom", "spatial", "temporal");
        TableWriter people =
            new TableWriter(out.resolve("people.tsv"), "file", "atoms", "distinct", "alike")) {
      List<String> names = clustering.dictionary().names();
      for (int g = 0; g < clustering.groups().size(); g++) {
        Clustering.Group group = clustering.groups().get(g);
        String name = g < names.size() ? names.get(g) : "n/a";
        int atoms = group.members().size();
        groups.row(g, name, group.people(), (float) group.share(), atoms);
        String share = Terminal.format("%.0f%%", 100 * group.share());
        shown.add(Stream.of(g, name, group.people(), share, atoms).map(Object::toString).toList());
        for (Motif member : group.members()) {
          Motif.Match match = group.representative().against(member);
          String file = clustering.people().get(member.person()).name();
          members.row(g, file, member.atom(), (float) match.spatial(), (float) match.temporal());
        }
      }
      for (Person person : clustering.people()) {
        people.row(person.name(), person.atoms(), person.distinct(), person.alike());
      }
      DictionaryFile.write(out.resolve("dictionary.npz"), clustering.dictionary());
      List.of(groups, members, people).forEach(TableWriter::commit);
    }
    List<String> alike =
        clustering.people().stream().filter(Person::alike).map(Person::name).toList();
    String text = Terminal.table(shown.subList(0, Math.min(shown.size(), SHOWN + 1)));
    if (shown.size() > SHOWN + 1) {
      text += "and " + (shown.size() - SHOWN - 1) + " more in groups.tsv\n";
    }
    if (!alike.isEmpty()) {
      text += "\nNearly all atoms are alike in " + Terminal.safe(BadInputException.some(alike));
      text += alike.size() < files.size() ? ", left out of the groups.\n" : ".\n";
    }
    console.result(text);
  }
}
