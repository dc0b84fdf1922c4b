package dev.coppice.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.coppice.planning.Solution;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class StudyTest {
  @Test
  void oneReadingIsRoutedForManyQuestions() {
    // Alone, a is best reached directly. With b, the shared trench through h is cheaper.
    Study study =
        Study.builder()
            .links(Studies.rows("links", "from,to,cost / r,a,10 / r,h,9 / h,a,2 / h,b,2"))
            .nodes(Studies.rows("nodes", "node,profit / a,100 / b,4"))
            .root("r")
            .rootCost("10")
            .read();

    RoutedTree best = study.route(Question.bestRatio());
    assertThat(best.plan().nodes()).containsExactly("a", "r");
    assertThat(best.bound()).isEqualTo(new RoutingBound(true, 5, 5, 0));
    assertThat(study.route(Question.hurdle("1")).plan().cost()).isEqualTo("23");
    RoutedTree shortest = study.route(Question.hurdle("1").withShortestPaths());
    assertThat(shortest.plan().cost()).isEqualTo("20");
    assertThat(shortest.bound()).isNull();
    assertThat(shortest.notes()).contains("links, line 4: dropped the link 'h' - 'a'.");
    assertThat(Studies.brief(study.route(Question.bestRatio()))).isEqualTo(Studies.brief(best));
  }

  @Test
  void threadsThatShareAStudyGetWhatAFreshReadingGives() throws Exception {
    Study shared = Studies.town().read();
    List<Question> questions = Stream.of("0", "0.02", "0.05", "0.1").map(Question::hurdle).toList();
    ExecutorService threads = Executors.newFixedThreadPool(questions.size());
    try {
      List<Future<List<String>>> trees =
          questions.stream()
              .map(question -> threads.submit(() -> Studies.brief(shared.route(question))))
              .toList();
      for (int i = 0; i < questions.size(); i++) {
        assertThat(trees.get(i).get())
            .isEqualTo(Studies.brief(Studies.town().read().route(questions.get(i))));
      }
    } finally {
      threads.shutdown();
    }
  }

  @Test
  void aBuilderThatIsReadAgainLeavesEarlierStudiesAlone() {
    StudyBuilder builder = Studies.square();
    Study first = builder.read();
    Study second = builder.costScale("2").nodes(Studies.rows("more", "node,profit / b,1")).read();
    assertThat(first.route(Question.hurdle("0.01")).plan().cost()).isEqualTo("12");
    assertThat(second.route(Question.hurdle("0.01")).plan().cost()).isEqualTo("24");
  }

  @Test
  void aMapKeepsEachLinksLengthShapeAndRow() {
    Study study = Studies.town().costFormula("length * 2").connectionFormula("length * 2").read();
    Map<String, Position> positions =
        study.nodes().collect(Collectors.toMap(GraphNode::id, GraphNode::position));

    assertThat(study.isMap()).isTrue();
    assertThat(study.nodes().filter(GraphNode::isCustomer))
        .hasSize(47)
        .allMatch(node -> node.row().cells().containsKey("homes"));
    assertThat(study.links())
        .hasSize(109)
        .allSatisfy(
            link -> {
              assertThat(Double.parseDouble(link.cost()))
                  .isCloseTo(2 * link.length(), within(1e-5));
              assertThat(link.shape())
                  .startsWith(positions.get(link.from()))
                  .endsWith(positions.get(link.to()));
            });
    GraphLink drop =
        study.links().filter(link -> link.to().equals("b28")).findFirst().orElseThrow();
    assertThat(drop.row()).hasToString(Studies.BUILDINGS + ", feature 28");
    assertThat(drop.featureId()).isEqualTo("b28");
    assertThat(study.links().filter(link -> link.row().source().equals(Studies.STREETS.toString())))
        .isNotEmpty()
        .allMatch(link -> link.row().cells().get("id").equals(link.featureId()));

    assertThat(study.route(Question.bestRatio()).nodes().skip(1))
        .allSatisfy(
            node -> {
              assertThat(node.link()).hasToString(node.parentId() + "~" + node.id());
              assertThat(node.link().shape()).endsWith(node.node().position());
              assertThat(node.isCustomer()).isEqualTo(node.id().matches("b\\d+"));
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "length|12.5|12.5",
        "length (km)|1.25|1250",
        "Length_ft|100|30.48",
        "length|2 km|2000",
        "length|about 3|",
        "length|-4|",
        "depth|3|"
      })
  void aTableKeepsItsLengthsInMetres(String header, String cell, Double metres) {
    for (String ends : List.of("from,to", "parent,id")) {
      Study study =
          Study.builder()
              .links(Studies.rows("links", ends + ",price,profit," + header + " / r,a,7,1," + cell))
              .costFormula("price * 1")
              .column(ColumnRole.PROFIT, "profit")
              .ignoreColumn(header)
              .root("r")
              .rootCost("1")
              .read();
      GraphLink link = study.links().findFirst().orElseThrow();
      assertThat(link.length()).isEqualTo(metres);
      assertThat(link.cost()).isEqualTo("7");
      assertThat(link.row().cells()).containsEntry(header, cell);
      assertThat(link.shape()).isEmpty();
    }
  }

  @Test
  void lengthsFollowTheDecimalMarkThatTheirColumnProves(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.csv"), "from;to;cost;profit;length\nr;a;1;1;1.234\na;b;1;1;2,5\n");
    assertThat(
            Study.builder()
                .links(file)
                .ignoreColumn("length")
                .root("r")
                .rootCost("1")
                .read()
                .links()
                .map(GraphLink::length))
        .containsExactly(1234.0, 2.5);
  }

  @Test
  void numbersInMemoryAreTakenAsTheyAreWhateverTheDialect() {
    Source rows =
        Source.rows(
            "tree",
            List.of("id", "parent", "profit", "cost"),
            List.of(Arrays.asList(1, null, 0, 1.234), List.of(2, 1, new BigDecimal("1E+3"), 1e-3)));
    Study study = Study.builder().links(rows).decimalMark(',').delimiter(';').read();
    assertThat(Studies.brief(study.route(Question.bestRatio())))
        .containsExactly("1< 0/1.234", "2<1 1000/0.001");
    assertThat(study.nodes().map(GraphNode::cost)).containsExactly("1.234", "0");
    assertThat(study.nodes().map(GraphNode::isCustomer)).containsExactly(false, true);
  }

  @Test
  void rowsWithGeometryAreAMap() {
    Source streets =
        Source.rows(
            "streets",
            List.of("id", "wkt"),
            List.of(List.of("main", "LINESTRING (500000 5500000, 500100 5500000)")));
    Source homes =
        Source.rows(
            "homes", List.of("id", "x", "y", "homes"), List.of(List.of("h", 500060, 5500010, 3)));
    Solution plan =
        Study.builder()
            .links(streets)
            .nodes(homes)
            .crs("EPSG:25832")
            .rootAt(500000, 5500000)
            .rootCost("30")
            .read()
            .route(Question.bestRatio())
            .plan();
    assertThat(plan.profit()).isEqualTo("3");
    assertThat(Double.parseDouble(plan.cost())).isCloseTo(100, within(0.1));
  }

  @Test
  void badDataIsRefusedWithEveryPlace() {
    List<String> notes = new ArrayList<>();
    StudyBuilder builder =
        Study.builder()
            .links(Studies.rows("links", "from,to,length,profit / r,a,x,1 / a,b,1,1 / b,r,1,1"))
            .root("r")
            .rootCost("1")
            .onNote(notes::add);
    assertThatThrownBy(builder::read)
        .isInstanceOf(StudyException.class)
        .hasMessageContaining("links, line 2: the cost 'x'")
        .hasMessageNotContaining("loop");
    assertThat(notes).anyMatch(note -> note.contains("cost = 'length'"));
    assertThatThrownBy(builder.refuseLoops(true)::read)
        .hasMessageContainingAll("2 problems", "loop");
    assertThatThrownBy(Study.builder()::read).isInstanceOf(StudyException.class);
    assertThatThrownBy(Study.builder().links(Studies.rows("odd", "a,b / 1,2"))::read)
        .hasMessageContaining("odd");
    for (double odd : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
      Source rows =
          Source.rows(
              "t", List.of("id", "parent", "profit", "cost"), List.of(List.of("r", "", odd, 1)));
      assertThatThrownBy(Study.builder().links(rows)::read).hasMessageContaining("not a number");
    }
  }

  @Test
  void badArgumentsAreRefusedAtOnce() {
    StudyBuilder builder = Study.builder();
    Map.<String, Runnable>of(
            "--root-cost", () -> builder.rootCost("lots"),
            "--cost-scale", () -> builder.costScale("0"),
            "--cost-formula", () -> builder.costFormula("length *"),
            "--snap", () -> builder.snap(Double.NaN),
            "--root-at", () -> builder.rootAt(Double.NaN, 1),
            "--delimiter", () -> builder.delimiter('"'),
            "--decimal-mark", () -> builder.decimalMark(';'),
            "--hurdle", () -> Question.hurdle("high"),
            "--route-effort", () -> Question.bestRatio().withEffort(0),
            "t, line 2", () -> Studies.rows("t", "a,b / 1"))
        .forEach(
            (place, call) ->
                assertThatThrownBy(call::run)
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageStartingWith(place));
  }
}
