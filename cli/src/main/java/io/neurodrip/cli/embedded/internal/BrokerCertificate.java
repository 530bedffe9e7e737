package io.neurodrip.cli.embedded.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.Base64;
import java.util.Locale;
import java.util.Optional;

/**
 * A key and a self-signed certificate for one host name, which clients are given to trust.
 *
 * @param pem the certificate
 */
record BrokerCertificate(Path keyStore, String pem) {
  /** Kafka needs one. It is the file's permissions that guard the key. */
  static final String STORE_PASSWORD = "neurodrip";

  /** Keeps the one that a folder has for this host, so that the clients' settings stay good. */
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
      return found == null
          ? Optional.empty()
          : Optional.of(
              "-----BEGIN CERTIFICATE-----\n"
                  + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(found.getEncoded())
                  + "\n-----END CERTIFICATE-----\n");
    } catch (GeneralSecurityException e) {
      throw new IOException("its key store is damaged; delete " + store, e);
    }
  }

  /** Java has no API that signs a certificate, but every runtime has keytool. */
  private static void generate(Path store, String host) throws IOException {
    Path scratch = Files.createTempDirectory("neurodrip-");
    Path draft = scratch.resolve("broker.p12");
    try {
      Process keytool =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                  "-genkeypair",
                  "-keyalg",
                  "EC",
                  "-validity",
                  "3650",
                  "-alias",
                  host,
                  "-dname",
                  "CN=neurodrip",
                  "-ext",
                  (host.matches("[\\d.]+|.*:.*") ? "san=ip:" : "san=dns:") + host,
                  "-keystore",
                  draft.toString(),
                  "-storepass",
                  STORE_PASSWORD)
              .redirectErrorStream(true)
              .start();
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
