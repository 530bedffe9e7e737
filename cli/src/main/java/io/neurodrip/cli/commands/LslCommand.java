package io.neurodrip.cli.commands;

import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.KafkaOptions;
import io.neurodrip.cli.options.LslNetworkOptions;
import io.neurodrip.cli.options.PublisherOptions;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.lsl.Bridge;
import io.neurodrip.connectors.lsl.Discovery;
import io.neurodrip.connectors.lsl.Outlet;
import io.neurodrip.connectors.recordings.StreamInfo;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.monitoring.text.Terminal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "lsl",
    description = "Publishes a Lab Streaming Layer signal and its markers, until Ctrl-C.")
public final class LslCommand extends Subcommand {
  private static final Duration LOOK = Duration.ofSeconds(1);

  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      description = "The broker. Needed unless --list is given.")
  @Nullable String servers;

  @Option(names = "--list", description = "Only lists the streams.")
  boolean list;

  @Option(
      names = "--stream",
      paramLabel = "NAME",
      description =
          "The signal, by name or source id. Default: the only one, or the only one of brain signal.")
  String stream = "";

  @Option(
      names = "--markers",
      paramLabel = "NAME",
      description =
          "A marker stream, a trigger channel of the signal, or none. May be repeated. Default: every marker stream.")
  List<String> markers = new ArrayList<>();

  @Option(
      names = "--peer",
      paramLabel = "HOST",
      description = "Another machine to ask. May be repeated. Default: only this one.")
  List<String> peers = new ArrayList<>();

  @Option(names = "--multicast", description = "Asks the whole local network.")
  boolean multicast;

  @Mixin LslNetworkOptions network;

  @Option(
      names = "--wait",
      paramLabel = "S",
      description = "How long to look for the signal at first. Default: 15.")
  double wait = 15;

  @Option(
      names = "--unit",
      paramLabel = "UNIT",
      description = "Of electrodes that state none. Default: ${DEFAULT-VALUE}.")
  String unit = "uV";

  @Mixin PublisherOptions publishing;
  @Mixin KafkaOptions kafka;

  @Override
  void run(Console console) {
    Discovery discovery = network.discovery(peers, multicast);
    if (list) {
      console.result(table(discovery.find(LOOK), discovery.session()));
      return;
    }
    if (servers == null) {
      throw new BadInputException(
          "give the broker with --kafka HOST:PORT, or --list to see the streams");
    }
    if (!Unit.parse(unit).base().equals("V")) {
      throw new BadInputException("--unit must be V, mV, uV or nV, not " + unit);
    }
    KafkaAccess access = kafka.access(servers, console);
    RecordingPublisher.Outage outage = publishing.outage(console);

    Outlet signal = await(discovery);
    String id = publishing.id(signal.info().name());
    Function<Layout, RecordingPublisher> connect =
        layout -> {
          RecordingPublisher publisher = new RecordingPublisher(access, id, layout, false, outage);
          JobCheck.begin(access, console);
          return publisher;
        };
    Bridge.Plan plan = new Bridge.Plan(discovery, signal, markers, unit, connect);
    try (Teardown teardown = new Teardown()) {
      Bridge bridge = teardown.start(() -> new Bridge(plan, console::notice));
      bridge.tend();
      console.result(
          "ready: publishing %s as %s; Ctrl-C ends the recording\n"
              .formatted(Terminal.safe(signal.info().name()), Terminal.safe(id)));
      while (!teardown.hasBegun()) {
        bridge.tend();
      }
    }
  }

  private Outlet await(Discovery discovery) {
    for (int round = 1; ; round++) {
      List<Outlet> all = discovery.find(LOOK);
      List<Outlet> named = all.stream().filter(outlet -> isWanted(outlet.info())).toList();
      List<Outlet> brain = named.stream().filter(outlet -> outlet.info().isBrain()).toList();
      if (named.size() == 1 || brain.size() == 1) {
        return (named.size() == 1 ? named : brain).get(0);
      }
      if (!named.isEmpty()) {
        throw new BadInputException(
            "there are several signals (%s); give one's name or source id with --stream"
                .formatted(names(named)));
      }
      if (!(round < wait)) {
        String sought =
            "found no numeric stream with a regular rate"
                + (stream.isEmpty() ? "" : " named " + stream);
        String advice = "; start its sender, name another machine with --peer, or give --session";
        throw new BadInputException(
            all.isEmpty()
                ? sought + " in the session " + discovery.session() + advice
                : sought + " among " + names(all));
      }
    }
  }

  private boolean isWanted(StreamInfo info) {
    return info.isSignal()
        && (stream.isEmpty()
            || stream.equalsIgnoreCase(info.name())
            || stream.equals(info.field("source_id")));
  }

  private static String table(List<Outlet> outlets, String session) {
    if (outlets.isEmpty()) {
      return "No streams in the session %s. Other machines are asked only with --peer or --multicast.\n"
          .formatted(Terminal.safe(session));
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("name", "type", "channels", "rate (Hz)", "format", "host", "source id"));
    for (Outlet outlet : outlets) {
      StreamInfo info = outlet.info();
      rows.add(
          List.of(
              info.name(),
              info.field("type"),
              Integer.toString(info.channels()),
              info.rate() == 0 ? "irregular" : BadInputException.plain(info.rate()),
              info.field("channel_format"),
              outlet.host().getHostAddress(),
              info.field("source_id")));
    }
    return Terminal.table(rows);
  }

  private static String names(List<Outlet> outlets) {
    return BadInputException.some(outlets.stream().map(outlet -> outlet.info().name()).toList());
  }
}
