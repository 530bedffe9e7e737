package io.neurodrip.cli.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiskWatchTest {
  private static DiskSpace disk(long freeMebibytes, long totalMebibytes) {
    return new DiskSpace(Path.of("state"), freeMebibytes << 20, totalMebibytes << 20);
  }

  @ParameterizedTest
  @CsvSource({"100, 64", "5000, 500", "1000000, 2048"})
  void theWarningComesAtATenthOfTheDiskWithinBounds(long total, long threshold) {
    assertThat(disk(threshold, total).warning()).isEmpty();
    assertThat(disk(threshold - 1, total).warning().orElseThrow())
        .contains("state is nearly full, with " + (threshold - 1) + " MiB free");
  }

  @Test
  void aDiskOfUnknownSizeIsNotTakenForFull() {
    assertThat(disk(0, 0).fullness()).isEmpty();
    assertThat(disk(0, 100).fullness()).isPresent();
  }

  @Test
  void aFolderThatIsNotThereYetHasTheRoomOfItsParent(@TempDir Path folder) {
    assertThat(DiskSpace.of(folder.resolve("a/b")).totalBytes())
        .isEqualTo(folder.toFile().getTotalSpace());
  }

  @Test
  void theLogHearsOfEachHalvingAndTheDisplayOfEveryLook() {
    List<String> log = new ArrayList<>();
    List<String> display = new ArrayList<>();
    var free = List.of(600L, 499L, 501L, 498L, 240L, 0L, 0L, 900L).iterator();
    DiskWatch watch = new DiskWatch(() -> disk(free.next(), 5000), log::add, display::add);
    while (free.hasNext()) {
      watch.look();
    }
    assertThat(log)
        .map(line -> line.replaceFirst(".*with (\\d+) MiB.*", "$1"))
        .containsExactly("499", "240", "0", "the disk of state has room again");
    assertThat(display)
        .map(String::isEmpty)
        .containsExactly(true, false, true, false, false, false, false, true);
  }
}
