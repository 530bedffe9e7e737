package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.cli.embedded.LabAddress;
import io.neurodrip.cli.embedded.LabListener;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.utils.SecurityUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A broker and a cluster that an administrator runs. */
@Tag("long")
class SharedClusterIT extends Deployed {
  private static final Pattern ACL =
      Pattern.compile("(?m)^\\| (\\w+) \\| (\\w+) \\| (`.*`) \\| ([\\w, ]+) \\|");

  /** The manual's table, so that it stays true. */
  private static List<AclBinding> documentedAcls() throws IOException {
    List<AclBinding> acls = new ArrayList<>();
    for (Matcher row =
            ACL.matcher(Files.readString(Programs.PROJECT.resolve("docs/shared-cluster.md")));
        row.find(); ) {
      for (String name : row.group(3).replace("`", "").split(", ", -1)) {
        for (String operation : row.group(4).split(", ", -1)) {
          acls.add(
              new AclBinding(
                  new ResourcePattern(
                      SecurityUtils.resourceType(row.group(2)),
                      name.replace("*", ""),
                      name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL),
                  new AccessControlEntry(
                      "User:" + row.group(1),
                      "*",
                      SecurityUtils.operation(operation),
                      AclPermissionType.ALLOW)));
        }
      }
    }
    return acls;
  }

  private static void administer(String loopback) throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", loopback))) {
      for (String role : List.of("service", "publisher", "viewer", "operator")) {
        admin
            .alterUserScramCredentials(
                List.of(
                    new UserScramCredentialUpsertion(
                        role,
                        new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_256, 4096),
                        "pw0" + role.length())))
            .all()
            .get();
      }
      admin.createAcls(documentedAcls()).all().get();
      admin
          .createTopics(
              Stream.of(Topic.values())
                  .map(
                      topic ->
                          new NewTopic(
                                  "neurodrip." + topic.label(),
                                  topic == Topic.CONTROL ? 2 : 1,
                                  (short) 1)
                              .configs(
                                  Map.of(
                                      "message.timestamp.type",
                                      "CreateTime",
                                      "cleanup.policy",
                                      topic == Topic.NOTES ? "compact" : "delete")))
                  .toList())
          .all()
          .get();
    }
  }

  private Path settings(String role) throws IOException {
    return Files.writeString(
        folder.resolve(role + ".properties"),
        Files.readString(folder.resolve("client.properties"))
            .replaceFirst(
                "username=.*;",
                "username=\"%s\" password=\"pw0%d\";".formatted(role, role.length())));
  }

  private Outcome as(String role, String kafka, Object... command) throws IOException {
    return Outcome.of(
        Stream.concat(
                Arrays.stream(command),
                Stream.of("--kafka", kafka, "--kafka-config", settings(role)))
            .toArray());
  }

  @Test
  void eachRoleWorksWithItsDocumentedAclsAndNoOther() throws Exception {
    LabAddress address = LabAddress.of("127.0.0.1", 0, null);
    String kafka = address.servers();
    Outcome.done("simulate", "--out", folder, "--duration", 30, "--sfreq", 128);
    Path edf = folder.resolve("recording.edf");
    try (EmbeddedBroker broker =
        new EmbeddedBroker(
            folder.resolve("broker"),
            0,
            Map.of(
                "authorizer.class.name",
                "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users",
                "User:ANONYMOUS"),
            new LabListener(address, false, folder))) {
      CompletableFuture<Outcome> stranger =
          CompletableFuture.supplyAsync(() -> Outcome.of("replay", edf, "--kafka", kafka));
      administer(broker.address());
      serve(
          "--kafka",
          kafka,
          "--kafka-config",
          settings("service"),
          "--delivery",
          "exactly-once",
          "--parallelism",
          1);
      assertThat(Files.readString(Service.log(folder.resolve("service"))))
          .contains(
              "neurodrip.samples, neurodrip.stimuli, neurodrip.control need message.timestamp.type=LogAppendTime",
              "neurodrip.notes needs cleanup.policy=delete",
              "neurodrip.control has several partitions");
      assertThat(stranger.join())
          .matches(refused -> refused.status() == 2 && refused.err().contains("needs a password"));

      assertThat(as("publisher", kafka, "replay", edf, "--speed", "max", "--recording", "r"))
          .matches(sent -> sent.status() == 0 && !sent.err().contains("Kafka"));
      assertThat(as("operator", kafka, "publish", folder.resolve("d.npz")))
          .matches(sent -> sent.status() == 0);
      assertThat(as("operator", kafka, "baseline", "--recording", "none").err())
          .doesNotContain("ACL");
      assertThat(as("publisher", kafka, "baseline", "--recording", "r").err())
          .contains("does not let this user", "neurodrip.control");
      assertThat(as("viewer", kafka, "replay", edf, "--speed", "max").err())
          .containsPattern("neurodrip\\.(samples|stimuli).*ACLs");

      Process dashboard =
          Service.start(
              folder.resolve("dashboard"),
              Main.class,
              "dashboard",
              "--port",
              0,
              "--kafka",
              kafka,
              "--kafka-config",
              settings("viewer"));
      String page =
          dashboard.inputReader(UTF_8).readLine().replaceFirst(".*http://([^/]+).*", "$1");
      while (!TestCluster.get(page, "api/recordings")
              .at("/recordings/0/state")
              .asText()
              .equals("finished")
          || !TestCluster.get(page, "health").path("status").asText().equals("up")) {
        Thread.sleep(100);
      }
      dashboard.destroy();
      service.stop();
    }
  }

  @Test
  void failingCheckpointsShowInTheHealthTheMetricsAndAnAlert() throws Exception {
    KafkaAccess kafka =
        serve(
            "--kafka-port",
            0,
            "--state",
            folder.resolve("state"),
            "--checkpoint-interval",
            0.2,
            "--parallelism",
            1);
    String page = service.dashboard.replaceAll("http://|/$", "");
    assertThat(TestCluster.get(page, "health").path("checkpoints").asText()).isEqualTo("up");
    Path checkpoints = folder.resolve("state/checkpoints");
    try (Operation operation = new Operation(kafka, "r");
        PlainClient client = new PlainClient(service.kafka)) {
      Files.createFile(folder.resolve("blocker"));
      // Flink makes a folder that is missing again, so a file takes its place.
      while (!folder.resolve("blocker").toFile().renameTo(checkpoints.toFile())) {
        FileUtils.deleteQuietly(checkpoints.toFile());
      }
      int second = 0;
      while (!TestCluster.get(page, "health").path("status").asText().equals("degraded")) {
        operation.playUntil(++second, 500);
      }
      operation.playUntil(++second, 0);
      try (InputStream metrics = URI.create(service.dashboard + "metrics").toURL().openStream()) {
        assertThat(new String(metrics.readAllBytes(), UTF_8))
            .contains("neurodrip_checkpoints_failing 1");
      }
      Predicate<JsonNode> ours = alert -> alert.path("kind").asText().equals("checkpoint-failed");
      assertThat(client.await("alerts", "r", ours).path("class").asText()).isEqualTo("technical");
      Files.delete(checkpoints);
      while (!TestCluster.get(page, "health").path("status").asText().equals("up")) {
        Thread.sleep(100);
      }
      operation.playUntil(second + 2, 0);
      client.await(
          "alerts", "r", ours.and(alert -> alert.path("state").asText().equals("cleared")));
    }
  }

  @Test
  void aRestPortWithTlsIsReachedAndAClusterWithNoCheckpointFolderRefused() throws Exception {
    Path keys = Programs.keyStore(folder.resolve("keys.p12"), "secret-1");
    int port = Programs.freeBlock(2);
    Path config =
        Files.writeString(
            Files.createDirectories(folder.resolve("cluster")).resolve("config.yaml"),
            TestCluster.jobManagerSettings(port)
                + "security.ssl.rest: {enabled: true, keystore: %1$s, keystore-password: secret-1, key-password: secret-1, truststore: %1$s, truststore-password: secret-1}\n"
                    .formatted(keys));
    Process cluster = TestCluster.startJobManager(folder.resolve("cluster"));
    String flink = "https://127.0.0.1:" + port;
    try {
      while (!Outcome.of("savepoint", "--flink", flink, "--flink-config", config, "--out", folder)
          .err()
          .contains("runs no job")) {
        assertThat(cluster.isAlive())
            .as(Files.readString(Service.log(folder.resolve("cluster"))))
            .isTrue();
      }
      assertThat(Outcome.of("savepoint", "--flink", flink, "--out", folder).err())
          .contains("trust store");
      assertThat(Outcome.of("savepoint", "--flink", "127.0.0.1:" + port, "--out", folder).err())
          .contains("https://");
      assertThat(
              Outcome.of(
                  "serve",
                  "--port",
                  0,
                  "--kafka-port",
                  0,
                  "--flink",
                  flink,
                  "--flink-config",
                  config))
          .matches(
              refused -> refused.status() == 2 && refused.err().contains("no checkpoint folder"));
    } finally {
      cluster.destroyForcibly().waitFor();
    }
  }
}
