package io.neurodrip.connectors.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.recordings.StreamInfo;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;

/** A stream that has answered a query, and where it lives. */
public record Outlet(InetAddress host, StreamInfo info) {
  private static final int PATIENCE_MILLIS = 3000;

  String uid() {
    return info.field("uid");
  }

  InetSocketAddress address(String service) throws IOException {
    String port = info.field((host instanceof Inet6Address ? "v6" : "v4") + service + "_port");
    if (!port.matches("[1-9]\\d{0,4}") || Integer.parseInt(port) > 65_535) {
      throw new IOException("it names no " + service + " port");
    }
    return new InetSocketAddress(host, Integer.parseInt(port));
  }

  /** Connects a socket to the data port, and sends a request. */
  void request(Socket socket, String request) throws IOException {
    socket.connect(address("data"), PATIENCE_MILLIS);
    socket.setSoTimeout(PATIENCE_MILLIS);
    socket.getOutputStream().write(request.getBytes(UTF_8));
  }

  /** With its channels' descriptions, which the answer to a query leaves out. */
  StreamInfo fullInfo() throws IOException {
    try (Socket socket = new Socket()) {
      request(socket, "LSL:fullinfo\r\n");
      return new StreamInfo(
          socket.getInputStream().readNBytes(StreamInfo.MAX_BYTES), "stream " + info.name());
    }
  }

  /** Empty if the device gives none. */
  String sourceId() {
    return info.field("source_id");
  }

  boolean isNamedLike(Outlet other) {
    return info.name().equals(other.info.name()) && other.info.isSignal();
  }
}
