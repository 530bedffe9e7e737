package io.neurodrip.cli;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.core.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Tests that start the service as a process, perhaps several times in turn. */
@Timeout(value = 6, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class Deployed {
  @TempDir Path folder;
  Service service;

  @BeforeEach
  void writeDictionary() {
    DictionaryFile.write(folder.resolve("d.npz"), Simulation.dictionary());
  }

  @AfterEach
  void stop() throws InterruptedException {
    if (service != null) {
      service.stop();
    }
  }

  KafkaAccess serve(Object... options) throws IOException {
    service =
        new Service(
            folder.resolve("service"),
            Stream.concat(
                    Arrays.stream(options),
                    Stream.of(
                        "--dictionary", folder.resolve("d.npz"), "--window", 60, "--slide", 10))
                .toArray());
    return new KafkaAccess(service.kafka);
  }
}
