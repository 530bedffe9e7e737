package io.neurodrip.cli.options.internal;

import io.neurodrip.connectors.lsl.Discovery;
import io.neurodrip.connectors.lsl.internal.LabSession;
import io.neurodrip.connectors.lsl.internal.ResultStreams;
import io.neurodrip.core.BadInputException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where results are offered as LSL streams. */
public final class LslOutOptions {
  @Option(
      names = "--lsl-bind",
      paramLabel = "ADDRESS",
      description = "Address of the LSL streams, which have no password. Default: 127.0.0.1.")
  String bind = "127.0.0.1";

  @Option(
      names = "--lsl-port",
      paramLabel = "N",
      description = "The port that outlets share. Default: ${DEFAULT-VALUE}.")
  int port = Discovery.DEFAULT_PORT;

  @Option(
      names = "--session",
      paramLabel = "ID",
      description = "The lab's LSL session. Default: the SessionID of lsl_api.cfg, or default.")
  @Nullable String session;

  public ResultStreams open() {
    Discovery checked =
        Discovery.of(List.of(), false, port, session != null ? session : LabSession.configured());
    try {
      return new ResultStreams(
          InetAddress.getAllByName(bind)[0], checked.port(), checked.session());
    } catch (UnknownHostException e) {
      throw new BadInputException("--lsl-bind must be an address of this machine, not " + bind, e);
    }
  }
}
