package io.neurodrip.connectors.kafka;

import io.neurodrip.core.BadInputException;
import java.io.Serializable;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * How to reach the topics.
 *
 * @param overrides the user's client settings, which may hold secrets
 */
public record KafkaAccess(String servers, String prefix, Map<String, String> overrides)
    implements Serializable {
  public static final String DEFAULT_PREFIX = "neurodrip.";

  public static final int MAX_RECORD_BYTES = 8 << 20;

  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /**
   * With SASL, both sides look up the broker's name for each connection. In a lab whose name server
   * is out of reach, each lookup takes seconds to fail.
   */
  private static final Duration SASL_PATIENCE = Duration.ofMinutes(1);

  public KafkaAccess {
    overrides = Map.copyOf(overrides);
    if (!servers.matches("[^\\s,]+:\\d{1,5}(\\s*,\\s*[^\\s,]+:\\d{1,5})*")) {
      throw new BadInputException(
          "--kafka must be HOST:PORT, such as localhost:9092, not " + servers);
    }
    if (!prefix.matches("[\\w.-]{0,200}")) {
      throw new BadInputException(
          "--prefix may hold only letters, digits, dots, dashes and underscores, not " + prefix);
    }
  }

  public KafkaAccess(String servers) {
    this(servers, DEFAULT_PREFIX, Map.of());
  }

  public String name(Topic topic) {
    return prefix + topic.label();
  }

  ConfigResource resource(Topic topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, name(topic));
  }

  static KafkaConsumer<byte[], byte[]> openConsumer(Properties settings) {
    return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /**
   * A short linger keeps the delay low, and large batches keep many recordings from queueing. The
   * first record of each topic waits one retry's backoff for its metadata, so that is short too.
   * Later retries back off as usual.
   */
  public Properties producer() {
    return settings(
        Map.of(
            ProducerConfig.LINGER_MS_CONFIG, "1",
            ProducerConfig.RETRY_BACKOFF_MS_CONFIG, "10",
            ProducerConfig.BATCH_SIZE_CONFIG, "524288",
            ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Integer.toString(MAX_RECORD_BYTES)));
  }

  public Properties consumer() {
    return settings(
        Map.of(
            ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed",
            ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false",
            ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "100"));
  }

  String protocol() {
    return overrides
        .getOrDefault(CommonClientConfigs.SECURITY_PROTOCOL_CONFIG, "PLAINTEXT")
        .toUpperCase(Locale.ROOT);
  }

  private boolean usesSasl() {
    return protocol().startsWith("SASL");
  }

  private Properties settings(Map<String, String> defaults) {
    Properties settings = new Properties();
    settings.putAll(defaults);
    settings.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, "false");
    // Clients that all come back within half a second keep samples and stimuli together.
    settings.put(CommonClientConfigs.RECONNECT_BACKOFF_MAX_MS_CONFIG, "400");
    if (usesSasl()) {
      settings.put(
          CommonClientConfigs.SOCKET_CONNECTION_SETUP_TIMEOUT_MS_CONFIG,
          Long.toString(SASL_PATIENCE.toMillis() / 2));
    }
    settings.putAll(overrides);
    settings.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, servers);
    return settings;
  }

  /** Creates the topics that are missing, and so shows that the broker answers. */
  public void createTopics() {
    createTopics(EnumSet.allOf(Topic.class));
  }

  /** The same for a user who may be allowed only the topics that it {@code needs}. */
  public void createTopics(Set<Topic> needs) {
    administer(admin -> TopicSetup.complete(this, needs, admin));
  }

  /** What an administrator should change about the topics, which must exist. */
  public List<String> reviewTopics() {
    return administer(admin -> TopicReview.of(this, admin));
  }

  interface Errand<T> {
    T run(Admin admin) throws ExecutionException, InterruptedException;
  }

  /** Runs an errand with an admin client. Errors omit their causes, which may quote a secret. */
  <T> T administer(Errand<T> errand) {
    String patience =
        Long.toString((usesSasl() && Refusals.listens(this) ? SASL_PATIENCE : PATIENCE).toMillis());
    // Starting over would forget a refused password, and end in a timeout.
    Map<String, String> defaults =
        Map.of(
            CommonClientConfigs.METADATA_RECOVERY_STRATEGY_CONFIG, "none",
            CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, patience,
            CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, patience);
    Admin admin;
    try {
      admin = Admin.create(settings(defaults));
    } catch (KafkaException e) {
      throw new BadInputException("cannot use Kafka at " + servers + ": " + redacted(e));
    }
    try {
      return errand.run(admin);
    } catch (ExecutionException e) {
      throw Refusals.explain(this, Objects.requireNonNullElse(e.getCause(), e));
    } catch (InterruptedException e) {
      throw new org.apache.kafka.common.errors.InterruptException(e);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /**
   * The messages of an error and its causes, with any word of a secret setting blanked out: the
   * client quotes what it cannot parse.
   */
  String redacted(Throwable error) {
    String message =
        Stream.iterate(error, Objects::nonNull, Throwable::getCause)
            .limit(5)
            .map(cause -> String.valueOf(cause.getMessage()))
            .filter(text -> !text.startsWith("Failed to create new"))
            .distinct()
            .collect(Collectors.joining(": "));
    for (Map.Entry<String, String> setting : overrides.entrySet()) {
      if (setting.getKey().matches("(?i).*(password|jaas|secret|token|\\.key).*")) {
        for (String word : setting.getValue().split("[^\\p{L}\\p{N}]+", -1)) {
          if (word.length() >= 2 && !word.matches("username|password|required")) {
            message =
                message.replaceAll("(?<![\\p{L}\\p{N}])" + word + "(?![\\p{L}\\p{N}])", "***");
          }
        }
      }
    }
    return message;
  }

  @Override
  public String toString() {
    return servers;
  }
}
