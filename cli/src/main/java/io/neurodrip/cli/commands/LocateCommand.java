package io.neurodrip.cli.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.MontageOptions;
import io.neurodrip.cli.options.OriginOption;
import io.neurodrip.cli.options.TypedNames;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.recordings.Recordings;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.LocationRecords;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.learning.AtomNames;
import io.neurodrip.core.learning.Motif;
import io.neurodrip.core.location.Dipole;
import io.neurodrip.core.location.Heads;
import io.neurodrip.core.location.Locator;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Geometry;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.monitoring.text.DipoleText;
import io.neurodrip.monitoring.text.Terminal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "locate",
    description = "Fits a dipole in a spherical head to each atom of a dictionary.")
public final class LocateCommand extends Subcommand {
  @Parameters(paramLabel = "F.npz", description = "The dictionary.")
  Path file;

  @Option(
      names = "--sensors",
      required = true,
      paramLabel = "RECORDING",
      description =
          "A recording that tells where the channels lie, by their positions or their names.")
  Path sensors;

  @Option(
      names = "--channels",
      split = ",",
      paramLabel = "NAME",
      description = "Channels to use, by name or type. Default: the dictionary's.")
  List<String> wanted = new ArrayList<>();

  @Option(
      names = "--json",
      description = "Prints a list with each atom's position, orientation and goodness.")
  boolean json;

  @Mixin OriginOption origin;
  @Mixin MontageOptions montage;

  @Override
  void run(Console console) {
    Dictionary whole = DictionaryFile.read(file);
    Layout layout;
    try (Recording recording =
        montage.of(
            Recordings.open(sensors, whole.sfreq(), notice -> {}), sensors, whole, console)) {
      layout = recording.layout();
    }
    ChannelChoice choice =
        ChannelChoice.match(layout, whole, TypedNames.of(wanted), sensors.toString());
    Dictionary used = whole.onChannels(choice.inDictionary());
    Geometry geometry = origin.applyTo(layout.geometry());
    List<Channel> channels =
        Arrays.stream(choice.inRecording()).mapToObj(layout.channels()::get).toList();
    List<Dipole> dipoles =
        Locator.fit(channels, geometry, used.scale(), Motif.spatialPatterns(used.atoms()));
    Geometry.Sphere head = Heads.of(geometry);
    console.notice(
        Terminal.format(
                "the head is a sphere of %.0f mm around %.0f, %.0f, %.0f mm",
                1000 * head.radius(), 1000 * head.x(), 1000 * head.y(), 1000 * head.z())
            + (geometry.head() == null
                ? ", which is assumed, as " + sensors + " has no points of its own head"
                : ""));
    Legend legend = AtomNames.legend(whole, dipoles.stream().map(Dipole::place).toList());
    console.result(json ? toJson(legend, dipoles) : DipoleText.of(legend, dipoles));
  }

  private static String toJson(Legend legend, List<Dipole> dipoles) {
    ArrayNode list = Json.object().arrayNode();
    for (int k = 0; k < dipoles.size(); k++) {
      list.addObject()
          .put("atom", k)
          .put("name", legend.name(k))
          .setAll(LocationRecords.of(dipoles.get(k)));
    }
    return list + "\n";
  }
}
