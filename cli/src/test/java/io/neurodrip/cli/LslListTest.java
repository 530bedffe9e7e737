package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code lsl --list}, which needs no broker. */
@Timeout(value = 1, unit = TimeUnit.MINUTES)
class LslListTest {
  @TempDir Path folder;

  @Test
  void onlyTheLabsSessionIsFoundAndItRepliesInLslsPorts() throws Exception {
    int port = Programs.freeBlock(33);
    try (TestOutlet ours = new TestOutlet("ours", true, port + 1, 0);
        TestOutlet theirs = new TestOutlet("theirs", true, port + 2, 0)) {
      ours.session = "room-2";
      ProcessBuilder list =
          Service.command(folder.resolve("list"), Main.class, "lsl", "--list", "--lsl-port", port);
      list.environment()
          .put(
              "LSLAPICFG",
              Files.writeString(
                      folder.resolve("lab.cfg"), "; ours\r\n[lab]\r\nSessionID = room-2\r\n")
                  .toString());
      assertThat(new String(list.start().getInputStream().readAllBytes(), UTF_8))
          .contains("ours")
          .doesNotContain("theirs");
      assertThat(Outcome.done("lsl", "--list", "--lsl-port", port, "--session", "default").out())
          .contains("theirs")
          .doesNotContain("ours");
      assertThat(theirs.replyPort).isBetween(port + 1, port + 32);
    }
  }
}
