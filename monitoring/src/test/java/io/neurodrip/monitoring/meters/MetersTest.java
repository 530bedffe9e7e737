package io.neurodrip.monitoring.meters;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.monitoring.view.Overview;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class MetersTest {
  private static final long NOW = 1_800_000_000_000L;

  private final Overview overview = new Overview();
  private final Meters meters = new Meters(overview, new Health(), () -> NOW);

  private void add(Topic topic, String fields) {
    String record = "{'id':'secret/0/series/0','recording':'secret'," + fields + "}";
    ResultReader.Result result =
        new ResultReader.Result(topic, Json.parse(record.replace('\'', '"').getBytes(UTF_8)), NOW);
    overview.add(result, NOW);
    meters.add(result, NOW);
  }

  @Test
  void recordsThatLackAFieldLeaveItsSumAlone() {
    add(Topic.METERS, "'samples':256,'coded':1.5,'lag':0.25,'solves':[0.001,0.002]");
    add(Topic.METERS, "'late_stimuli':2,'coded':-4,'lag':null");
    add(Topic.METERS, "'samples':256,'lag':0.1");

    assertThat(meters.scrape())
        .contains(
            "neurodrip_samples_total 512.0",
            "neurodrip_coded_seconds_total 1.5",
            "neurodrip_masked_seconds_total 0.0",
            "neurodrip_late_stimuli_total 2.0",
            "neurodrip_lag_seconds 0.25",
            "neurodrip_solver_seconds_count 2");
  }

  @Test
  void alertsAreCountedByKindWithNoTextOfAUser() {
    String lost = "'kind':'response-lost','label':'secret','state':'raised'";
    add(Topic.ALERTS, lost);
    add(Topic.ALERTS, lost.replace("raised", "acknowledged"));
    add(Topic.ALERTS, "'kind':'secret','state':'raised'");
    add(Topic.WATCH, "'branch':'epochs','alerts':[{" + lost + "}]");

    assertThat(meters.scrape())
        .contains(
            "neurodrip_alerts_total{class=\"physiological\",kind=\"response-lost\"} 1.0",
            "neurodrip_alerts_active{class=\"physiological\",kind=\"response-lost\"} 1.0")
        .doesNotContain("secret");
  }

  @Test
  void theShippedRulesAndPanelsNameOnlyRealMetrics() throws IOException {
    String metrics = meters.scrape();
    String shipped =
        Files.readString(Path.of("../deploy/prometheus/rules.yml"))
            + Files.readString(Path.of("../deploy/grafana/dashboard.json"));

    assertThat(Pattern.compile("neurodrip_\\w+").matcher(shipped).results())
        .isNotEmpty()
        .allMatch(name -> metrics.contains("\n" + name.group()));
  }
}
