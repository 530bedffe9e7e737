package io.neurodrip.connectors.lsl.internal;

import java.io.IOException;
import java.net.SocketException;

/** Opens sockets within LSL's own ports, which are those that a lab's firewall lets through. */
public final class LslPorts {
  /** They follow the one that outlets share. */
  public static final int OWN_PORTS = 32;

  /** Binds a socket to a port. */
  public interface Binder<T> {
    T bind(int port) throws IOException;
  }

  private LslPorts() {}

  /**
   * liblsl takes them from the first up, so this goes from the last down, and takes any if all are
   * in use.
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
