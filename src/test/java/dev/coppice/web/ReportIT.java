package dev.coppice.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.cli.Cli;
import dev.coppice.results.report.ReportContent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.print.PrintOptions;

/** Opens reports from disk, in a browser that can reach no host. */
@Tag("tools")
class ReportIT {
  private static final String TOWN = "examples/fibre-town.csv";

  private static Browser browser;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws IOException {
    browser = new Browser("--host-resolver-rules=MAP * ~NOTFOUND");
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
  }

  @AfterEach
  void nothingWasLoadedOrRefused() {
    assertThat(browser.errors()).isEmpty();
    assertThat(browser.requests()).isEmpty();
  }

  @Test
  void showsStagesAndReasonsAndPrints() {
    open("phases", TOWN, "--stage-budget", "100000");
    browser.awaitText("#lead", "7 stages");
    browser.find("#appendix > summary").click();
    browser.awaitText("#assumptions", "--stage-budget 100000");
    browser.awaitText("#stage-rows", "over budget", "The plan");
    browser.find("#search").sendKeys("the DAIRY");
    browser.awaitText("#matches", "The dairy");
    browser.find("#search").sendKeys(Keys.ENTER);
    browser.awaitText("#explanation", "Not built", "no stage");
    assertThat(Base64.getDecoder().decode(browser.driver.print(new PrintOptions()).getContent()))
        .startsWith('%', 'P', 'D', 'F');
    assertThat(browser.overflowsAt(360)).isFalse();
  }

  @Test
  void theSliderGivesThePlansThatSolveDoes() {
    open("solve", TOWN);
    browser.awaitInk("plan");
    for (String[] question :
        new String[][] {
          {"budget", "400000"}, {"hurdle", "0.12"}, {"budget", "9000000"}, {"budget", "200000"}
        }) {
      String method = question[0].equals("budget") ? "--fill" : "--algorithm=auto";
      JsonNode plan =
          Cli.run("solve", TOWN, "--" + question[0], question[1], method, "--format", "json")
              .lastJson();
      browser.type("#at-" + question[0], question[1]);
      browser.awaitText("#slider-totals", plan.get("planSize") + " nodes");
      assertThat(browser.find("#slider-totals").getText().replace(",", ""))
          .contains("profit " + plan.get("profit").asText(), "cost " + plan.get("cost").asText());
    }
    browser.type("#at-budget", "5");
    browser.awaitText("#slider-totals", "No plan costs less than 150,000");
    browser.type("#at-budget", "400,000");
    browser.awaitText("#slider-totals", "could be 400000 or 400");
    browser.type("#at-budget", "50%");
    browser.awaitText("#slider-totals", "such as 1250.5 or 2,000,000");
    for (String[] same :
        new String[][] {
          {"budget", "2,000,000", "2000000"},
          {"hurdle", "12%", "0.12"},
          {"budget", "€ 400.000,5", "400000.5"},
          {"hurdle", "0,2", "0.2"}
        }) {
      String method = same[0].equals("budget") ? "--fill" : "--algorithm=auto";
      JsonNode plan =
          Cli.run("solve", TOWN, "--" + same[0], same[2], method, "--format", "json").lastJson();
      browser.type("#at-budget", "25.000");
      browser.awaitText("#slider-totals", "could be 25000 or 25");
      browser.type("#at-" + same[0], same[1]);
      browser.awaitText("#slider-totals", plan.get("planSize") + " nodes");
    }
    browser.find("#slider").sendKeys(Keys.HOME);
    browser.awaitText("#slider-totals", "1 node, profit 0, cost 150,000");
    int half = browser.find("#slider").getSize().width / 2;
    new Actions(browser.driver)
        .moveToElement(browser.find("#slider"), 6 - half, 0)
        .clickAndHold()
        .moveByOffset(2 * half - 7, 0)
        .release()
        .perform();
    browser.awaitText("#slider-totals", "305 nodes");
    browser.find("#to-plan").sendKeys(Keys.ENTER);
    browser.awaitText("#slider-totals", "Drag");
  }

  @Test
  void aBudgetsReportExplainsThatPlan() {
    open("solve", TOWN, "--budget", "150000");
    browser.awaitText("#lead", "Within a budget of 150,000");
    browser.awaitText("#headline", "Connect 0 of");
    browser.find("#canvas").sendKeys(Keys.chord(Keys.SHIFT, Keys.DOWN, Keys.DOWN));
    browser.awaitText("#explanation", "Not built", "the budget runs out");
  }

  @Test
  void aFilledOrCoveringPlanIsReportedAsItIs() {
    JsonNode plan = Cli.run("solve", TOWN, "--cover", "30%", "--format", "json").lastJson();
    open("solve", TOWN, "--cover", "30%");
    browser.awaitText("#lead", "To earn at least", "no plan costs less.");
    browser.awaitText("#tiles", "from " + plan.get("planSize") + " nodes");
    browser.find("#appendix > summary").click();
    browser.awaitText("#assumptions", "--cover 30%");
    browser.find("#canvas").sendKeys(Keys.chord(Keys.SHIFT, Keys.DOWN, Keys.DOWN));
    browser.awaitText("#explanation", "the least cost for the target");
    plan = Cli.run("solve", TOWN, "--budget", "200000", "--fill", "--format", "json").lastJson();
    open("solve", TOWN, "--budget", "200000", "--fill");
    browser.awaitText("#lead", "Within a budget of 200,000, no plan earns more.");
    browser.awaitText("#tiles", "from " + plan.get("planSize") + " nodes");
    browser.awaitInk("plan");
  }

  @Test
  void saysWhatWasAssumedAndHowGoodTheRoutesAre() throws Exception {
    Path links =
        Files.writeString(
            folder.resolve("links.csv"),
            "from,to,metres,kind\ns,a,4,road\ns,b,4,road\na,b,1,road\nb,c,1,path\nx,y,1,road\n");
    Path homes = Files.writeString(folder.resolve("homes.csv"), "node,profit\na,9\nb,9\ny,7\n");
    open(
        "solve",
        links.toString(),
        "--nodes",
        homes.toString(),
        "--root",
        "s",
        "--root-cost",
        "2",
        "--route",
        "--drop-islands",
        "--cost-formula",
        "metres * 2",
        "--where",
        "kind != \"path\"");
    browser.awaitText("#lead", "it is proved that no other choice does better");
    browser.awaitText("#premises", "A link costs metres * 2 to build.");
    assertThat(browser.find("#appendix").getText()).doesNotContain("SHA-256");
    browser.find("#appendix > summary").click();
    browser.awaitText(
        "#assumptions",
        HexFormat.of()
            .formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(links))),
        "--cost-formula 'metres * 2'",
        "left out: 1",
        "cannot reach: 2, with a profit of 7",
        "close a loop: 1");
  }

  @Test
  void theHeadlineTheTilesAndTheTablesShowOneCostedPlan() {
    String[] command = {
      "phases",
      "@examples/heat/heat.args",
      "--route-effort=1",
      "--stage-budget=900000",
      "--title=Heat <b>now",
      "--currency=€"
    };
    JsonNode plan = Cli.run("solve", command[1], command[2], "--format=json").lastJson();
    String buildings = plan.at("/quantities/customers").asText();
    open(command);
    browser.awaitText("h1", "Heat <b>now");
    browser.awaitText(
        "#headline", "Connect " + buildings + " of 63 buildings with", "km of trench");
    browser.awaitText("#lead", "a year", "5% over 30 years", "A better plan may exist.");
    browser.awaitText(
        "#tiles",
        "Buildings\n" + buildings,
        "Capital\n€",
        "Yearly income",
        "Payback",
        "Net present value");
    browser.awaitText(
        "#stage-rows .total",
        buildings,
        whole(plan.get("cost")),
        whole(plan.get("profit")),
        whole(plan.at("/investment/npv")));
    // The first stage builds only the plant and a trunk.
    browser.awaitText("#stage-rows tr", "Stages 1–2");
    browser.awaitText("#cash", "Paid back in", "today");
    plan.get("materials")
        .forEach(
            size ->
                browser.awaitText(
                    "#materials", size.get("size").asText(), whole(size.get("cost"))));
    browser.awaitText("#plants", plan.at("/plants/0/id").asText());
    assertThat(browser.find("#explore").isDisplayed()).isFalse();
    assertThat(browser.overflowsAt(360)).isFalse();
  }

  @Test
  void aMapIsNamedAndStaysInViewWhenTheWindowNarrowsAfterASearch() throws IOException {
    Path buildings = folder.resolve("buildings.geojson");
    Files.writeString(
        buildings,
        Files.readString(Path.of("examples/heat/buildings.geojson"))
            .replaceFirst("\"name\": (null|\"[^\"]*\")", "\"name\": \"Bürgersaal\""));
    open(
        "solve",
        "examples/heat/streets.geojson",
        "--nodes=" + buildings,
        "--root-at=9.5995,50.1999",
        "--root-cost=100000",
        "--route",
        "--profit-formula=1");
    Object written =
        browser.driver.executeScript(
            """
      const texts = [];
      CanvasRenderingContext2D.prototype.fillText = (text) => texts.push(text);
      dispatchEvent(new Event('beforeprint'));
      dispatchEvent(new Event('afterprint'));
      return texts.join('|');
      """);
    assertThat(String.valueOf(written)).contains("Mill Road", "Church Lane", " m|N");
    browser.find("#search").sendKeys("burgersaal");
    browser.awaitText("#matches", "Bürgersaal");
    browser.find("#search").sendKeys(Keys.ENTER);
    IntStream.range(0, 5).forEach(step -> browser.find("#zoom-in").click());
    String picked =
        browser.atWidth(
            500,
            () -> {
              browser.find("#canvas").sendKeys(Keys.ESCAPE);
              browser.find("#canvas").click();
              return browser.find("#explanation h2").getText();
            });
    assertThat(picked).isEqualTo("Bürgersaal");
  }

  private static String whole(JsonNode amount) {
    return String.format(Locale.ROOT, "%,.0f", amount.asDouble());
  }

  @Test
  void smallAmountsReadAsPricesAndAnEmptyPlanAsksForNoSubsidy() throws IOException {
    String file =
        Files.writeString(
                folder.resolve("small.csv"), "id,parent,profit,cost\nr,,0,478.2\na,r,12.5,100\n")
            .toString();
    open("solve", file, "--currency=€", "--discount=0%", "--years=10");
    browser.awaitText("#lead", "It costs €578 to build and brings in €12.50 a year");
    open("solve", file, "--currency=€", "--discount=0%", "--years=2");
    browser.awaitText("#lead", "No customer is connected");
    assertThat(browser.find("#lead").getText()).doesNotContain("subsidy");
  }

  @Test
  void labelsAndFileNamesStayText() throws IOException {
    String markup = "</script><!--<script></title><img src=x onerror=alert(1)>{{d3}}$1";
    Path tree = folder.resolve("<b>&amp;{{style}}.csv");
    Files.writeString(tree, "id,parent,profit,cost,label\n" + markup + ",,1,1," + markup + "\n");
    open("solve", tree.toString());
    browser.find("#search").sendKeys("onerror");
    browser.awaitText("#matches", "</script>");
    browser.find("#search").sendKeys(Keys.ENTER);
    browser.awaitText("#explanation", markup, "It is the root");
    browser.awaitText("h1", "<b>&amp;{{style}}.csv");
    assertThat(browser.driver.findElements(By.cssSelector("img, h1 b"))).isEmpty();
  }

  @Test
  void aLargeTreeIsThinnedButItsFiguresAreWhole() throws IOException {
    StringBuilder rows = new StringBuilder("id,parent,profit,cost\nn0,,0,1\n");
    for (int v = 1; v <= ReportContent.WHOLE_NODES; v++) {
      rows.append("n" + v + ",n" + v / 3 + "," + v % 1009 + "," + (1 + v % 13) + "\n");
    }
    open("phases", Files.writeString(folder.resolve("large.csv"), rows).toString());
    browser.awaitText("#map-note", "Summarised", "50,001");
    browser.find("#slider").sendKeys(Keys.END);
    browser.awaitText("#slider-totals", "50,001 nodes", "skips some plans");
  }

  private void open(String... command) {
    Path report = folder.resolve("report.html");
    Cli.run(
            Stream.concat(Stream.of(command), Stream.of("--output", report.toString()))
                .toArray(String[]::new))
        .succeeded();
    browser.driver.get(report.toUri().toString());
  }
}
