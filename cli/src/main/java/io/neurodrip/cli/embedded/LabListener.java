package io.neurodrip.cli.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.kafka.KafkaAccess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.utils.Utils;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The broker's listener for other machines, and the files that let them in. It always needs a
 * password.
 *
 * <p>Java clients use SCRAM, which never sends the password. Kafka 4 refuses the SCRAM of
 * librdkafka before 2.6.1, which distributions still ship, so its file names PLAIN.
 */
@API(status = API.Status.INTERNAL)
public final class LabListener {
  private static final String NAME = "LAB";

  private static final String USER = "lab";
  private static final ScramMechanism MECHANISM = ScramMechanism.SCRAM_SHA_256;
  private static final int ITERATIONS = 4096;
  private static final int PASSWORD_BYTES = 18;
  private static final String LOGIN =
      "org.apache.kafka.common.security.scram.ScramLoginModule required";
  private static final String JAVA_FILE = "client.properties";
  private static final String C_FILE = "librdkafka.conf";
  private static final String CERTIFICATE_FILE = "broker.pem";

  private final LabAddress address;
  private final Path folder;
  private final String password;
  private final @Nullable BrokerCertificate certificate;

  /** Keeps the password that the folder's files have, or makes one. */
  public LabListener(LabAddress address, boolean tls, Path folder) {
    this.address = address;
    this.folder = folder.toAbsolutePath();
    try {
      password = keptPassword().orElseGet(LabListener::newPassword);
      certificate = tls ? BrokerCertificate.in(this.folder, address.advertised()) : null;
      writeClientFiles();
    } catch (IOException e) {
      throw FileErrors.cannot("write the clients' settings in", folder, e);
    }
  }

  private Optional<String> keptPassword() throws IOException {
    Path file = folder.resolve(JAVA_FILE);
    String text = Files.exists(file) ? Files.readString(file) : "";
    Matcher found = Pattern.compile("password=\"(\\p{Alnum}+)\"").matcher(text);
    return found.find() ? Optional.of(found.group(1)) : Optional.empty();
  }

  private static String newPassword() {
    byte[] bytes = new byte[PASSWORD_BYTES];
    new SecureRandom().nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** Java's client and librdkafka each refuse or ignore the other's keys for a password. */
  private void writeClientFiles() throws IOException {
    String shared =
        "bootstrap.servers=%s\nsecurity.protocol=%s\n".formatted(address.servers(), protocol());
    String java =
        shared
            + "sasl.mechanism=%s\nsasl.jaas.config=%s username=\"%s\" password=\"%s\";\n"
                .formatted(MECHANISM.mechanismName(), LOGIN, USER, password);
    String c =
        shared
            + "# From librdkafka 2.6.1 on, SCRAM-SHA-256 works too, and never sends the password.\nsasl.mechanism=PLAIN\nsasl.username=%s\nsasl.password=%s\n"
                .formatted(USER, password);
    if (certificate != null) {
      String pem = certificate.pem().replace("\n", "\\n");
      java += "ssl.truststore.type=PEM\nssl.truststore.certificates=" + pem + "\n";
      c += "ssl.ca.location=" + CERTIFICATE_FILE + "\n";
      OutputFile.write(folder.resolve(CERTIFICATE_FILE), certificate.pem().getBytes(UTF_8));
    }
    PrivateFile.write(folder.resolve(JAVA_FILE), java.getBytes(UTF_8));
    PrivateFile.write(folder.resolve(C_FILE), c.getBytes(UTF_8));
  }

  private String protocol() {
    return certificate == null ? "SASL_PLAINTEXT" : "SASL_SSL";
  }

  /** Adds itself to a broker's settings. */
  public void configure(Properties broker) {
    BiConsumer<String, String> append =
        (key, value) -> broker.put(key, broker.getProperty(key) + "," + NAME + value);
    append.accept(
        "listeners", "://" + Utils.formatAddress(address.bind().getHostAddress(), address.port()));
    append.accept("advertised.listeners", "://" + address.servers());
    append.accept("listener.security.protocol.map", ":" + protocol());
    String own = "listener.name." + NAME.toLowerCase(Locale.ROOT) + ".";
    broker.put(own + "sasl.enabled.mechanisms", MECHANISM.mechanismName() + ",PLAIN");
    broker.put(
        own + "plain.sasl.jaas.config",
        "org.apache.kafka.common.security.plain.PlainLoginModule required user_%s=\"%s\";"
            .formatted(USER, password));
    String scram = MECHANISM.mechanismName().toLowerCase(Locale.ROOT);
    broker.put(own + scram + ".sasl.jaas.config", LOGIN + ";");
    if (certificate != null) {
      broker.put(own + "ssl.keystore.type", "PKCS12");
      broker.put(own + "ssl.keystore.location", certificate.keyStore().toString());
      broker.put(own + "ssl.keystore.password", BrokerCertificate.STORE_PASSWORD);
    }
  }

  /** Gives the running broker the password, through its loopback listener. */
  public void admit(String loopback) throws ExecutionException, InterruptedException {
    try (Admin admin =
        Admin.create(Map.of(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, loopback))) {
      var scram = new ScramCredentialInfo(MECHANISM, ITERATIONS);
      var credential = new UserScramCredentialUpsertion(USER, scram, password);
      admin.alterUserScramCredentials(List.of(credential)).all().get();
    }
  }

  /** What to do on the other machine, line by line. It holds no secret. */
  public List<String> instructions(String prefix) {
    String options = " --kafka " + address.servers() + " --kafka-config " + JAVA_FILE;
    if (!prefix.equals(KafkaAccess.DEFAULT_PREFIX)) {
      options += " --prefix " + (prefix.isEmpty() ? "\"\"" : prefix);
    }
    String encryption = certificate == null ? "but unencrypted (see --kafka-tls)" : "and TLS";
    String alongside =
        certificate == null ? "" : ", and " + CERTIFICATE_FILE + " in the folder where they run";
    return List.of(
        "other machines reach Kafka at " + address.servers() + ", with a password " + encryption,
        "copy " + folder.resolve(JAVA_FILE) + " to each, and run there one of:",
        "  neurodrip lsl" + options,
        "  neurodrip replay FILE" + options,
        "Python, kcat and other users of librdkafka take " + folder.resolve(C_FILE) + alongside);
  }
}
