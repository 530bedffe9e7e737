package io.neurodrip.cli.options;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.lsl.Discovery;
import io.neurodrip.connectors.lsl.ResultStreams;
import io.neurodrip.core.BadInputException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where results are offered as LSL streams. */
@API(status = API.Status.INTERNAL)
public final class LslOutOptions {
  @Option(
      names = "--lsl-bind",
      paramLabel = "ADDRESS",
      description = "Address of the LSL streams, which have no password. Default: 127.0.0.1.")
  String bind = "127.0.0.1";

  @Mixin LslNetworkOptions network;

  /** For the results of a broker's topics: those of one recording, or of all. */
  public ResultStreams open(KafkaAccess kafka, @Nullable String recording) {
    Discovery checked = network.discovery(List.of(), false);
    try {
      return new ResultStreams(
          InetAddress.getAllByName(bind)[0],
          checked.ports(),
          checked.session(),
          kafka.servers() + " " + kafka.prefix() + " " + recording);
    } catch (UnknownHostException e) {
      throw new BadInputException("--lsl-bind must be an address of this machine, not " + bind, e);
    }
  }
}
