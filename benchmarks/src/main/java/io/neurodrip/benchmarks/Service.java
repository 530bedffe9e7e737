package io.neurodrip.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.core.dictionary.Dictionary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** A fresh {@code neurodrip serve} in a process of its own, as users run it. */
final class Service implements AutoCloseable {
  private static final Pattern READY = Pattern.compile("ready: Kafka at ([^,]+),.*");
  private static final Pattern COLLECTION = Pattern.compile(".*->(\\d+)M\\(.*");

  final KafkaAccess kafka;
  final double secondsToReady;
  final Path folder = Files.createTempDirectory("neurodrip-study-");
  private final Process process;

  /** The processes of a cluster that runs its job, whose time counts as its own. */
  final List<Process> cluster = new ArrayList<>();

  /** Only the dictionary is set, and what bounds the disk. */
  Service(Dictionary dictionary) throws IOException {
    this(dictionary, List.of());
  }

  Service(Dictionary dictionary, List<String> options) throws IOException {

    DictionaryFile.write(folder.resolve("dictionary.npz"), dictionary);
    ProcessBuilder serve =
        command(
                "serve",
                "--kafka-port",
                "0",
                "--port",
                "0",
                "--retention",
                "120",
                "--retention-size",
                "1",
                "--dictionary",
                "dictionary.npz")
            .directory(folder.toFile());
    serve.command(Stream.concat(serve.command().stream(), options.stream()).toList());
    serve
        .environment()
        .merge("NEURODRIP_JAVA_OPTS", "-Xlog:gc:gc.log", (given, own) -> given + " " + own);
    long began = System.nanoTime();
    process = serve.start();
    Matcher ready =
        READY.matcher(
            process
                .inputReader(UTF_8)
                .lines()
                .filter(line -> line.startsWith("ready"))
                .findFirst()
                .orElse(""));
    if (!ready.matches()) {
      close();
      throw new IOException("the service did not start");
    }
    secondsToReady = (double) (System.nanoTime() - began) / 1e9;
    kafka = new KafkaAccess(ready.group(1));
  }

  /** A command of the checkout that is being measured. */
  static ProcessBuilder command(String... arguments) {
    return new ProcessBuilder(
            Stream.concat(
                    Stream.of(
                        Path.of(System.getProperty("checkout", "."), "neurodrip")
                            .toAbsolutePath()
                            .toString()),
                    Arrays.stream(arguments))
                .toList())
        .redirectError(ProcessBuilder.Redirect.DISCARD);
  }

  ProcessorTime processorTime() {
    return new ProcessorTime(
        Stream.concat(Stream.of(process), cluster.stream()).map(Process::toHandle).toList());
  }

  CompletableFuture<ProcessorTime> processorTimeAfter(int seconds) {
    return CompletableFuture.supplyAsync(
        this::processorTime, CompletableFuture.delayedExecutor(seconds, TimeUnit.SECONDS));
  }

  /** The most that a collection has left, in MB. */
  int mostHeap() throws IOException {
    return mostHeap(folder.resolve("gc.log"));
  }

  static int mostHeap(Path log) throws IOException {
    return Files.readAllLines(log).stream()
        .map(COLLECTION::matcher)
        .filter(Matcher::matches)
        .mapToInt(line -> Integer.parseInt(line.group(1)))
        .max()
        .orElse(0);
  }

  @Override
  public void close() throws IOException {
    process.destroy();
    if (process.onExit().completeOnTimeout(process, 30, TimeUnit.SECONDS).join().isAlive()) {
      process.destroyForcibly().onExit().join();
    }
    FileUtils.deleteDirectory(folder.toFile());
  }
}
