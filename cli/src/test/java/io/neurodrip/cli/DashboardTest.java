package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.kafka.Replay;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.tables.EventsTable;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;

/** The page in a real browser, and the routes, of a real service. */
@Timeout(value = 4, unit = TimeUnit.MINUTES)
class DashboardTest {
  private static final String HOSTILE = "<img src=x onerror=alert(1)>";
  private static final String ID = "or/3 & </script>" + HOSTILE;
  private static final String TOKEN = "a-token-for-the-test";

  @TempDir static Path folder;
  private static Service service;

  @BeforeAll
  @Timeout(value = 4, unit = TimeUnit.MINUTES)
  static void serve() throws IOException {
    DictionaryFile.write(
        folder.resolve("d.npz"),
        Simulation.dictionary().withNames(List.of("", "", "", HOSTILE, "")));
    service =
        new Service(
            folder.resolve("scratch"),
            "--kafka-port",
            0,
            "--dictionary",
            folder.resolve("d.npz"),
            "--parallelism",
            1,
            "--token",
            TOKEN,
            "--alerts",
            "falling-behind=off");
  }

  @AfterAll
  static void stop() throws InterruptedException {
    service.stop();
  }

  private static List<Stimulus> hostile(Simulation simulation) {
    return simulation.truth().stimuli().stream()
        .map(one -> new Stimulus(one.onset(), one.label().equals("tone") ? HOSTILE : one.label()))
        .toList();
  }

  @Test
  @Tag("long")
  void anAlertIsSeenAndAcknowledgedThroughAReload() throws Exception {
    Simulation simulation =
        new Simulation(
            new Scenario(1, 128, 900, List.of(new Scenario.Change(150, "tone", 0, 0)), List.of()));
    try (Browser browser = new Browser();
        RecordingPublisher publisher =
            new RecordingPublisher(new KafkaAccess(service.kafka), ID, simulation.layout(), true)) {
      Thread player =
          new Thread(
              () -> {
                try {
                  new Replay(1, 16)
                      .play(
                          Recording.of(simulation),
                          hostile(simulation),
                          publisher,
                          time -> time - Math.min(time, 220),
                          sent -> {});
                } catch (InterruptedException e) {
                  // The test has ended the recording.
                }
              });
      player.start();
      browser.driver.get(service.dashboard + "?token=" + TOKEN);
      browser.awaitTraces();
      browser.awaitText(".alert.high", "response to " + HOSTILE);
      browser.awaitText("nav a", ID);
      browser.awaitText(".card h3", HOSTILE);
      browser.awaitText(".verdict", "Lost");
      browser.awaitText(".label h3", "Response to " + HOSTILE);
      browser.awaitText(".label", "no evoked response found");
      browser.awaitText(".alert.high .part", "atom 3");
      browser.await("document.querySelectorAll('.labels .found canvas').length === 5");
      browser.click("Acknowledge");
      browser.awaitText(".alert.high", "acknowledged");

      browser.driver.navigate().refresh();
      browser.awaitText(".alert.high", "acknowledged");
      browser.awaitText(".log", "raised");
      browser.await("document.querySelectorAll('.card.wide canvas').length >= 10");
      browser.awaitTraces();

      browser.driver.findElement(By.cssSelector(".note input")).sendKeys(HOSTILE);
      browser.click("Add note");
      browser.await("!document.querySelector('.note input').value");
      while (!get(
              "api/annotations?recording=" + URLEncoder.encode(ID, UTF_8),
              "Authorization: Bearer " + TOKEN)
          .contains("note: " + HOSTILE)) {
        Thread.sleep(100);
      }
      browser.driver.findElement(By.cssSelector(".timeline")).click();
      browser.await("document.querySelector('.past .traces')?.dataset.until > 60");
      browser.click("Close");
      browser.driver.findElement(By.cssSelector(".teach input")).sendKeys("mine");
      browser.click("Teach");
      browser.driver.findElement(By.cssSelector(".traces.aiming")).click();
      browser.awaitText(
          ".notices", "mine was not taught: only a dictionary that was learned with whitening");
      browser.click("Relearn dictionary");
      browser.click("Relearn");
      browser.awaitText(".notices", "a new dictionary is learned from");

      browser.click("Retake baseline");
      browser.click("Retake");
      browser.awaitText(".log", "a new baseline");
      player.interrupt();
      player.join();
      browser.awaitText("#banner", "NO NEW DATA");
      browser.awaitText(".alert", "No signal");
      assertThat(browser.count("img")).isZero();
      assertThat(browser.faults()).isEmpty();
      assertThat(get("metrics", "Authorization: Bearer " + TOKEN))
          .containsPattern("neurodrip_samples_total [1-9]")
          .containsPattern("kind=\"response-lost\"} [1-9]")
          .doesNotContain("img");
    }
  }

  @Test
  @Tag("long")
  void theReportStandsAloneAndKeepsTextAsText() throws Exception {
    Outcome.done("simulate", "--out", folder, "--duration", 70, "--sfreq", 128);
    EventsTable.write(
        folder.resolve("events.tsv"),
        hostile(new Simulation(Scenario.ordinary(0, 128, 70))).stream()
            .map(
                one -> new Stimulus(one.onset(), one.label().replace("touch", "</script>{{data}}")))
            .toList());
    try (Browser browser = new Browser()) {
      Outcome.done(
          "run",
          folder.resolve("recording.edf"),
          "--dictionary",
          folder.resolve("d.npz"),
          "--events",
          folder.resolve("events.tsv"),
          "--window",
          45,
          "--out",
          folder.resolve("run"));
      browser.driver.get(folder.resolve("run/report.html").toUri().toString());
      browser.awaitTraces();
      browser.awaitText(".card.wide", HOSTILE + ": 0.");
      browser.awaitText(".card.wide", "</script>{{data}}");
      browser.awaitText(".settings", "window 45");
      browser.awaitText(".label.found", "a loss would show within about");
      browser.awaitText(".label.found .dipole", "central");
      assertThat(browser.count("img, link, script[src]")).isZero();
      assertThat(browser.faults()).isEmpty();
    }
  }

  @Test
  void thePageCannotTellOfAStimulusThatNothingFollows() throws Exception {
    Simulation simulation = new Simulation(Scenario.ordinary(0, 128, 30));
    try (RecordingPublisher publisher =
        new RecordingPublisher(
            new KafkaAccess(service.kafka), "short", simulation.layout(), true)) {
      new Replay(100, 16)
          .play(
              Recording.of(simulation),
              List.of(new Stimulus(29.99, "last")),
              publisher,
              sent -> {});
    }
    try (Browser browser = new Browser()) {
      browser.driver.get(service.dashboard + "?token=" + TOKEN + "#recording=short");
      browser.awaitText(".card", "too little observed time follows last (1 stimulus)");
      browser.awaitText(".labels", "Only one stimulus so far: last");
      browser.awaitText(".verdict", "too few clean trials of any label");
      assertThat(browser.faults()).isEmpty();
    }
  }

  /** The whole response. A plain socket, as HTTP clients do not let a test set Host. */
  private static String get(String route, String... headers) throws IOException {
    URI page = URI.create(service.dashboard);
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), page.getPort())) {
      String lines =
          Arrays.stream(headers).map(header -> header + "\r\n").collect(Collectors.joining());
      socket
          .getOutputStream()
          .write(
              ("GET /"
                      + route
                      + " HTTP/1.1\r\nConnection: close\r\n"
                      + (lines.contains("Host:") ? "" : "Host: " + page.getAuthority() + "\r\n")
                      + lines
                      + "\r\n")
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void aReadyServiceIsHealthyAndCommandsRefuseAnUnsafeOrTakenAddress() throws IOException {
    String bearer = "Authorization: Bearer " + TOKEN;
    assertThat(get("health", bearer)).startsWith("HTTP/1.1 200").contains("\"job\":\"up\"");
    assertThat(get("health")).startsWith("HTTP/1.1 401");
    assertThat(get("api/baseline?recording=x", bearer)).startsWith("HTTP/1.1 405");
    assertThat(Outcome.of("serve", "--bind", "0.0.0.0", "--token", "").err())
        .contains("needs a --token");
    assertThat(Outcome.of("demo", "--port", URI.create(service.dashboard).getPort()).err())
        .contains("choose another with --port");
  }

  @Test
  void promtoolAcceptsTheMetricsAndTheRules() throws Exception {
    String metrics = get("metrics", "Authorization: Bearer " + TOKEN).split("\r\n\r\n", 2)[1];
    Path rules = Programs.PROJECT.resolve("deploy/prometheus/rules.yml");
    Programs.run(metrics, Programs.find("promtool"), "check", "metrics");
    Programs.run("", Programs.find("promtool"), "check", "rules", rules);
  }
}
