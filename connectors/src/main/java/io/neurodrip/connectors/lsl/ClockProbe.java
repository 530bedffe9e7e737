package io.neurodrip.connectors.lsl;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.neurodrip.core.statistics.Quantiles;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Locale;

/**
 * Measures how far an outlet's clock is ahead of ours, which also shows that the outlet is alive.
 */
final class ClockProbe implements AutoCloseable {
  private static final int PROBES = 8;
  private static final int PATIENCE_MILLIS = 150;
  private static final int MAX_STALE = 64;
  private static final int KEPT = 5;

  private final DatagramSocket socket;
  private final Deque<Double> recent = new ArrayDeque<>();
  private volatile double offset;
  private int wave;

  ClockProbe(Outlet outlet) throws IOException {
    InetSocketAddress service = outlet.address("service");
    socket =
        new DatagramSocket(
            new InetSocketAddress(outlet.host().isLoopbackAddress() ? outlet.host() : null, 0));
    socket.connect(service);
    socket.setSoTimeout(PATIENCE_MILLIS);
  }

  /** Sends a wave of probes, of which the fastest counts. Returns whether any came back. */
  boolean measure() {
    wave++;
    double shortest = Double.POSITIVE_INFINITY;
    double best = 0;
    for (int i = 0; i < PROBES; i++) {
      double[] times = probe();
      if (times.length > 0 && times[3] - times[0] - (times[2] - times[1]) < shortest) {
        shortest = times[3] - times[0] - (times[2] - times[1]);
        best = (times[1] - times[0] + times[2] - times[3]) / 2;
      }
    }
    if (!Double.isFinite(shortest + best)) {
      return false;
    }
    recent.add(best);
    if (recent.size() > KEPT) {
      recent.remove();
    }
    offset = Quantiles.median(recent.stream().mapToDouble(Double::doubleValue).toArray());
    return true;
  }

  /** When a probe left, arrived, was answered and came back; nothing if it did not. */
  private double[] probe() {
    double left = LslPorts.clock();
    byte[] query =
        String.format(Locale.ROOT, "LSL:timedata\r\n%d %.7f\r\n", wave, left).getBytes(US_ASCII);
    DatagramPacket answer = new DatagramPacket(new byte[256], 256);
    try {
      socket.send(new DatagramPacket(query, query.length));
      // Answers to earlier probes, which a stall has delayed, come first.
      for (int read = 0; read < MAX_STALE; read++) {
        answer.setLength(answer.getData().length);
        socket.receive(answer);
        double back = LslPorts.clock();
        String text = new String(answer.getData(), 0, answer.getLength(), US_ASCII).strip();
        double[] numbers =
            Arrays.stream(text.split(" +", -1)).mapToDouble(Double::parseDouble).toArray();
        if (numbers.length == 4 && numbers[0] == wave && Math.abs(numbers[1] - left) < 1e-5) {
          return new double[] {numbers[1], numbers[2], numbers[3], back};
        }
      }
      return new double[0];
    } catch (IOException | NumberFormatException e) {
      return new double[0];
    }
  }

  double toLocal(double stamp) {
    return stamp - offset;
  }

  @Override
  public void close() {
    socket.close();
  }
}
