package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.core.simulation.Spine;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** A simulated operation on the spine, through the service and its page. */
@Timeout(value = 4, unit = TimeUnit.MINUTES)
class SpineTest {
  private static final Path PROTOCOL = Programs.PROJECT.resolve("examples/spine.yaml");
  private static final String ARM = "left median";

  @TempDir Path folder;

  @Test
  void runRefusesAProtocolThatDoesNotFitBeforeItStartsAnything() {
    Outcome.done("simulate", "--out", folder, "--duration", 5);

    Outcome refused =
        Outcome.of(
            "run",
            folder.resolve("recording.edf"),
            "--config",
            PROTOCOL,
            "--out",
            folder.resolve("out"));

    assertThat(refused.status()).isNotZero();
    assertThat(refused.err())
        .contains("the protocol's site erb of left median names EP1, which recording lacks")
        .doesNotContain("starting Kafka");
  }

  private static void play(Spine spine, RecordingPublisher publisher, int from, int to) {
    for (int second = from; second < to; second++) {
      spine.stimuli(second, second + 1).forEach(publisher::stimulus);
      publisher.progress(second + 1);
      publisher.samples(spine.read((int) Spine.RATE));
    }
  }

  @Test
  @Tag("long")
  void thePageShowsWhereALossIsAndMovesAMarker() throws Exception {
    Spine spine =
        new Spine(1, List.of(new Spine.Incident(Spine.Kind.CORD_INJURY, ARM, 170, 100)), 20, 0);
    Service service =
        new Service(
            folder.resolve("service"),
            "--kafka-port",
            0,
            "--parallelism",
            1,
            "--config",
            PROTOCOL,
            "--atoms",
            2,
            "--calibration",
            20,
            "--slide",
            60);
    try (Browser browser = new Browser();
        PlainClient client = new PlainClient(service.kafka);
        RecordingPublisher publisher =
            new RecordingPublisher(new KafkaAccess(service.kafka), "or", spine.layout(), true)) {
      play(spine, publisher, 0, 230);
      browser.driver.get(service.dashboard);

      JsonNode loss =
          client.await(
              "alerts", "or", alert -> alert.path("alert").asText().equals("response-lost/" + ARM));
      assertThat(loss.path("site").asText()).contains("neck").doesNotContain("erb");
      assertThat(
              client
                  .await("alerts", "or", alert -> alert.path("label").asText().equals(Spine.MOTOR))
                  .path("site")
                  .asText())
          .isEqualTo("left hand");
      browser.awaitText(".label .site.changed", "neck");
      browser.await(
          "document.querySelectorAll('.stack .row').length > 3 && document.querySelector('.stack .row.lost')");
      assertThat(browser.count(".grid .site")).isEqualTo(16);

      // The right arm's cortex, whose span runs from 11 to 36 ms: its marker goes to the P25.
      browser.driver.executeScript(
          "document.querySelectorAll('.limb')[2].querySelectorAll('.site')[2].click()");
      browser.awaitText(".chosen h3", "right median at cortex");
      browser.click("Move the marker");
      WebElement picture = browser.driver.findElement(By.cssSelector(".waves.aiming"));
      new Actions(browser.driver)
          .moveToElement(picture, picture.getRect().width / 12, 0)
          .click()
          .perform();
      browser.awaitText(".chosen button", "Move the marker");
      // The marker moves with the first trials after the job has read the instruction.
      String address = URI.create(service.dashboard).getAuthority();
      for (int second = 230;
          TestCluster.get(address, "api/detail?recording=or")
                  .at("/labels/responses/3/sites/2/baseline_latency")
                  .asDouble()
              < 0.023;
          second++) {
        assertThat(second).as("the marker has not moved").isLessThan(430);
        play(spine, publisher, second, second + 1);
        Thread.sleep(200);
      }
      assertThat(browser.faults()).isEmpty();
    } finally {
      service.stop();
    }
  }
}
