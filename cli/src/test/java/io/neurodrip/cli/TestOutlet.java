package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.function.Executable;

/** The sending side of Lab Streaming Layer: big-endian, and with a clock of its own. */
final class TestOutlet implements AutoCloseable {
  private final String uid = UUID.randomUUID().toString();
  private final ServerSocket data;
  private final DatagramSocket service;
  private final String name;
  private final boolean isSignal;
  private final double ahead;
  private final CompletableFuture<Socket> feed = new CompletableFuture<>();

  volatile String sourceId = "s";
  volatile String host = "rig";
  volatile String session = "default";
  volatile String secondChannel = "Pz";

  /** The port that the last query wanted its reply on. */
  volatile int replyPort;

  /** A signal has 2 channels of float32 at 250 Hz; markers are strings. */
  TestOutlet(String name, boolean isSignal, int port, double ahead) throws IOException {
    this(name, isSignal, new InetSocketAddress(InetAddress.getLoopbackAddress(), port), ahead);
  }

  TestOutlet(String name, boolean isSignal, InetSocketAddress address, double ahead)
      throws IOException {
    data = new ServerSocket(0, 5, address.getAddress());
    this.name = name;
    this.isSignal = isSignal;
    this.ahead = ahead;
    service = new DatagramSocket(address);
    for (Executable answers : List.<Executable>of(this::answerDatagrams, this::answerConnections)) {
      // Each ends with the failure of its closed socket.
      new Thread(() -> Assertions.assertThrows(IOException.class, answers)).start();
    }
  }

  private String info(String description) {
    return "<?xml version=\"1.0\"?><info><name>%s</name><type>%s</type><channel_count>%d</channel_count><channel_format>%s</channel_format><nominal_srate>%d</nominal_srate><source_id>%s</source_id><hostname>%s</hostname><uid>%s</uid><v4data_port>%d</v4data_port><v4service_port>%d</v4service_port><desc>%s</desc></info>"
        .formatted(
            name,
            isSignal ? "EEG" : "Markers",
            isSignal ? 2 : 1,
            isSignal ? "float32" : "string",
            isSignal ? 250 : 0,
            sourceId,
            host,
            uid,
            data.getLocalPort(),
            service.getLocalPort(),
            description);
  }

  private void answerDatagrams() throws IOException {
    while (true) {
      DatagramPacket query = new DatagramPacket(new byte[500], 500);
      service.receive(query);
      String[] words = new String(query.getData(), 0, query.getLength(), UTF_8).split("\\s+", -1);
      double now = (double) System.nanoTime() / 1e9 + ahead;
      boolean finds = words[0].equals("LSL:shortinfo");
      if (finds && !words[1].equals("session_id='" + session + "'")) {
        continue;
      }
      replyPort = finds ? Integer.parseInt(words[2]) : replyPort;
      byte[] answer =
          (finds
                  ? words[3] + "\r\n" + info("")
                  : " " + words[1] + " " + words[2] + " " + now + " " + now)
              .getBytes(UTF_8);
      service.send(
          new DatagramPacket(
              answer, answer.length, query.getAddress(), finds ? replyPort : query.getPort()));
    }
  }

  private void answerConnections() throws IOException {
    while (true) {
      Socket socket = data.accept();
      BufferedReader request =
          new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      if (request.readLine().equals("LSL:fullinfo")) {
        socket
            .getOutputStream()
            .write(
                info("<channels><channel><label>Cz</label></channel><channel><label>"
                        + secondChannel
                        + "</label></channel></channels>")
                    .getBytes(UTF_8));
        socket.close();
      } else if (request.lines().takeWhile(line -> !line.isEmpty()).toList().stream()
          .anyMatch(line -> line.matches("Max-Buffer-Length: [1-9]\\d*"))) {
        socket
            .getOutputStream()
            .write(
                ("LSL/110 200 OK\r\nUID: "
                        + uid
                        + "\r\nByte-Order: 4321\r\nData-Protocol-Version: 110\r\n\r\n")
                    .getBytes(UTF_8));
        write(socket, 123_456.789, isSignal ? new float[] {4, -5} : "10");
        write(socket, 123_456.789, isSignal ? new float[] {2, -3} : "10");
        feed.complete(socket);
      }
    }
  }

  private static void write(Socket socket, double stamp, Object value) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(300).put((byte) (Double.isNaN(stamp) ? 1 : 2));
    if (!Double.isNaN(stamp)) {
      bytes.putDouble(stamp);
    }
    if (value instanceof float[] two) {
      bytes.putFloat(two[0]).putFloat(two[1]);
    } else {
      bytes
          .put((byte) 1)
          .put((byte) value.toString().getBytes(UTF_8).length)
          .put(value.toString().getBytes(UTF_8));
    }
    socket.getOutputStream().write(bytes.array(), 0, bytes.position());
  }

  boolean isJoined() {
    return feed.isDone();
  }

  /** Waits for an inlet. The time is the machine's, or NaN to have it deduced. */
  void push(double time, Object value) throws IOException {
    write(feed.join(), time + ahead, value);
  }

  @Override
  public void close() throws IOException {
    service.close();
    data.close();
    if (feed.isDone()) {
      feed.join().close();
    }
  }
}
