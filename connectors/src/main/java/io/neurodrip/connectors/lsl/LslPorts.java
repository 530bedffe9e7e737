package io.neurodrip.connectors.lsl;

import java.io.IOException;
import java.net.SocketException;

/** Opens sockets within LSL's own ports, which are those that a lab's firewall lets through. */
final class LslPorts {
  /** How many ports after the shared one are set aside for single outlets and inlets. */
  public static final int OWN_PORTS = 32;

  /** Binds a socket to a port. */
  public interface Binder<T> {
    T bind(int port) throws IOException;
  }

  private LslPorts() {}

  /**
   * Binds the highest free one of LSL's own ports, since liblsl takes them from the lowest up. If
   * all are in use, it binds any free port.
   */
  public static <T> T open(int shared, Binder<T> binder) throws IOException {
    for (int port = shared + OWN_PORTS; port > shared; port--) {
      try {
        return binder.bind(port);
      } catch (SocketException e) {
        // An outlet or an inlet has it.
      }
    }
    return binder.bind(0);
  }

  /** liblsl's {@code local_clock} is the system's monotonic clock, and so is Java's. */
  public static double clock() {
    return (double) System.nanoTime() / 1e9;
  }
}
