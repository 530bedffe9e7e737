package io.neurodrip.connectors.lsl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringReader;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import javax.xml.xpath.XPathFactoryConfigurationException;
import org.xml.sax.InputSource;

/** Answers inlets' datagrams: their search for streams, and their probes of the clock. */
record QueryResponder(List<TextOutlet> outlets) {
  private static final int MAX_QUERY = 2000;

  /** Java's XPath has more functions, of which one reads the system's properties. */
  private static final Pattern UNKNOWN_FUNCTION =
      Pattern.compile(
          "(?<![\\w-])(?!(?:and|or|not|starts-with|contains|count|number|string|string-length|substring|translate|concat|text|true|false)\\s*\\()[\\w-]++\\s*\\(");

  /** Answers what comes to a socket, until that is closed. */
  void serve(DatagramSocket socket) {
    while (!socket.isClosed()) {
      DatagramPacket packet = new DatagramPacket(new byte[MAX_QUERY], MAX_QUERY);
      try {
        socket.receive(packet);
        double came = LslPorts.clock();
        String text = new String(packet.getData(), 0, packet.getLength(), UTF_8);
        List<String> lines = text.lines().map(String::strip).toList();
        if (lines.size() >= 2 && lines.get(0).equals("LSL:timedata")) {
          String times = String.format(Locale.ROOT, " %.7f %.7f", came, LslPorts.clock());
          send(socket, " " + lines.get(1) + times, packet.getAddress(), packet.getPort());
        } else if (lines.size() >= 3
            && lines.get(0).equals("LSL:shortinfo")
            && lines.get(2).matches("\\d{1,5} \\S+")) {
          String[] portAndId = lines.get(2).split(" ", 2);
          for (TextOutlet outlet : outlets) {
            if (matches(lines.get(1), outlet)) {
              String answer = portAndId[1] + "\r\n" + outlet.shortInfo();
              send(socket, answer, packet.getAddress(), Integer.parseInt(portAndId[0]));
            }
          }
        }
      } catch (IOException | IllegalArgumentException e) {
        // One datagram has failed, or the socket is closed.
      }
    }
  }

  private static void send(DatagramSocket socket, String text, InetAddress host, int port)
      throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    socket.send(new DatagramPacket(bytes, bytes.length, host, port));
  }

  /** A query is an XPath predicate on the stream's description. */
  private static boolean matches(String query, TextOutlet outlet) {
    if (query.isEmpty()
        || UNKNOWN_FUNCTION.matcher(query.replaceAll("'[^']*'|\"[^\"]*\"", "''")).find()) {
      return query.isEmpty();
    }
    try {
      XPathFactory factory = XPathFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      InputSource info = new InputSource(new StringReader(outlet.fullInfo()));
      return Boolean.TRUE.equals(
          factory.newXPath().evaluate("/info[" + query + "]", info, XPathConstants.BOOLEAN));
    } catch (XPathExpressionException | XPathFactoryConfigurationException e) {
      return false;
    }
  }
}
