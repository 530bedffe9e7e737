package io.neurodrip.connectors.kafka;

import io.neurodrip.core.BadInputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.protocol.Errors;

/**
 * Says why a broker did not serve a client. One that wants a password or TLS only hangs up on a
 * client without, which then times out as if nobody were there; so the port is asked what it
 * speaks.
 */
final class Refusals {
  private static final int PATIENCE_MILLIS = 2000;
  private static final short SASL_HANDSHAKE = 17;
  private static final int TLS_ALERT = 0x15;

  /** An answer's size, its correlation id and its error code. */
  private static final int ANSWER_BYTES = 10;

  private enum Port {
    SILENT,
    OPEN,
    SASL,
    TLS
  }

  private Refusals() {}

  static RuntimeException explain(KafkaAccess kafka, Throwable cause) {
    String broker = "Kafka at " + kafka;
    if (cause instanceof SaslAuthenticationException) {
      return new BadInputException(
          broker + " refuses the user or password of --kafka-config: " + kafka.redacted(cause));
    } else if (cause instanceof SslAuthenticationException) {
      return new BadInputException(
          "no TLS connection to %s could be made with --kafka-config: %s"
              .formatted(broker, kafka.redacted(cause)));
    } else if (cause instanceof AuthorizationException) {
      return new BadInputException(
          "%s refuses: %s; docs/shared-cluster.md lists the ACLs of each role"
              .formatted(broker, kafka.redacted(cause)));
    } else if (!(cause instanceof TimeoutException)) {
      return new KafkaException(broker + " refuses: " + kafka.redacted(cause));
    }
    String protocol = kafka.protocol();
    String mend =
        "; give its client settings with --kafka-config, such as the client.properties that serve --kafka-bind writes";
    Port port = ask(kafka);
    if (port == Port.SASL && !protocol.equals("SASL_PLAINTEXT")) {
      return new BadInputException(
          broker + " needs a password" + (protocol.endsWith("SSL") ? ", without TLS" : "") + mend);
    } else if (port == Port.TLS && !protocol.endsWith("SSL")) {
      return new BadInputException(broker + " needs TLS, and perhaps a password" + mend);
    } else if (port == Port.OPEN && protocol.equals("PLAINTEXT")) {
      return new KafkaException(
          broker
              + " answers, but did not serve in time; it may be starting, or send its clients on to an address that this machine cannot reach (advertised.listeners)");
    }
    return new KafkaException(
        "no Kafka broker answers at %s; start one with neurodrip serve, with --kafka-bind if it is on another machine, or check --kafka%s"
            .formatted(kafka, kafka.overrides().isEmpty() ? "" : " and --kafka-config"));
  }

  /** Whether anything takes connections at the first of the servers. */
  static boolean listens(KafkaAccess kafka) {
    try (Socket socket = new Socket()) {
      connect(socket, kafka);
      return true;
    } catch (IOException | IllegalArgumentException e) {
      return false;
    }
  }

  private static void connect(Socket socket, KafkaAccess kafka) throws IOException {
    String server = kafka.servers().split(",", -1)[0].strip().replaceFirst(".*://", "");
    int colon = server.lastIndexOf(':');
    int port = Integer.parseInt(server.substring(colon + 1));
    socket.connect(new InetSocketAddress(server.substring(0, colon), port), PATIENCE_MILLIS);
  }

  /** Sends a SASL handshake for no mechanism, which each kind of port refuses in its own way. */
  private static Port ask(KafkaAccess kafka) {
    try (Socket socket = new Socket()) {
      connect(socket, kafka);
      socket.setSoTimeout(PATIENCE_MILLIS);
      // Its size; the request's key, version and correlation id; an empty client id and mechanism.
      ByteBuffer request = ByteBuffer.allocate(16).putInt(12).putShort(SASL_HANDSHAKE);
      socket.getOutputStream().write(request.putShort((short) 1).array());
      int first = socket.getInputStream().read();
      if (first != 0) {
        return first == TLS_ALERT ? Port.TLS : Port.SILENT;
      }
      byte[] rest = socket.getInputStream().readNBytes(ANSWER_BYTES - 1);
      if (rest.length < ANSWER_BYTES - 1) {
        return Port.SILENT;
      }
      short error = ByteBuffer.wrap(rest).getShort(rest.length - Short.BYTES);
      return error == Errors.UNSUPPORTED_SASL_MECHANISM.code() ? Port.SASL : Port.OPEN;
    } catch (IOException | IllegalArgumentException e) {
      return Port.SILENT;
    }
  }
}
