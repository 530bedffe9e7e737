package io.neurodrip.connectors.lsl;

import io.neurodrip.core.BadInputException;
import java.io.IOException;
import java.net.SocketException;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * LSL's own ports, which are those that a lab's firewall lets through.
 *
 * @param shared the one that outlets share
 * @param first of the {@code count} that are set aside for single outlets and inlets
 */
@API(status = API.Status.INTERNAL)
public record LslPorts(int shared, int first, int count) {
  static final int OWN_PORTS = 32;
  static final int LAST = 65_535;

  /** Binds a socket to a port. */
  interface Binder<T> {
    T bind(int port) throws IOException;
  }

  /** A shared port, with the usual number after it. */
  static LslPorts from(int shared) {
    if (shared < 1 || shared + OWN_PORTS > LAST) {
      throw new BadInputException(
          "--lsl-port must be 1 to " + (LAST - OWN_PORTS) + ", not " + shared);
    }
    return new LslPorts(shared, shared + 1, OWN_PORTS);
  }

  /** The shared port, and then the others. */
  IntStream all() {
    return IntStream.concat(IntStream.of(shared), IntStream.rangeClosed(first, last()));
  }

  private int last() {
    return Math.min(LAST, first + count - 1);
  }

  /**
   * Binds the highest free one of the own ports, since liblsl takes them from the lowest up. If all
   * are in use, it binds any free port.
   */
  <T> T open(Binder<T> binder) throws IOException {
    for (int port = last(); port >= first; port--) {
      try {
        return binder.bind(port);
      } catch (SocketException e) {
        // An outlet or an inlet has it.
      }
    }
    return binder.bind(0);
  }

  /**
   * liblsl's {@code local_clock} is the system's monotonic clock. So is Java's, but on macOS that
   * stops in sleep, and liblsl's goes on.
   */
  static double clock() {
    return (double) System.nanoTime() / 1e9;
  }
}
