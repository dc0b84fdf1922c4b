package dev.coppice.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import dev.coppice.config.Setting;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Pin;
import dev.coppice.web.cache.NetworkDrawing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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
    browser.awaitInk("plan");

    // The three nodes lie in a row that fills the canvas, with b at the right-hand end.
    WebElement canvas = browser.find("#canvas");
    new Actions(browser.driver)
        .moveToElement(canvas, canvas.getSize().width / 2 - MARGIN, 0)
        .click()
        .perform();
    browser.awaitText("#explanation", "Not built", "rises by 4.");

    deployment.accept(NetworkEvent.of("village", Change.upsert("b").withProfit("40")));
    browser.awaitText("#profit", "70");
    browser.awaitText("#entered", "1 entered since version 1");
    browser.awaitText("#explanation", "In the plan", "falls by 32.01.");
    browser.awaitInk("entered");

    browser.find("#earlier").click();
    browser.awaitText("#mode", "Version 1 of 2");
    deployment.accept(NetworkEvent.of("village", Change.upsert("b").withProfit("1")));
    browser.awaitText("#mode", "Version 1 of 3");
    browser.awaitText("#explanation", "rises by 4.");

    browser.find("#to-live").click();
    browser.awaitText("#left", "1 left since version 2");
    browser.awaitInk("left");
  }

  @Test
  void theSliderShowsOtherPlansWithoutAskingTheServer() {
    open("slid");
    long asked = questions();
    browser.find("#slider").sendKeys(Keys.RIGHT);
    browser.awaitText("#slider-totals", "3 nodes, profit 34, cost 19");
    browser.awaitText("#entered", "1 more than in the plan");
    browser.awaitInk("entered");
    browser.type("#at-hurdle", "6.5");
    browser.awaitText("#slider-totals", "1 node, profit 0, cost 10");
    browser.awaitInk("left");
    assertThat(questions()).isEqualTo(asked);
    assertThat(browser.find("#profit").getText()).isEqualTo("30");
  }

  @Test
  void editsAddUpInADraftThatCanBeUndoneAndCopied() throws Exception {
    open("drafted");
    edit("b", "#edit-profit", "40");
    browser.awaitText("#outcome", "Profit 30 70", "1 would enter: b");
    browser.awaitInk("entered");
    edit("a", "#edit-cost", "-1");
    browser.awaitText("#outcome", "It would be rejected");
    browser.find("#undo").sendKeys(Keys.ENTER);
    browser.awaitText("#outcome", "Profit 30 70");
    browser.find("#edit-pin").sendKeys("F");
    browser.find("#try").sendKeys(Keys.ENTER);
    browser.awaitText("#outcome", "Profit 30 40", "1 would leave: a");
    assertThat(browser.overflowsAt(360)).isFalse();

    browser.driver.navigate().refresh();
    browser.awaitText("#edits", "b: profit 40", "a: forbidden");
    browser.awaitText("#read-only", "--http-allow-writes");
    assertThat(browser.find("#publish").isDisplayed()).isFalse();
    browser.find("#copy").sendKeys(Keys.ENTER);
    String event = browser.find("#event-text").getDomProperty("value");
    assertThat(event).contains("\"expectedVersion\":1");
    assertThat(
            site.post("api/what-if?network=drafted", "application/json", event)
                .json()
                .at("/after/profit")
                .asText())
        .isEqualTo("40");
    browser.find("#discard").sendKeys(Keys.ENTER);
    browser.awaitText("#mode", "Live");
    assertThat(browser.find("#draft").isDisplayed()).isFalse();
  }

  @Test
  void aConflictKeepsTheDraftWhichCanThenBePublished() {
    try (Site writable =
        new Site(
            deployment.settings.with(Setting.HTTP_ALLOW_WRITES, true),
            deployment.service(),
            deployment.metrics())) {
      deployment.accept(Site.village("shared"));
      browser.driver.get(writable.url() + "#/networks/shared");
      browser.awaitText("#frontier", "This plan");
      edit("b", "#edit-profit", "40");
      browser.awaitText("#outcome", "Profit 30 70");
      deployment.accept(NetworkEvent.of("shared", Change.upsert("a").withProfit("31")));
      browser.awaitText("#mode", "Draft on version 1 of 2");
      browser.find("#publish").sendKeys(Keys.ENTER);
      browser.awaitText("#draft-status", "the network has changed", "Your draft is kept");
      assertThat(browser.errors()).singleElement().asString().contains("422");

      browser.find("#rebase").sendKeys(Keys.ENTER);
      browser.awaitText("#outcome", "Profit 31 71");
      browser.find("#publish").sendKeys(Keys.ENTER);
      browser.awaitText("#draft-status", "Published as version 3");
      browser.awaitText("#profit", "71");
      browser.awaitText("#mode", "Live");
      assertThat(browser.find("#draft").isDisplayed()).isFalse();
      browser.driver.get("about:blank");
    }
  }

  @Test
  void aTypedBudgetIsFilledFollowsNewVersionsAndIsWhatDownloads() throws Exception {
    deployment.accept(
        NetworkEvent.of(
            "homes",
            Change.upsert("hub").withCost("1"),
            Change.upsert("a").withParent("hub").withProfit("7").withCost("6"),
            Change.upsert("b").withParent("hub").withProfit("5").withCost("5"),
            Change.upsert("c").withParent("hub").withProfit("5").withCost("5"),
            Change.upsert("waste").withParent("hub").withProfit("-1").withCost("1")));
    browser.driver.get(site.url() + "#/networks/homes");
    browser.awaitText("#profit", "7");
    browser.awaitText("#slider-totals", "Drag");
    browser.type("#at-budget", "11");
    browser.awaitText(
        "#slider-totals", "3 nodes, profit 10, cost 11", "No plan within the budget earns more.");
    assertThat(plannedIn(download("#csv").body())).containsExactlyInAnyOrder("hub", "b", "c");
    deployment.accept(NetworkEvent.of("homes", Change.upsert("a").withProfit("12")));
    browser.awaitText("#slider-totals", "2 nodes, profit 12, cost 7");
    assertThat(browser.find("#at-budget").getDomProperty("value")).isEqualTo("11");
    assertThat(plannedIn(download("#csv").body())).containsExactlyInAnyOrder("hub", "a");
    browser.find("#slider").sendKeys(Keys.END);
    browser.awaitText("#slider-totals", "5 nodes");
    assertThat(plannedIn(download("#csv").body())).hasSize(5);
    assertThat(download("#html").body())
        .contains("Connect 3 of 3 customers", "\"nodes\":5,\"customers\":3");
    browser.driver.get("about:blank");
  }

  private static List<String> plannedIn(String csv) {
    return csv.lines()
        .filter(row -> row.endsWith(",true"))
        .map(row -> row.split(",", -1)[0])
        .toList();
  }

  @Test
  void downloadsAreOfTheVersionOnScreenInStages(@TempDir Path folder) throws Exception {
    open("saved");
    browser.type("#stage-budget", "10");
    assertThat(download("#csv").body()).contains("overBudget\n", "true,2,6,false");
    assertThat(download("#geojson").json().at("/features/0/properties/phase").asInt()).isOne();
    assertThat(site.json("api/phases?network=saved&stageBudget=10").get("phases"))
        .extracting(stage -> stage.get("added").toString())
        .containsExactly("[\"root\"]", "[\"a\",\"b\"]");
    site.get("api/phases?network=saved&stageBudget=0").isProblem(400, "BAD_REQUEST", "above zero");
    Path report = Files.writeString(folder.resolve("report.html"), download("#html").body());
    browser.driver.get(report.toUri().toString());
    browser.awaitText("#lead", "2 stages");
    browser.find("#appendix > summary").click();
    assertThat(browser.find("#assumptions").getText())
        .containsPattern("Version\\s1\\sHistory hash\\s[0-9a-f]{32}");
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
    for (int v = 1; v < NetworkDrawing.WHOLE_NODES; v++) {
      path.add(Change.upsert("n" + v).withParent("n" + (v - 1)).withProfit("1").withCost("1"));
    }
    deployment.accept(NetworkEvent.of("deep", path));
    browser.driver.get(site.url() + "#/networks/deep");
    browser.awaitText("#network-size", "20,000");
    browser.awaitText("#map-note", "drawn as a tree");
    browser.awaitInk("plan");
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
    browser.awaitText("#map-note", "1 without coordinates");
    deployment.accept(NetworkEvent.of("north", Change.remove("nowhere")));
    browser.awaitText("#network-size", "of 3");
    WebElement canvas = browser.find("#canvas");
    int half = Math.min(canvas.getSize().width, canvas.getSize().height) / 2 - MARGIN;
    new Actions(browser.driver).moveToElement(canvas, half, -half).click().perform();
    browser.awaitText("#explanation .pill", "In the plan");
    assertThat(browser.find("#explanation h2").getText()).isEqualTo("b");
  }

  @Test
  void searchIgnoresAccentsAndTheMapSurvivesANarrowerWindow() {
    deployment.accept(
        NetworkEvent.of(
            "haag",
            Change.upsert("root").withCost("1").withPosition(12.18, 48.16),
            Change.upsert("near")
                .withParent("root")
                .withCost("1")
                .withProfit("5")
                .withPosition(12.18001, 48.16),
            Change.upsert("next")
                .withParent("near")
                .withCost("1")
                .withProfit("5")
                .withPosition(12.18002, 48.16),
            Change.upsert("hall")
                .withParent("root")
                .withCost("1")
                .withProfit("619.104259")
                .withPosition(12.2, 48.17)
                .withLabel("Bürgersaal")
                .withPin(Pin.REQUIRED),
            Change.upsert("far")
                .withParent("hall")
                .withCost("7")
                .withProfit("0.104259")
                .withPosition(12.20001, 48.17)));
    browser.driver.get(site.url() + "#/networks/haag");
    browser.awaitText("#frontier", "This plan");
    browser.type("#search", "burgersaal");
    browser.awaitText("#matches", "Bürgersaal");
    browser.find("#search").sendKeys(Keys.ENTER);
    browser.awaitText("#explanation h2", "Bürgersaal");
    browser.atWidth(
        600,
        () -> {
          browser.awaitInk("plan");
          return browser.find("#canvas").getSize();
        });

    browser.type("#search", "far");
    browser.awaitText("#matches", "far");
    browser.find("#search").sendKeys(Keys.ENTER);
    browser.awaitText("#explanation", "rises by 2,167.");
    browser.find(".terms summary").click();
    browser.awaitText("#terms", "Hurdle", "Entry rate", "Pin");
  }

  private static void open(String village) {
    deployment.accept(Site.village(village));
    browser.driver.get(site.url() + "#/networks/" + village);
    browser.awaitText("#title", village);
    browser.awaitText("#frontier", "This plan");
  }

  /** Finds a node and changes one of its fields, by keyboard alone. */
  private static void edit(String node, String field, String value) {
    browser.type("#search", node);
    browser.awaitText("#matches", node);
    browser.find("#search").sendKeys(Keys.ENTER);
    browser.awaitText("#explanation h2", node);
    browser.awaitText("#editor", "Try");
    browser.type(field, value, Keys.ENTER);
  }

  /** How many requests the page has made, apart from its polls. */
  private static long questions() {
    return browser.requests().stream()
        .filter(url -> !url.matches(".*/(status|rejections).*"))
        .count();
  }

  private static Site.Reply download(String link) throws Exception {
    return site.get(browser.find(link).getDomProperty("href").substring(site.url().length()));
  }
}
