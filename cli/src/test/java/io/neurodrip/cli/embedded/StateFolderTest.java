package io.neurodrip.cli.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateFolderTest {
  @TempDir Path folder;

  private static Path checkpoint(Path generation, int number, String state) throws IOException {
    Path checkpoint = Files.createDirectories(generation.resolve("job/chk-" + number));
    Files.writeString(checkpoint.resolve("_metadata"), "metadata");
    Files.writeString(checkpoint.resolve("state"), state);
    return checkpoint;
  }

  @Test
  void aCheckpointThatAPowerCutLeftEmptyGivesWayToTheOneBefore() throws IOException {
    try (StateFolder state = new StateFolder(folder)) {
      Path generation = state.next(null).checkpoints();
      checkpoint(generation, 8, "older");
      Path whole = checkpoint(generation, 9, "whole");
      checkpoint(generation, 10, "");
      assertThat(state.next(null).restore()).isEqualTo(whole);
    }
  }

  @Test
  void onlyAServiceThatDidNotCloseItsFolderHasCrashed() throws IOException {
    Path address = folder.resolve("flink.address");
    try (StateFolder first = new StateFolder(folder)) {
      first.announce("127.0.0.1:1");
      assertThat(address).exists();
    }
    try (StateFolder second = new StateFolder(folder)) {
      assertThat(second.followsCrash()).isFalse();
    }
    Files.writeString(address, "127.0.0.1:1");
    try (StateFolder third = new StateFolder(folder)) {
      assertThat(third.followsCrash()).isTrue();
    }
  }

  @Test
  void aFlushForcesWhatHasGrownAndNeverOpensALockFile() throws IOException {
    FolderFlush flush = new FolderFlush(List.of(folder, folder.resolve("absent")));
    Files.createFile(folder.resolve(".lock"));
    Path first = Files.writeString(folder.resolve("0.log"), "a");
    Path second =
        Files.writeString(Files.createDirectory(folder.resolve("t")).resolve("0.log"), "a");
    assertThat(flush.flush()).containsExactlyInAnyOrder(first, second);
    assertThat(flush.flush()).isEmpty();
    Files.writeString(second, "b", StandardOpenOption.APPEND);
    assertThat(flush.flush()).containsExactly(second);
  }
}
