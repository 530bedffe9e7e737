package io.neurodrip.cli.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A key and a self-signed certificate for one host name, which clients are given to trust.
 *
 * @param pem the certificate
 */
record BrokerCertificate(Path keyStore, String pem) {
  /** Kafka needs a password for the key store. It is the file's permissions that guard the key. */
  static final String STORE_PASSWORD = "neurodrip";

  /**
   * Reuses the folder's certificate for this host, so that the clients' settings stay valid, or
   * else makes one.
   */
  static BrokerCertificate in(Path folder, String host) throws IOException {
    String alias = host.replaceAll("[\\[\\]]", "").toLowerCase(Locale.ROOT);
    Path store = folder.resolve("broker.p12");
    if (!Files.exists(store) || read(store, alias).isEmpty()) {
      generate(store, alias);
    }
    return new BrokerCertificate(store, read(store, alias).orElseThrow());
  }

  private static Optional<String> read(Path store, String alias) throws IOException {
    try {
      Certificate found =
          KeyStore.getInstance(store.toFile(), STORE_PASSWORD.toCharArray()).getCertificate(alias);
      if (found == null) {
        return Optional.empty();
      }
      String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(found.getEncoded());
      return Optional.of("-----BEGIN CERTIFICATE-----\n" + body + "\n-----END CERTIFICATE-----\n");
    } catch (GeneralSecurityException e) {
      throw new IOException("its key store is damaged; delete " + store, e);
    }
  }

  /** Java has no API that signs a certificate, but every runtime has keytool. */
  private static void generate(Path store, String host) throws IOException {
    Path scratch = Files.createTempDirectory("neurodrip-");
    Path draft = scratch.resolve("broker.p12");
    try {
      Path program = Path.of(System.getProperty("java.home"), "bin", "keytool");
      String names = (host.matches("[\\d.]+|.*:.*") ? "san=ip:" : "san=dns:") + host;
      List<String> command = new ArrayList<>(List.of(program.toString(), "-genkeypair"));
      Collections.addAll(command, "-keyalg", "EC", "-validity", "3650");
      Collections.addAll(command, "-alias", host, "-dname", "CN=neurodrip", "-ext", names);
      Collections.addAll(command, "-keystore", draft.toString(), "-storepass", STORE_PASSWORD);
      Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
      String said = new String(keytool.getInputStream().readAllBytes(), UTF_8);
      if (keytool.onExit().join().exitValue() != 0) {
        throw new IOException("keytool made no certificate: " + said.strip());
      }
      PrivateFile.write(store, Files.readAllBytes(draft));
    } finally {
      Files.deleteIfExists(draft);
      Files.delete(scratch);
    }
  }
}
