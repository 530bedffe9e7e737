package io.neurodrip.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Tests that share one service, which learns two atoms and offers its results on LSL. */
@Timeout(value = 4, unit = TimeUnit.MINUTES)
abstract class Served {
  static final int LSL_OUT = Programs.freeBlock(33);
  @TempDir static Path folder;
  static Service service;

  @BeforeAll
  @Timeout(value = 4, unit = TimeUnit.MINUTES)
  static void serve() throws IOException {
    service =
        new Service(
            folder.resolve("scratch"),
            "--kafka-port",
            0,
            "--parallelism",
            1,
            "--atoms",
            2,
            "--lsl-out",
            "--lsl-port",
            LSL_OUT);
  }

  @AfterAll
  static void stop() throws InterruptedException {
    service.stop();
  }
}
