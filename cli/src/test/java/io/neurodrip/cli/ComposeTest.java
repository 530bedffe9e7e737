package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import kafka.server.KafkaConfig;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.apache.kafka.common.utils.AppInfoParser;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The Docker files against Compose itself, and against the rules of the images that they build on.
 */
class ComposeTest {
  private static JsonNode services;

  @BeforeAll
  static void readWithCompose() throws Exception {
    services =
        new ObjectMapper()
            .readTree(
                Programs.run(
                    "",
                    "env",
                    "NEURODRIP_KAFKA_BIND=192.0.2.7",
                    "NEURODRIP_KAFKA_PASSWORD=secret",
                    Programs.find("docker-compose"),
                    "-f",
                    Programs.PROJECT.resolve("docker-compose.yml"),
                    "-f",
                    Programs.PROJECT.resolve("deploy/compose.lab.yml"),
                    "config",
                    "--format",
                    "json"))
            .path("services");
  }

  @Test
  void theDockerfileIsRootOnlyWhileItWrites() throws IOException {
    List<String> lines = Files.readAllLines(Programs.PROJECT.resolve("Dockerfile"));
    // Flink's image ends as this user.
    String user = "flink";
    for (String line : lines.stream().dropWhile(one -> !one.startsWith("FROM flink:")).toList()) {
      user = line.startsWith("USER ") ? line.substring("USER ".length()) : user;
      assertThat(!line.startsWith("RUN ") || user.equals("root")).as(line).isTrue();
    }
    assertThat(user).isEqualTo("flink");
    assertThat(lines).contains("FROM flink:" + EnvironmentInformation.getVersion() + "-java17");
  }

  @ParameterizedTest
  @ValueSource(strings = {"jobmanager", "taskmanager"})
  void flinksPropertiesSurviveLosingTheirSpaces(String service) {
    JsonNode environment = services.path(service).path("environment");
    assertThat(environment.path("FLINK_PROPERTIES").asText().lines())
        .isNotEmpty()
        .allMatch(line -> line.matches("[\\w.-]+: [^\\s$]+"));
    assertThat(environment.path("FLINK_ENV_JAVA_OPTS_TM").asText().split(" ", -1))
        .contains("--add-modules=jdk.incubator.vector");
  }

  @Test
  void kafkaTakesTheSettingsThatItsImageMakesOfTheEnvironment() {
    Properties settings = new Properties();
    services
        .at("/kafka/environment")
        .properties()
        .forEach(
            variable ->
                settings.put(
                    variable
                        .getKey()
                        .substring("KAFKA_".length())
                        .toLowerCase(Locale.ROOT)
                        .replace('_', '.')
                        .replace("...", "-")
                        .replace("..", "_"),
                    variable.getValue().asText()));
    assertThat(new KafkaConfig(settings, false).listeners().size()).isEqualTo(4);
    assertThat(settings.stringPropertyNames())
        .contains("listener.name.lab.plain.sasl.jaas.config")
        .allMatch(
            key ->
                KafkaConfig.configDef()
                    .names()
                    .contains(key.replaceFirst("^listener.name.lab.(plain.)?", "")));
    // The image demands key files or a JAAS file of a listener with such a name.
    assertThat(settings.getProperty("advertised.listeners"))
        .doesNotContain("SSL://", "SASL_")
        .contains("LAB://192.0.2.7:9093");
    assertThat(services.at("/kafka/image").asText())
        .isEqualTo("apache/kafka:" + AppInfoParser.getVersion());
  }

  @Test
  void onlyTheListenerWithAPasswordIsPublishedBeyondLoopback() {
    assertThat(
            services.findValues("ports").stream()
                .flatMap(JsonNode::valueStream)
                .filter(port -> !port.path("host_ip").asText().equals("127.0.0.1")))
        .singleElement()
        .satisfies(
            port ->
                assertThat(services.at("/kafka/environment/KAFKA_LISTENERS").asText())
                    .contains("LAB://:" + port.path("target").asText()));
    assertThat(services.at("/kafka/environment/KAFKA_LISTENER_SECURITY_PROTOCOL_MAP").asText())
        .contains("LAB:SASL_");
  }

  @ParameterizedTest
  @ValueSource(strings = {"job", "dashboard"})
  void ourCommandsTakeTheirOptions(String service) {
    List<String> command =
        services.path(service).path("command").valueStream().map(JsonNode::asText).toList();
    assertThat(Outcome.done(command.get(0), "--help").out())
        .contains(command.stream().filter(word -> word.startsWith("--")).toList());
  }
}
