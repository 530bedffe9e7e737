package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** A loop that was renamed would silently run uncompiled by Java's optimiser. */
class HotLoopsTest {
  @Test
  void theOptionsNameMethodsThatExist() throws Exception {
    Path conf = Path.of("src/main/dist/conf");
    List<MatchResult> named =
        Pattern.compile("(io[./]neurodrip[\\w./$]*?)(?:\\.|::)([\\w$]*)(\\*?)(\"|\\n)")
            .matcher(
                Files.readString(conf.resolve("hot-loops.json"))
                    + Files.readString(conf.resolve("kernels.options")))
            .results()
            .toList();
    assertThat(named).hasSizeGreaterThan(15);
    for (MatchResult one : named) {
      assertThat(Class.forName(one.group(1).replace('/', '.')).getDeclaredMethods())
          .as(one.group())
          .anyMatch(
              method ->
                  one.group(3).isEmpty()
                      ? method.getName().equals(one.group(2))
                      : method.getName().startsWith(one.group(2)));
    }
  }
}
