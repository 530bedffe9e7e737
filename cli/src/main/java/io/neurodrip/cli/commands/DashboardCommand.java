package io.neurodrip.cli.commands;

import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.DashboardOptions;
import io.neurodrip.cli.options.KafkaOptions;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.monitoring.web.Dashboard;
import java.util.EnumSet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "dashboard",
    description = "Serves the dashboard and metrics alone, for a job that runs elsewhere.")
public final class DashboardCommand extends Subcommand {
  @Option(names = "--kafka", required = true, paramLabel = "HOST:PORT", description = "The broker.")
  String servers;

  @Mixin KafkaOptions kafka;
  @Mixin DashboardOptions page;

  @Override
  void run(Console console) {
    KafkaAccess access = kafka.access(servers, console);
    try (Teardown teardown = new Teardown()) {
      Dashboard dashboard = teardown.start(() -> new Dashboard(page.access()));
      access.createTopics(EnumSet.complementOf(EnumSet.of(Topic.SAMPLES, Topic.STIMULI)));
      dashboard.follow(access, false);
      dashboard.show(teardown.start(() -> Clerk.onDemand(access, console)));
      try (ServiceLog log = new ServiceLog(access, console)) {
        console.result("ready: dashboard at " + dashboard.url() + "\n");
        log.follow(teardown, () -> {});
      }
    }
  }
}
