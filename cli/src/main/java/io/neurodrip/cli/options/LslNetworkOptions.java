package io.neurodrip.cli.options;

import io.neurodrip.connectors.lsl.Discovery;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where LSL's streams are found, by those who read them and those who offer them. */
@API(status = API.Status.INTERNAL)
public final class LslNetworkOptions {
  @Option(
      names = "--session",
      paramLabel = "ID",
      description = "The lab's LSL session. Default: the SessionID of lsl_api.cfg, or default.")
  @Nullable String session;

  @Option(
      names = "--lsl-port",
      paramLabel = "N",
      description = "The port that outlets share. Default: the ports of lsl_api.cfg, or 16571.")
  @Nullable Integer port;

  public Discovery discovery(List<String> peers, boolean multicast) {
    return Discovery.ofLab(peers, multicast, port, session);
  }
}
