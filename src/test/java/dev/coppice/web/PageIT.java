package dev.coppice.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.coppice.Deployment;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.web.view.TreeDownsampler;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

@Tag("tools")
class PageIT {
  private static final String MARKUP = "<img src=x onerror=document.title='broken'>";

  /** The pixels that a fitted drawing leaves free on each side. */
  private static final int MARGIN = 24;

  private static Deployment deployment;
  private static Site site;
  private static Browser browser;

  @BeforeAll
  static void start() throws IOException {
    deployment = Deployment.started(1);
    site = new Site(deployment);
    browser = new Browser();
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
    site.close();
    deployment.close();
  }

  @AfterEach
  void theConsoleIsClean() {
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void followsANetworkExplainsAClickAndLooksBack() {
    deployment.accept(Site.village("village"));
    browser.driver.get(site.url());
    browser.awaitText("#networks", "village", "2 of 3");
    browser.driver.findElement(By.linkText("village")).click();
    browser.awaitText("#title", "village");
    browser.awaitText("#frontier", "This plan");
    awaitInk("plan");

    // The three nodes lie in a row that fills the canvas, with b at the right-hand end.
    WebElement canvas = browser.find("#canvas");
    new Actions(browser.driver)
        .moveToElement(canvas, canvas.getSize().width / 2 - MARGIN, 0)
        .click()
        .perform();
    browser.awaitText("#explanation", "Pruned", "rises by 4.");

    deployment.accept(NetworkEvent.of("village", Change.upsert("b").withProfit("40")));
    browser.awaitText("#profit", "70");
    browser.awaitText("#entered", "1 entered since version 1");
    browser.awaitText("#explanation", "In the plan", "falls by 32.000001");
    awaitInk("entered");

    browser.find("#earlier").click();
    browser.awaitText("#mode", "Version 1 of 2");
    deployment.accept(NetworkEvent.of("village", Change.upsert("b").withProfit("1")));
    browser.awaitText("#mode", "Version 1 of 3");
    browser.awaitText("#explanation", "rises by 4.");

    browser.find("#to-live").click();
    browser.awaitText("#left", "1 left since version 2");
    awaitInk("left");
  }

  @Test
  void markupStaysText() {
    String id = MARKUP + "%#?";
    deployment.accept(
        NetworkEvent.of(id, Change.upsert("a/" + MARKUP).withCost("1").withLabel(MARKUP))
            .withEventId(MARKUP));
    deployment.publish(NetworkEvent.of(id, Change.upsert("b").withParent(MARKUP).withCost("1")));
    browser.driver.get(site.url());
    browser.awaitText("#networks", id);
    browser.awaitText("#all-rejections", "<img src=x");
    browser.driver.findElement(By.linkText(id)).click();
    browser.awaitText("#frontier", "This plan");
    browser.awaitText("#rejections", "<img src=x");
    browser.find("#search").sendKeys("onerror");
    browser.awaitText("#matches", MARKUP);
    browser.find("#search").sendKeys(Keys.ENTER);
    browser.awaitText("#explanation", "a/" + MARKUP, "It is the root");

    assertThat(browser.driver.findElements(By.cssSelector("img[onerror]"))).isEmpty();
    assertThat(browser.driver.getTitle()).startsWith(id);
  }

  @Test
  void walksADeepTreeByKeyboard() {
    List<Change> path = new ArrayList<>(List.of(Change.upsert("n0").withCost("1")));
    for (int v = 1; v < TreeDownsampler.WHOLE_NODES; v++) {
      path.add(Change.upsert("n" + v).withParent("n" + (v - 1)).withProfit("1").withCost("1"));
    }
    deployment.accept(NetworkEvent.of("deep", path));
    browser.driver.get(site.url() + "#/networks/deep");
    browser.awaitText("#network-size", "20,000");
    browser.awaitText("#map-note", "Laid out as a tree");
    awaitInk("plan");
    browser.find("#canvas").sendKeys(Keys.chord(Keys.SHIFT, Keys.DOWN, Keys.DOWN, Keys.DOWN));
    browser.awaitText("#explanation h2", "n2");

    deployment.accept(
        NetworkEvent.of("deep", Change.upsert("spur").withParent("n0").withCost("1")));
    browser.awaitText("#map-note", "Summarised", "20,001");
  }

  @Test
  void drawsDegreesUndistorted() {
    // At 60 degrees north these two links are equally long, so b belongs in a square's corner.
    deployment.accept(
        NetworkEvent.of(
            "north",
            Change.upsert("root").withCost("1").withPosition(10, 59.995),
            Change.upsert("a").withParent("root").withCost("1").withPosition(10.02, 59.995),
            Change.upsert("b").withParent("a").withCost("1").withPosition(10.02, 60.005),
            Change.upsert("nowhere").withParent("root").withCost("1")));
    browser.driver.get(site.url() + "#/networks/north");
    browser.awaitText("#map-note", "longitude and latitude", "1 without coordinates");
    deployment.accept(NetworkEvent.of("north", Change.remove("nowhere")));
    browser.awaitText("#network-size", "of 3");
    WebElement canvas = browser.find("#canvas");
    int half = Math.min(canvas.getSize().width, canvas.getSize().height) / 2 - MARGIN;
    new Actions(browser.driver).moveToElement(canvas, half, -half).click().perform();
    browser.awaitText("#explanation .pill", "In the plan");
    assertThat(browser.find("#explanation h2").getText()).isEqualTo("b");
  }

  /** Waits until the canvas has a pixel of one of the style sheet's colours. */
  private static void awaitInk(String colour) {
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
        .until(() -> (Boolean) browser.driver.executeScript(script, "--" + colour));
  }
}
