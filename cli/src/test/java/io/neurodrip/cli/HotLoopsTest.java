package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A loop that is new or was renamed would silently run uncompiled by Java's optimiser. */
class HotLoopsTest {
  /** The list has loops that turn a third as often, so no count lies near this. */
  private static final int MANY_TURNS = 10_000_000;

  /**
   * Java counts each method's turns of its loops. Here it optimises a method for nothing else, and
   * names it.
   */
  @Test
  @Tag("long")
  void everyBusyLoopOfARunIsOnTheList(@TempDir Path folder) throws Exception {
    Outcome.done("simulate", "--out", folder, "--duration", 400, "--sfreq", 1000);
    String printed =
        Programs.run(
            "",
            Programs.JAVA,
            "-XX:+UseParallelGC",
            "-XX:+PrintCompilation",
            "-XX:Tier4InvocationThreshold=2000000000",
            "-XX:Tier4MinInvocationThreshold=2000000000",
            "-XX:Tier4CompileThreshold=2000000000",
            "-XX:Tier4LoadFeedback=1000000",
            "-XX:Tier4BackEdgeThreshold=" + MANY_TURNS,
            "-XX:CompileCommand=CompileThresholdScaling,io.neurodrip.core.simd.Scalar*::*,0.001",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "run",
            folder.resolve("recording.edf"),
            "--out",
            folder.resolve("results"));
    List<String> listed =
        new ObjectMapper()
            .readTree(Path.of("src/main/dist/conf/hot-loops.json").toFile())
            .at("/0/match")
            .valueStream()
            .map(one -> Pattern.quote(one.asText()).replace("*", "\\E.*\\Q"))
            .toList();

    // With no Vector API, the scalar kernels stand in for those on the list.
    List<String> busy =
        Pattern.compile("% +4 +(io\\.neurodrip\\.(?!core\\.simd\\.Scalar)\\S+)")
            .matcher(printed)
            .results()
            .map(one -> one.group(1).replace('.', '/').replace("::", "."))
            .distinct()
            .toList();
    assertThat(busy)
        .hasSizeGreaterThan(5)
        .allMatch(method -> listed.stream().anyMatch(method::matches));
  }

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
