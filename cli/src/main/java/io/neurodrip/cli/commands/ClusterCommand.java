package io.neurodrip.cli.commands;

import io.neurodrip.cli.options.Console;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.tables.TableWriter;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.Clustering;
import io.neurodrip.core.learning.Motif;
import io.neurodrip.monitoring.text.Terminal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "cluster", description = "Groups the atoms of several people's dictionaries.")
public final class ClusterCommand extends Subcommand {
  private static final int SHOWN = 20;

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
    List<List<String>> shown =
        new ArrayList<>(List.of(List.of("group", "name", "people", "share", "atoms")));
    try (TableWriter groups =
            new TableWriter(
                out.resolve("groups.tsv"), "group", "name", "people", "share", "atoms");
        TableWriter members =
            new TableWriter(
                out.resolve("members.tsv"), "group", "file", "atom", "spatial", "temporal");
        TableWriter people =
            new TableWriter(out.resolve("people.tsv"), "file", "atoms", "distinct", "alike")) {
      for (int g = 0; g < clustering.groups().size(); g++) {
        Clustering.Group group = clustering.groups().get(g);
        String name =
            g < clustering.dictionary().names().size()
                ? clustering.dictionary().names().get(g)
                : "n/a";
        groups.row(g, name, group.people(), (float) group.share(), group.members().size());
        shown.add(
            List.of(
                Integer.toString(g),
                name,
                Integer.toString(group.people()),
                Terminal.format("%.0f%%", 100 * group.share()),
                Integer.toString(group.members().size())));
        for (Motif member : group.members()) {
          Motif.Match match = group.representative().against(member);
          members.row(
              g,
              clustering.people().get(member.person()).name(),
              member.atom(),
              (float) match.spatial(),
              (float) match.temporal());
        }
      }
      clustering
          .people()
          .forEach(
              person ->
                  people.row(person.name(), person.atoms(), person.distinct(), person.alike()));
      DictionaryFile.write(out.resolve("dictionary.npz"), clustering.dictionary());
      List.of(groups, members, people).forEach(TableWriter::commit);
    }
    List<String> alike =
        clustering.people().stream()
            .filter(Clustering.Person::alike)
            .map(Clustering.Person::name)
            .toList();
    console.result(
        Terminal.table(shown.subList(0, Math.min(shown.size(), SHOWN + 1)))
            + (shown.size() > SHOWN + 1
                ? "and " + (shown.size() - SHOWN - 1) + " more in groups.tsv\n"
                : "")
            + (alike.isEmpty()
                ? ""
                : "\nNearly all atoms are alike in "
                    + Terminal.safe(BadInputException.some(alike))
                    + (alike.size() < files.size() ? ", left out of the groups.\n" : ".\n")));
  }
}
