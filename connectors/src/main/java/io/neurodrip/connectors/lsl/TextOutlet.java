package io.neurodrip.connectors.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * One LSL stream of two texts at an irregular rate, in protocol 1.10. Each inlet has a thread and a
 * bounded queue, so a stalled one holds up nobody, and loses its oldest samples.
 */
final class TextOutlet implements AutoCloseable {
  private static final int MAX_INLETS = 32;
  private static final int MAX_QUEUED = 36_000;
  private static final int MAX_REQUEST = 1 << 14;
  private static final int PATIENCE_MILLIS = 5000;
  private static final double PATTERN_STAMP = 123_456.789;

  private final ServerSocket server;
  private final String uid = UUID.randomUUID().toString();
  private final String head;
  private final String firstChannel;
  private final Semaphore places = new Semaphore(MAX_INLETS);
  private final Set<BlockingQueue<byte[]>> inlets = ConcurrentHashMap.newKeySet();

  /** {@code name} and {@code firstChannel} are plain words. */
  TextOutlet(
      String name, String firstChannel, Origin origin, ServerSocket server, int servicePort) {
    this.server = server;
    this.firstChannel = firstChannel;
    // With no address, an inlet connects to the one that has answered its query, which may be
    // loopback.
    InetAddress bound = server.getInetAddress();
    String address =
        bound instanceof Inet4Address && !bound.isAnyLocalAddress() ? bound.getHostAddress() : "";
    head =
        String.format(
            Locale.ROOT,
            "<?xml version=\"1.0\"?><info><name>%s</name><type>Markers</type><channel_count>2</channel_count><channel_format>string</channel_format>"
                + "<source_id>%1$s@%s</source_id><nominal_srate>0</nominal_srate><version>1.100000000000000</version><created_at>%.6f</created_at>"
                + "<uid>%s</uid><session_id>%s</session_id><hostname>%s</hostname><v4address>%s</v4address><v4data_port>%d</v4data_port><v4service_port>%d</v4service_port>"
                + "<v6address/><v6data_port>0</v6data_port><v6service_port>0</v6service_port>",
            name,
            escaped(origin.id()),
            LslPorts.clock(),
            uid,
            escaped(origin.session()),
            escaped(origin.host()),
            address,
            server.getLocalPort(),
            servicePort);
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  String shortInfo() {
    return head + "<desc/></info>";
  }

  String fullInfo() {
    return head
        + "<desc><channels><channel><label>"
        + firstChannel
        + "</label></channel><channel><label>json</label></channel></channels></desc></info>";
  }

  /** Takes inlets until it is closed. */
  void accept(Executor threads) {
    while (!server.isClosed()) {
      try {
        Socket socket = server.accept();
        if (places.tryAcquire()) {
          threads.execute(() -> serve(socket));
        } else {
          socket.close();
        }
      } catch (IOException e) {
        // One connection has failed, or the outlet is closed.
      }
    }
  }

  private void serve(Socket socket) {
    BlockingQueue<byte[]> queue = new LinkedBlockingQueue<>(MAX_QUEUED);
    try (socket) {
      socket.setSoTimeout(PATIENCE_MILLIS);
      socket.setTcpNoDelay(true);
      OutputStream out = new BufferedOutputStream(socket.getOutputStream());
      String request = read(socket.getInputStream());
      String asked = request.lines().findFirst().orElse("").strip();
      if (asked.equals("LSL:fullinfo")) {
        out.write(fullInfo().getBytes(UTF_8));
      } else if (!asked.matches("LSL:streamfeed/1[1-9]\\d( .*)?")) {
        out.write("LSL/110 505 Version not supported".getBytes(UTF_8));
      } else if (asked.contains(" ") && !asked.endsWith(" " + uid)) {
        out.write("LSL/110 404 Not found".getBytes(UTF_8));
      } else {
        inlets.add(queue);
        feed(socket, out, queue);
      }
      out.flush();
    } catch (IOException | InterruptedException e) {
      // The inlet has left, or the outlet is closed.
    } finally {
      inlets.remove(queue);
      places.release();
    }
  }

  /** One line, or for a feed all up to an empty one. */
  private static String read(InputStream in) throws IOException {
    StringBuilder text = new StringBuilder();
    while (text.indexOf(text.indexOf("LSL:streamfeed/") == 0 ? "\r\n\r\n" : "\r\n") < 0) {
      int letter = in.read();
      if (letter < 0 || text.length() > MAX_REQUEST) {
        throw new IOException("no request");
      }
      text.append((char) letter);
    }
    return text.toString();
  }

  private void feed(Socket socket, OutputStream out, BlockingQueue<byte[]> queue)
      throws IOException, InterruptedException {
    String accepted =
        "LSL/110 200 OK\r\nUID: %s\r\nByte-Order: 1234\r\nSuppress-Subnormals: 0\r\nData-Protocol-Version: 110\r\n\r\n";
    out.write(accepted.formatted(uid).getBytes(UTF_8));
    // Two known samples come first, by which the inlet checks the encoding.
    out.write(sample(PATTERN_STAMP, "10", "-11"));
    out.write(sample(PATTERN_STAMP, "10", "-11"));
    socket.setSoTimeout(1);
    while (true) {
      if (queue.isEmpty()) {
        out.flush();
      }
      byte[] next = queue.poll(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
      if (next != null) {
        out.write(next);
      } else if (hasLeft(socket)) {
        return;
      }
    }
  }

  /** Whether the inlet has closed the connection, which no failed write shows on a quiet stream. */
  private static boolean hasLeft(Socket socket) throws IOException {
    try {
      return socket.getInputStream().read() < 0;
    } catch (SocketTimeoutException e) {
      return false;
    }
  }

  private static byte[] sample(double stamp, String... texts) {
    List<byte[]> values = Arrays.stream(texts).map(text -> text.getBytes(UTF_8)).toList();
    int size = values.stream().mapToInt(value -> 1 + Integer.BYTES + value.length).sum();
    ByteBuffer bytes = ByteBuffer.allocate(1 + Double.BYTES + size).order(ByteOrder.LITTLE_ENDIAN);
    // The tag of a sample with a stamp; then each text after its length's width and its length.
    bytes.put((byte) 2).putDouble(stamp);
    values.forEach(value -> bytes.put((byte) Integer.BYTES).putInt(value.length).put(value));
    return bytes.array();
  }

  boolean hasInlets() {
    return !inlets.isEmpty();
  }

  void push(double stamp, String value, String json) {
    byte[] sample = sample(stamp, value, json);
    for (BlockingQueue<byte[]> queue : inlets) {
      while (!queue.offer(sample)) {
        queue.poll();
      }
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
