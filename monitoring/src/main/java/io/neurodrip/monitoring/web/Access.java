package io.neurodrip.monitoring.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.core.BadInputException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who may use the dashboard.
 *
 * @param bind the address to listen on
 * @param port 0 for any
 * @param token empty for none, which only loopback allows
 * @param hosts the names, besides localhost and its own address, by which it may be reached
 */
public record Access(String bind, int port, String token, List<String> hosts) {
  private static final int MIN_TOKEN = 12;
  private static final Pattern HOST = Pattern.compile("(\\[[0-9a-f:.]+]|[\\w.-]+)(:\\d{1,5})?");

  public Access {
    if (port < 0 || port > 65_535) {
      throw new BadInputException("--port must be 0 to 65535, not " + port);
    }
    if (!token.isEmpty() && !token.matches("[\\w.~+/=-]{" + MIN_TOKEN + ",200}")) {
      throw new BadInputException(
          "--token must be " + MIN_TOKEN + " to 200 letters, digits or any of . _ ~ + / = -");
    }
    if (token.isEmpty() && !addressOf(bind).isLoopbackAddress()) {
      throw new BadInputException(
          "--bind %s would show recordings to other machines, so it needs a --token or NEURODRIP_TOKEN"
              .formatted(bind));
    }
  }

  private static InetAddress addressOf(String name) {
    try {
      return InetAddress.getAllByName(name)[0];
    } catch (UnknownHostException e) {
      throw new BadInputException("--bind must be an address of this machine, not " + name, e);
    }
  }

  /**
   * Whether a request's Host and Origin are the dashboard's own. A page of another site could
   * otherwise reach this port through the user's browser.
   */
  boolean admits(@Nullable String host, @Nullable String origin, String localAddress) {
    Matcher parts = HOST.matcher(Objects.requireNonNullElse(host, "").toLowerCase(Locale.ROOT));
    return parts.matches()
        && Stream.concat(
                Stream.of("localhost", "127.0.0.1", "[::1]", bind, localAddress), hosts.stream())
            .anyMatch(parts.group(1)::equalsIgnoreCase)
        && (origin == null
            || origin.equalsIgnoreCase("http://" + host)
            || origin.equalsIgnoreCase("https://" + host));
  }

  boolean accepts(String offered) {
    return token.isEmpty() || MessageDigest.isEqual(token.getBytes(UTF_8), offered.getBytes(UTF_8));
  }

  @Override
  public String toString() {
    return bind + ":" + port;
  }
}
