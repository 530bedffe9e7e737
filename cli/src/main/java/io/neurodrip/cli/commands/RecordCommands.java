package io.neurodrip.cli.commands;

import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.DashboardOptions;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.records.RecordFolder;
import io.neurodrip.connectors.records.Recorder;
import io.neurodrip.core.BadInputException;
import io.neurodrip.monitoring.web.Dashboard;
import java.nio.file.Path;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands for the records of takes. */
@API(status = API.Status.INTERNAL)
public final class RecordCommands {
  private RecordCommands() {}

  @Command(
      name = "export",
      description =
          "Writes the record of a take from the topics: its signal, stimuli, results and report.")
  public static final class Export extends Subcommand {
    @Mixin RecordingAddress recording;

    @Option(
        names = "--take",
        paramLabel = "N",
        description = "The number of the take, as in its results' ids. Default: the newest.")
    @Nullable Long take;

    @Option(
        names = "--out",
        required = true,
        paramLabel = "DIR",
        description = "The record's folder.")
    Path out;

    @Override
    void run(Console console) {
      String id = recording.id;
      KafkaAccess access = recording.access(console);
      access.createTopics(Set.of(Topic.STATUS));
      NavigableSet<Long> takes = new TreeSet<>();
      Set<String> others = new TreeSet<>();
      try (ResultReader reader = new ResultReader(access, Set.of(Topic.STATUS))) {
        reader.readToEnd(
            result -> {
              var unused =
                  result.take() >= 0
                      && (result.recording().equals(id)
                          ? takes.add(result.take())
                          : others.add(result.recording()));
            });
      }
      if (takes.isEmpty()) {
        throw new BadInputException(
            "the topics hold no recording "
                + id
                + (others.isEmpty() ? "" : "; there are " + BadInputException.some(others)));
      } else if (take == null && takes.size() > 1) {
        console.notice(
            "this is the newest take of "
                + id
                + "; --take chooses one of "
                + BadInputException.some(
                    takes.descendingSet().stream().map(String::valueOf).toList()));
      }
      RecordFolder record = Recorder.export(access, id, take == null ? takes.last() : take, out);
      if (record.start() == null) {
        console.notice("the topics no longer hold its signal");
      }
      console.result(Filing.file(record));
      console.notice("the record is in " + out + "; open " + out.resolve("report.html"));
    }
  }

  @Command(
      name = "review",
      description = "Serves the page on the records of takes, with no broker, until Ctrl-C.")
  public static final class Review extends Subcommand {
    @Parameters(paramLabel = "DIR", description = "A folder of records, or one record.")
    Path folder;

    @Mixin DashboardOptions page;

    @Override
    void run(Console console) throws InterruptedException {
      if (RecordFolder.under(folder).isEmpty()) {
        throw new BadInputException(
            folder + " holds no record; serve --records and export write them");
      }
      try (Teardown teardown = new Teardown()) {
        Clerk clerk =
            teardown.start(() -> new Clerk(folder, null, false, trouble -> {}, console::notice));
        Dashboard dashboard = teardown.start(() -> new Dashboard(page.access()));
        dashboard.show(clerk);
        console.result("ready: dashboard at " + dashboard.url() + "\n");
        Thread.currentThread().join();
      }
    }
  }
}
