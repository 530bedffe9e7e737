package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.records.RecordFolder;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import io.neurodrip.monitoring.view.FiledView;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.assertj.core.api.ThrowingConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** A case from its first electrode to its filed record, with the service killed on the way. */
@Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("long")
class RecordsIT {
  private static final String BEGAN = "2027-03-01T09:30:00.250+01:00";
  private static final List<String> TABLES =
      List.of("activations.tsv", "masks.tsv", "responses.tsv", "sites.tsv", "trends.tsv");

  @TempDir Path folder;
  private EmbeddedBroker broker;
  private KafkaAccess kafka;
  private Service service;

  @BeforeEach
  void start() throws IOException {
    broker = new EmbeddedBroker(folder.resolve("broker"), 0);
    kafka = new KafkaAccess(broker.address());
    DictionaryFile.write(folder.resolve("atoms.npz"), Simulation.dictionary());
    serve();
  }

  private void serve() throws IOException {
    service =
        new Service(
            folder.resolve("service"),
            "--kafka",
            broker.address(),
            "--parallelism",
            1,
            "--checkpoint-interval",
            1,
            "--dictionary",
            folder.resolve("atoms.npz"),
            "--state",
            folder.resolve("state"),
            "--records",
            folder.resolve("records"));
  }

  private void killAndServe() throws IOException {
    service.process.destroyForcibly().onExit().join();
    serve();
  }

  @AfterEach
  void stop() throws Exception {
    service.process.destroyForcibly().onExit().join();
    broker.close();
  }

  /** Waits until a recording's record is filed with all its results. */
  private Path filed(String recording) throws InterruptedException {
    Operation.results(kafka, recording, false);
    for (int calm = 0; ; Thread.sleep(200)) {
      Optional<FiledView> view =
          RecordFolder.under(folder.resolve("records")).stream()
              .map(RecordFolder::open)
              .filter(record -> record.recording().equals(recording))
              .map(FiledView::new)
              .filter(one -> one.heading().path("ended").asBoolean() && !one.isStale())
              .findFirst();
      calm = view.isPresent() ? calm + 1 : 0;
      if (calm > 8) {
        return view.orElseThrow().folder().path();
      }
    }
  }

  private static void assertSame(Path one, Path other, List<String> names) {
    for (String name : names) {
      assertThat(one.resolve(name)).hasSameTextualContentAs(other.resolve(name), UTF_8);
    }
  }

  @Test
  void allThatWasDoneInTheBrowserIsInTheReview() throws Exception {
    List<String> names = Simulation.dictionary().channelNames();
    try (Browser browser = new Browser()) {
      try (Operation operation = new Operation(kafka, "../or 3", "one", BEGAN)) {
        float loud =
            300
                / (float)
                    (1e6
                        * Unit.parse(
                                new Simulation(Scenario.ordinary(3, 128, 1))
                                    .layout()
                                    .channels()
                                    .get(0)
                                    .unit())
                            .factor());
        operation.faults =
            block -> {
              float[] values = block.values();
              for (int t = 0, at = 0; t < block.samples(); t++, at += block.channels()) {
                values[at + names.indexOf("T7")] = 0;
                values[at + names.indexOf("O2")] +=
                    loud * (float) Math.sin(2 * Math.PI * 50 * t / 128);
                values[at + names.indexOf("F7")] = values[at + names.indexOf("F3")];
              }
            };
        browser.driver.get(service.dashboard);
        int[] second = {0};
        ThrowingConsumer<String> playUntilShown =
            words -> {
              while (!browser.driver.findElement(By.tagName("body")).getText().contains(words)) {
                assertThat(second[0]).as(words).isLessThan(Operation.SECONDS);
                operation.playUntil(++second[0], 400);
              }
            };
        playUntilShown.accept("28 of 32 good");
        for (String fault : List.of("T7 flat", "O2 humming", "F7 bridged with F3")) {
          browser.awaitText(".electrodes summary", fault);
        }
        browser.driver.findElement(By.cssSelector("[aria-label='T7: flat']")).click();
        operation.faults = block -> {};
        playUntilShown.accept("32 of 32 good");

        playUntilShown.accept("Switch T7 off");
        browser.click("Switch T7 off");
        playUntilShown.accept("the channel T7 is switched off");
        browser.driver.findElement(By.cssSelector(".controls summary")).click();
        browser.driver.findElement(By.cssSelector("option[value='suppression.ratio']")).click();
        WebElement limit = browser.driver.findElement(By.cssSelector("[aria-label=Value]"));
        limit.clear();
        limit.sendKeys("0.2\n");
        playUntilShown.accept("the rule suppression.ratio is now 0.2");
        browser.driver.findElement(By.cssSelector("[aria-label=Note]")).sendKeys("clamp <b>on");
        browser.driver.executeScript(
            "const form = document.querySelector('[aria-label=Note]').form; form.requestSubmit(); form.requestSubmit()");
        playUntilShown.accept("clamp <b>on");

        Path progress = folder.resolve("records/.progress");
        Files.deleteIfExists(progress);
        Path obstacle = Files.createDirectories(progress.resolve("obstacle"));
        playUntilShown.accept("the records are not being kept");
        FileUtils.deleteDirectory(obstacle.getParent().toFile());

        killAndServe();
        operation.finish();
      }
      assertThat(filed("../or 3")).hasParent(folder.resolve("records"));
      service.stop();
      broker.close();
      Process review =
          Service.start(
              folder.resolve("review"),
              Main.class,
              "review",
              folder.resolve("records"),
              "--port",
              0);
      try {
        browser.driver.manage().window().setSize(new Dimension(768, 1000));
        browser.driver.get(review.inputReader(UTF_8).readLine().replaceFirst(".* at ", ""));
        browser.awaitText(".takes", "../or 3");
        browser.driver.findElement(By.linkText("Open")).click();
        review(browser);
      } finally {
        review.destroyForcibly().onExit().join();
      }
    }
  }

  private static void review(Browser browser) throws InterruptedException {
    browser.awaitText(".outcome", "began on 2027-03-01 at 09:30:00");
    browser.awaitText(".findings", "Response lost");
    assertThat(browser.driver.findElements(By.cssSelector(".notes .entry > span")))
        .extracting(WebElement::getText)
        .containsExactly(
            "the channel T7 is switched off",
            "the rule suppression.ratio is now 0.2",
            "clamp <b>on");

    browser.click("Correct");
    browser
        .driver
        .switchTo()
        .activeElement()
        .sendKeys(Keys.chord(Keys.CONTROL, "a"), "clamp off\n");
    browser.awaitText(".notes del", "clamp <b>on");
    browser.driver.navigate().refresh();
    browser.awaitText(".notes span", "clamp off");
    assertThat(
            browser.driver.executeScript(
                "return document.documentElement.scrollWidth <= innerWidth"))
        .isEqualTo(true);
    assertThat(browser.faults()).isEmpty();
  }

  @Test
  void killsChangeNoRecordAndOtherProgramsReadIt() throws Exception {
    int kills = Integer.getInteger("kills", 1);
    Random random = new Random(32);
    ByteBuffer sent =
        ByteBuffer.allocate(Operation.SECONDS * 128 * 32 * Float.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    try (Operation operation = new Operation(kafka, "undisturbed", "one", BEGAN)) {
      operation.faults =
          block ->
              IntStream.range(0, block.values().length)
                  .forEach(i -> sent.putFloat(block.values()[i]));
      operation.finish();
    }
    Path undisturbed = filed("undisturbed");
    try (Operation operation = new Operation(kafka, "killed", "one", BEGAN)) {
      for (int second : random.ints(kills, 1, Operation.SECONDS).sorted().toArray()) {
        operation.playUntil(second, 10);
        Thread.sleep(random.nextInt(kills > 1 ? 6000 : 1000));
        killAndServe();
      }
      operation.finish();
    }
    Path killed = filed("killed");
    service.stop();

    assertThat(killed.resolve("recording.eeg")).hasBinaryContent(sent.array());
    assertSame(killed, undisturbed, TABLES);
    assertSame(
        killed,
        undisturbed,
        List.of("events.tsv", "averages.tsv", "recording.vhdr", "recording.vmrk"));

    for (String name : List.of("summary.json", "intensities.jsonl")) {
      assertThat(Files.readString(killed.resolve(name)).replace("\"killed", "\"undisturbed"))
          .isEqualTo(Files.readString(undisturbed.resolve(name)));
    }
    Path exported = folder.resolve("exported");
    Outcome.done("export", "--kafka", broker.address(), "--recording", "killed", "--out", exported);
    assertThat(exported.toFile().list()).containsExactlyInAnyOrder(killed.toFile().list());
    assertThat(exported.resolve("recording.eeg")).hasBinaryContent(sent.array());
    assertSame(killed, exported, TABLES);
    assertSame(
        killed,
        exported,
        List.of("events.tsv", "annotations.txt", "summary.json", "intensities.jsonl"));

    Path again = folder.resolve("again");
    Outcome.done(
        "run",
        killed.resolve("recording.vhdr"),
        "--events",
        killed.resolve("events.tsv"),
        "--dictionary",
        folder.resolve("atoms.npz"),
        "--out",
        again);
    assertSame(killed, again, TABLES);
    assertThat(readByMne(killed))
        .contains("2027-03-01 08:30:00.250000+00:00 ['Stimulus/tone', 'Stimulus/touch'] True True");
  }

  /** The time of day, the labels, and whether the samples and the loss's onset are right. */
  private static String readByMne(Path record) throws Exception {
    return Programs.run(
        """
        import json, os, sys, mne, numpy as np
        os.chdir(sys.argv[1])
        raw = mne.io.read_raw_brainvision('recording.vhdr', preload=True, verbose='error')
        labels = sorted(str(one) for one in set(raw.annotations.description) - {'New Segment/'})
        volts = {'V': 1, 'uV': 1e-6, 'µV': 1e-6}[json.load(open('record.json'))['start']['channels'][0]['unit']]
        sent = np.fromfile('recording.eeg', '<f4').reshape(-1, 32).T.astype(float) * volts
        raw.set_annotations(raw.annotations + mne.read_annotations('annotations.txt'))
        lost = [one['onset'] for one in raw.annotations if 'response-lost' in one['description']]
        print(raw.info['meas_date'], labels, np.allclose(raw.get_data(), sent, rtol=1e-7, atol=0), 170 < lost[0] < 225)
        """,
        Programs.python("mne"),
        "-",
        record);
  }
}
