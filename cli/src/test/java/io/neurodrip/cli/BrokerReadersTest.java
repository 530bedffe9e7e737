package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.connectors.kafka.BrokerFacts;
import io.neurodrip.connectors.kafka.BrokerPulse;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.simulation.Simulation;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.control.ControlLog;
import io.neurodrip.monitoring.web.Access;
import io.neurodrip.monitoring.web.Dashboard;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.core.fs.CloseableRegistry;
import org.apache.flink.runtime.state.DefaultOperatorStateBackendBuilder;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What reads the broker beside the job: its pulse, and the dashboard's feed. */
@Timeout(value = 3, unit = TimeUnit.MINUTES)
@Tag("long")
class BrokerReadersTest {
  @TempDir static Path folder;
  private static EmbeddedBroker broker;

  @BeforeAll
  static void start() {
    broker =
        new EmbeddedBroker(
            folder.resolve("broker"), 0, Map.of("auto.create.topics.enable", "false"));
  }

  @AfterAll
  static void stop() throws Exception {
    broker.close();
  }

  @Test
  void eachTopicHasItsOwnLimit() {
    KafkaAccess kafka = new KafkaAccess(broker.address(), "limits.", Map.of());
    try (Admin admin = Admin.create(kafka.consumer())) {
      var unused =
          admin.createTopics(
              List.of(
                  new NewTopic("limits.masks", 1, (short) 1)
                      .configs(Map.of("max.message.bytes", "5000"))));
    }
    assertThat(BrokerFacts.of(kafka).recordBytes())
        .containsEntry(Topic.MASKS, 5000)
        .containsEntry(Topic.DICTIONARIES, KafkaAccess.MAX_RECORD_BYTES);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNewJobRecallsWhatWasPublishedForAllUnlessItIsGivenItsOwn(boolean isGiven) throws Exception {
    KafkaAccess kafka = new KafkaAccess(broker.address(), "recall.", Map.of());
    kafka.createTopics(Set.of(Topic.CONTROL));
    byte[] archive = DictionaryFile.encode(Simulation.dictionary());
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(
            kafka.producer(), new ByteArraySerializer(), new ByteArraySerializer())) {
      for (byte[] value :
          List.of(new Publication(archive, null, null).encode(), "no JSON".getBytes(UTF_8))) {
        producer.send(new ProducerRecord<>(kafka.name(Topic.CONTROL), value)).get();
      }
    }
    ControlLog log =
        new ControlLog(
            new DefaultOperatorStateBackendBuilder(
                    getClass().getClassLoader(),
                    new ExecutionConfig(),
                    false,
                    List.of(),
                    new CloseableRegistry())
                .build());
    log.recallStanding(
        kafka,
        new JobSettings(
            isGiven ? archive : new byte[0],
            DetectorSettings.DEFAULTS,
            LearningSettings.DEFAULTS,
            120,
            new WindowSettings(FitSettings.DEFAULTS, 60, 60, List.of()),
            AlertRules.DEFAULTS,
            Duration.ofHours(1)));

    assertThat(log.dictionaries.standing("r", -1, 0)).hasSize(isGiven ? 0 : 1);
  }

  @Test
  void aProbeThatFailsOnALiveBrokerHoldsBackNoWait() throws InterruptedException {
    BrokerPulse pulse = BrokerPulse.acquire(new KafkaAccess(broker.address(), "absent.", Map.of()));
    try {
      long began = System.currentTimeMillis();
      while (pulse.steadySince(System.currentTimeMillis()) >= System.currentTimeMillis() - 100) {
        Thread.sleep(100);
      }
      assertThat(pulse.steadySince(began + 3_600_000)).isLessThan(System.currentTimeMillis());
    } finally {
      pulse.release();
    }
  }

  /**
   * Makes the poll that meets a record "marked" fail, and holds up the one that meets "slow", as a
   * long history would. Producers get the same setting.
   */
  public static final class Failing
      implements ConsumerInterceptor<byte[], byte[]>, ProducerInterceptor<byte[], byte[]> {
    static final CountDownLatch FAILED = new CountDownLatch(1);
    static final CompletableFuture<Boolean> MAY_GO_ON = new CompletableFuture<>();

    @Override
    public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
      for (ConsumerRecord<byte[], byte[]> record : records) {
        if (new String(record.value(), UTF_8).equals("slow")) {
          MAY_GO_ON.join();
        }
        if (new String(record.value(), UTF_8).equals("marked") && FAILED.getCount() > 0) {
          FAILED.countDown();
          return new ConsumerRecords<>(
              Map.of(
                  new TopicPartition("strange", 0),
                  List.of(new ConsumerRecord<>("strange", 0, 0, new byte[0], new byte[0]))),
              Map.of());
        }
      }
      return records;
    }

    @Override
    public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
      return record;
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  private static JsonNode await(Dashboard dashboard, String path, Predicate<JsonNode> wanted)
      throws Exception {
    HttpClient http = HttpClient.newHttpClient();
    while (true) {
      JsonNode json =
          Json.parse(
              http.send(
                      HttpRequest.newBuilder(URI.create(dashboard.url() + path)).build(),
                      HttpResponse.BodyHandlers.ofByteArray())
                  .body());
      if (wanted.test(json)) {
        return json;
      }
      Thread.sleep(50);
    }
  }

  private static Map<String, String> result(
      String recording, String series, int number, String state) {
    return Map.of(
        "id", recording + "/0/" + series + "/" + number, "recording", recording, "state", state);
  }

  /** A record of the recording {@code or-1}, whose topics are apart from the other test's. */
  private static void send(PlainClient client, String topic, int number, String fields)
      throws Exception {
    String head = "{'id':'or-1/0/" + topic + "/" + number + "','recording':'or-1',";
    client.send("restart." + topic, "or-1", (head + fields + "}").replace('\'', '"'));
  }

  @Test
  void aRestartShowsStandingAlertsWithTheFirstTracesAndIsNotUpBeforeItsHistoryIsRead()
      throws Exception {
    KafkaAccess kafka =
        new KafkaAccess(
            broker.address(),
            KafkaAccess.DEFAULT_PREFIX + "restart.",
            Map.of("interceptor.classes", Failing.class.getName()));
    kafka.createTopics();
    String lost = "'alert':'response-lost/tone','kind':'response-lost','state':'raised','time':250";
    try (Dashboard dashboard = new Dashboard(new Access("127.0.0.1", 0, "", List.of()));
        PlainClient client = new PlainClient(broker.address())) {
      client.send("restart.averages", "or-1", "slow");
      send(client, "status", 0, "'state':'coding'");
      send(client, "alerts", 0, lost);
      send(client, "watch", 0, "'branch':'epochs','alerts':[{" + lost + "}]");
      send(client, "previews", 0, "'type':'traces','onset':400,'data':''");
      client.flush();
      dashboard.follow(kafka, false);

      try {
        JsonNode first =
            await(dashboard, "api/recordings", json -> !json.path("recordings").isEmpty());
        assertThat(first.at("/recordings/0/alerts").toString()).contains("response-lost/tone");
        assertThat(first.at("/recordings/0/state").asText()).isEqualTo("coding");
        assertThat(first.at("/health/status").asText()).isEqualTo("starting");
        assertThat(await(dashboard, "api/live?recording=or-1", json -> true).path("traces"))
            .hasSize(1);
        assertThat(await(dashboard, "api/annotations?recording=or-1", json -> true).has("error"))
            .isTrue();
      } finally {
        Failing.MAY_GO_ON.complete(true);
      }

      await(dashboard, "health", json -> !json.path("status").asText().equals("starting"));
      assertThat(await(dashboard, "api/detail?recording=or-1", json -> true).path("log"))
          .hasSize(1);
    }
  }

  @Test
  void anErrorRepeatsNoAlertAndNoRunningRecordingIsDropped() throws Exception {
    new KafkaAccess(broker.address()).createTopics();
    try (Dashboard dashboard = new Dashboard(new Access("127.0.0.1", 0, "", List.of()));
        PlainClient client = new PlainClient(broker.address())) {
      dashboard.follow(
          new KafkaAccess(
              broker.address(),
              KafkaAccess.DEFAULT_PREFIX,
              Map.of("interceptor.classes", Failing.class.getName())),
          false);
      for (int i = 0; i < 320; i++) {
        client.send("status", "r" + i, result("r" + i, "status", 0, "coding"));
      }
      client.send("alerts", "r319", result("r319", "alerts", 0, "raised"));
      await(
          dashboard,
          "api/detail?recording=r319",
          json -> json.path("log").size() == 1 && json.has("take"));
      await(dashboard, "api/recordings", json -> json.path("recordings").size() == 320);
      client.send("alerts", "r319", "marked");
      Failing.FAILED.await();
      client.send("alerts", "r319", result("r319", "alerts", 1, "cleared"));

      assertThat(
              await(
                      dashboard,
                      "api/detail?recording=r319",
                      json -> json.toString().contains("cleared"))
                  .path("log"))
          .hasSize(2);
    }
  }
}
