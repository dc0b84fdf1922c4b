package dev.coppice.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.coppice.Deployment;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.RemoteWebDriver;

/** Headless Chromium from the PATH. */
final class Browser implements AutoCloseable {
  final RemoteWebDriver driver;
  private final ChromeDriverService service;

  Browser(String... arguments) throws IOException {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium", "chromium-browser", "google-chrome"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--window-size=1360,1000");
    options.addArguments(arguments);
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "SEVERE"));
    // A driver that is already running leaves Selenium Manager nothing to look up or download.
    service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(onPath("chromedriver"))
            .usingAnyFreePort()
            .build();
    service.start();
    try {
      driver = new RemoteWebDriver(service.getUrl(), options, false);
    } catch (RuntimeException e) {
      service.stop();
      throw e;
    }
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  void awaitText(String selector, String... parts) {
    await()
        .atMost(Deployment.PATIENCE)
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .untilAsserted(() -> assertThat(find(selector).getText()).contains(parts));
  }

  /** Waits until the canvas has a pixel of one of the style sheet's colours. */
  void awaitInk(String colour) {
    String script =
        """
        const { r, g, b } = d3.rgb(getComputedStyle(document.body).getPropertyValue(arguments[0]));
        const canvas = document.getElementById('canvas');
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        for (let i = 0; i < data.length; i += 4) {
          if (Math.hypot(data[i] - r, data[i + 1] - g, data[i + 2] - b) < 12) return true;
        }
        return false;
        """;
    await()
        .atMost(Deployment.PATIENCE)
        .until(() -> (Boolean) driver.executeScript(script, "--" + colour));
  }

  /** Replaces the text of a field, from the keyboard. */
  void type(String selector, CharSequence... keys) {
    find(selector).sendKeys(Keys.chord(Keys.CONTROL, "a"));
    find(selector).sendKeys(keys);
  }

  /** The addresses that the page has loaded anything from. */
  List<String> requests() {
    Object names =
        driver.executeScript("return performance.getEntriesByType('resource').map(r => r.name)");
    return ((List<?>) names).stream().map(String::valueOf).toList();
  }

  /** Whether the page scrolls sideways in a window of this width. */
  boolean overflowsAt(int width) {
    return atWidth(
        width,
        () ->
            (Boolean)
                driver.executeScript("return document.documentElement.scrollWidth > innerWidth"));
  }

  /** Looks at the page in a window of this width, once that has been painted. */
  <T> T atWidth(int width, Supplier<T> look) {
    Dimension before = driver.manage().window().getSize();
    driver.manage().window().setSize(new Dimension(width, before.height));
    try {
      driver.executeAsyncScript(
          "const next = requestAnimationFrame; next(() => next(() => next(arguments[0])))");
      return look.get();
    } finally {
      driver.manage().window().setSize(before);
    }
  }

  /** Script errors, failed requests and breaches of the content policy since the last call. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    try {
      driver.quit();
    } finally {
      service.stop();
    }
  }

  private static File onPath(String... names) {
    return Stream.of(names)
        .flatMap(
            name ->
                Pattern.compile(File.pathSeparator)
                    .splitAsStream(System.getenv("PATH"))
                    .map(folder -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("Put " + names[0] + " on the PATH."));
  }
}
