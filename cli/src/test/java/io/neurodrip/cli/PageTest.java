package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.monitoring.web.Access;
import io.neurodrip.monitoring.web.Dashboard;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Rectangle;

/**
 * The page in a real browser, fed with records that the test writes in place of a job. The browser
 * reaches the dashboard through a relay, which can be slow or cut.
 */
@Timeout(value = 1, unit = TimeUnit.MINUTES)
@Tag("long")
class PageTest {
  private static final String HOSTILE = "<img src=x onerror=alert(1)>";

  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static int tests;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Semaphore polls = new Semaphore(0);
  private final String prefix = "test" + tests++ + ".";
  private volatile int delayMillis;
  private volatile boolean isCut;
  private int records;
  private volatile Dashboard dashboard;
  private HttpServer relay;
  private PlainClient job;
  private Browser browser;

  @BeforeAll
  static void startBroker() {
    broker = new EmbeddedBroker(folder.resolve("broker"), 0);
  }

  @AfterAll
  static void stopBroker() throws Exception {
    broker.close();
  }

  @BeforeEach
  void start() throws IOException {
    browser = new Browser();
    startDashboard(prefix);
    job = new PlainClient(broker.address());
    relay = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    relay.createContext("/", this::pass);
    relay.setExecutor(threads);
    relay.start();
  }

  /** Each dashboard has topics of its own, so that no test sees another's recordings. */
  private void startDashboard(String topics) {
    KafkaAccess kafka =
        new KafkaAccess(broker.address(), KafkaAccess.DEFAULT_PREFIX + topics, Map.of());
    kafka.createTopics();
    Dashboard next = new Dashboard(new Access("127.0.0.1", 0, "", List.of()));
    next.follow(kafka, true);
    dashboard = next;
  }

  @AfterEach
  void stop() {
    try (Browser used = browser) {
      assertThat(used.count("img")).isZero();
      assertThat(used.faults()).isEmpty();
    } finally {
      relay.stop(0);
      threads.shutdownNow();
      job.close();
      dashboard.close();
    }
  }

  private void pass(HttpExchange exchange) throws IOException {
    try (exchange) {
      if (!isCut) {
        Thread.sleep(delayMillis);
        String path = exchange.getRequestURI().toString().substring(1);
        URLConnection answer = URI.create(dashboard.url() + path).toURL().openConnection();
        byte[] body = answer.getInputStream().readAllBytes();
        for (String header : List.of("Content-Type", "Content-Security-Policy")) {
          exchange.getResponseHeaders().add(header, answer.getHeaderField(header));
        }
        exchange.sendResponseHeaders(200, body.length);
        exchange.getResponseBody().write(body);
        polls.release(path.startsWith("api/recordings") ? 1 : 0);
      }
    } catch (InterruptedException e) {
      // The test is over.
    }
  }

  private void open() {
    browser.driver.get("http://127.0.0.1:" + relay.getAddress().getPort());
  }

  private void awaitPolls(int count) throws InterruptedException {
    polls.drainPermits();
    polls.acquire(count);
  }

  private void send(String topic, String recording, Map<String, ?> fields)
      throws JsonProcessingException {
    Map<String, Object> record = new HashMap<>(fields);
    record.put("id", recording + "/0/" + topic + "/" + records++);
    record.put("recording", recording);
    job.send(prefix + topic, recording, record);
  }

  private void raiseLoss(String recording) throws JsonProcessingException {
    Map<String, Object> alert =
        Map.of(
            "alert",
            "response-lost/" + HOSTILE,
            "kind",
            "response-lost",
            "class",
            "physiological",
            "priority",
            "high",
            "state",
            "raised",
            "label",
            HOSTILE,
            "message",
            "response to " + HOSTILE + " is gone",
            "time",
            50,
            "raised",
            50);
    send("status", recording, Map.of("state", "coding"));
    send("watch", recording, Map.of("branch", "epochs", "alerts", List.of(alert)));
  }

  private Rectangle acknowledgeButton() {
    return browser.driver.findElement(By.cssSelector(".alert button")).getRect();
  }

  @Test
  void alertsAndWarningsStayInViewAndTheTitleNamesTheWorstAlert() throws Exception {
    raiseLoss(HOSTILE);
    dashboard.warn("the disk " + HOSTILE + " is nearly full");
    open();
    browser.awaitText(".alert.high", "response to " + HOSTILE);
    browser.driver.executeScript(
        "document.querySelector('main').style.height = '5000px'; scrollTo(0, 3000)");

    assertThat(
            browser.driver.executeScript(
                "return scrollY > 2000 && document.querySelector('.alert').getBoundingClientRect().top > 0"))
        .isEqualTo(true);
    assertThat(browser.driver.getTitle()).startsWith("!!! Response lost · " + HOSTILE);
    browser.awaitText("#warning", "the disk " + HOSTILE);
  }

  @Test
  void theSoundRepeatsWhileThePagesOwnTimersStandStill() throws Exception {
    raiseLoss("or-1");
    browser.driver.executeCdpCommand(
        "Page.addScriptToEvaluateOnNewDocument",
        Map.of(
            "source",
            """
            setInterval = setTimeout = () => 0;
            Object.defineProperty(document, 'hidden', { value: true });
            beeps = 0;
            OscillatorNode.prototype.start = OscillatorNode.prototype.stop = () => { beeps += 0.5; };
            """));
    open();
    browser.driver.findElement(By.tagName("h1")).click();

    browser.await("beeps >= 10");
    assertThat(browser.driver.getTitle()).startsWith("!!! Response lost");
  }

  @Test
  void thePageStaysOnARecordingThatEndsOrThatARestartHasLost() throws Exception {
    send("status", "or-2", Map.of("state", "coding"));
    open();
    browser.awaitText("nav a[aria-current]", "or-2");
    send("status", "or-1", Map.of("state", "coding"));
    send("status", "or-2", Map.of("state", "finished"));
    browser.awaitText("nav a", "ended");
    awaitPolls(3);
    assertThat(browser.driver.findElement(By.cssSelector("nav a[aria-current]")).getText())
        .contains("or-2");

    Dashboard old = dashboard;
    startDashboard(prefix + "again.");
    old.close();
    job.send(
        prefix + "again.status",
        "or-1",
        Map.of("id", "or-1/0/status/0", "recording", "or-1", "state", "coding"));
    browser.await("document.querySelector('nav').textContent.match(/^or-1[^2]*$/)");
    browser.awaitText("main", "Waiting for the recording or-2");
    assertThat(browser.count("nav a[aria-current], .verdict")).isZero();
  }

  @Test
  void slowAnswersAreNoLostConnectionAndALostOneMovesNoButton() throws Exception {
    raiseLoss("or-1");
    open();
    browser.awaitText(".alert.high", "is gone");
    Rectangle place = acknowledgeButton();
    browser.driver.executeScript(
        """
        wasLost = false;
        setInterval(() => { wasLost ||= document.body.textContent.includes('CONNECTION LOST'); }, 20);
        """);

    delayMillis = 1200;
    awaitPolls(4);
    assertThat(browser.driver.executeScript("return wasLost")).isEqualTo(false);

    delayMillis = 0;
    isCut = true;
    browser.awaitText("#banner", "CONNECTION LOST");
    assertThat(acknowledgeButton()).isEqualTo(place);
    assertThat(browser.count(".verdict.unknown")).isEqualTo(3);
    isCut = false;
    browser.await("!document.getElementById('banner').textContent.includes('CONNECTION')");
  }

  @Test
  void aFailureInMidRecordingReachesThePage() throws Exception {
    send("status", "or-1", Map.of("state", "coding"));
    send("trends", "or-1", Map.of("time", 60));
    open();
    browser.awaitText("nav a", "or-1");
    job.send(
        prefix + "status",
        "or-1",
        Map.of("id", "5e1f/0", "recording", "or-1", "state", "failed", "message", HOSTILE));

    browser.awaitText(".alert.high", HOSTILE);
    assertThat(browser.driver.getTitle()).startsWith("!!! Failed");
  }
}
