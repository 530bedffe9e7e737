package io.neurodrip.cli.commands;

import io.neurodrip.cli.options.Console;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.numpy.NpzReader;
import io.neurodrip.connectors.numpy.NpzWriter;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.learning.AtomNames;
import io.neurodrip.monitoring.text.DictionaryText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "name",
    description =
        "Lists a dictionary's atoms, or renames some. A name that ends in ? is a suggestion.")
public final class NameCommand extends Subcommand {
  private static final Pattern RENAMING = Pattern.compile("(\\d{1,6})=(.{0,200})", Pattern.DOTALL);

  @Parameters(
      index = "0",
      paramLabel = "F.npz",
      description = "The dictionary, which is changed in place.")
  Path file;

  @Parameters(
      index = "1..*",
      paramLabel = "ATOM=NAME",
      description = "Such as 0=blink. An empty name brings back a suggestion.")
  List<String> renamings = new ArrayList<>();

  @Override
  void run(Console console) {
    byte[] archive = NpzReader.bytesOf(file);
    Dictionary dictionary = DictionaryFile.decode(archive, file.toString());
    List<String> names = new ArrayList<>(AtomNames.legend(dictionary).names());
    for (String renaming : renamings) {
      Matcher parts = RENAMING.matcher(renaming);
      if (!parts.matches() || Integer.parseInt(parts.group(1)) >= names.size()) {
        throw new BadInputException(
            "%s must be ATOM=NAME, with an atom from 0 to %s and a name of at most 200 characters"
                .formatted(renaming, names.size() - 1));
      }
      names.set(Integer.parseInt(parts.group(1)), parts.group(2).strip());
    }
    Legend legend = AtomNames.legend(dictionary.withNames(names));
    if (!renamings.isEmpty()) {
      // Every other array stays as it is, also those that neurodrip does not know.
      NpzWriter copy = new NpzWriter(new NpzReader(archive, file.toString()));
      OutputFile.write(file, copy.texts("names", legend.names()).toBytes());
    }
    console.result(DictionaryText.of(legend));
  }
}
