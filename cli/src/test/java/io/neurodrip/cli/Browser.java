package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.openqa.selenium.By;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium. */
final class Browser implements AutoCloseable {
  final ChromeDriver driver;

  Browser() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Programs.find("chromium", "chromium-browser", "google-chrome").toFile())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--window-size=1400,1000");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Programs.find("chromedriver").toFile())
                .build(),
            options);
  }

  /**
   * Waits for a script's expression to hold. A fault of the page ends the wait, and else the test's
   * own timeout.
   */
  void await(String expression, Object... arguments) throws InterruptedException {
    while (!Boolean.TRUE.equals(
        driver.executeScript("return Boolean(" + expression + ")", arguments))) {
      assertThat(faults()).isEmpty();
      Thread.sleep(100);
    }
  }

  void awaitText(String selector, String text) throws InterruptedException {
    await(
        "[...document.querySelectorAll(arguments[0])].some(node => !node.hidden && node.textContent.includes(arguments[1]))",
        selector,
        text);
  }

  /** Waits for the traces' canvas to hold far more than its axes. */
  void awaitTraces() throws InterruptedException {
    await(
        "(c => c?.width > 400 && c.getContext('2d').getImageData(100, 30, c.width - 100, 250).data.filter((value, i) => i % 4 == 3 && value).length > 15000)(document.querySelector('.traces'))");
  }

  /** Clicks a button, again if the page has just drawn it anew. */
  void click(String text) {
    try {
      driver.findElement(By.xpath("//button[text()='" + text + "']")).click();
    } catch (StaleElementReferenceException e) {
      click(text);
    }
  }

  int count(String selector) {
    return driver.findElements(By.cssSelector(selector)).size();
  }

  /** Script errors, and refusals by the page's security policy. */
  List<String> faults() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(message -> message.matches("(?s).*(Uncaught|Content Security).*"))
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
