package io.neurodrip.cli.options;

import io.neurodrip.monitoring.web.Access;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Option;

/** Where the dashboard listens, and for whom. */
public final class DashboardOptions {
  @Option(
      names = "--port",
      paramLabel = "N",
      description = "Port of the dashboard; 0 for any. Default: 8787.")
  int port = 8787;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      description = "Address of the dashboard. Any but loopback needs a token. Default: 127.0.0.1.")
  String bind = "127.0.0.1";

  @Option(
      names = "--token",
      paramLabel = "TEXT",
      description = "What viewers must give. Default: NEURODRIP_TOKEN.")
  String token = Objects.requireNonNullElse(System.getenv("NEURODRIP_TOKEN"), "");

  @Option(
      names = "--allow-host",
      split = ",",
      paramLabel = "NAME",
      description = "Other names by which the dashboard is reached.")
  List<String> hosts = new ArrayList<>();

  public Access access() {
    return new Access(bind, port, token, TypedNames.of(hosts));
  }
}
