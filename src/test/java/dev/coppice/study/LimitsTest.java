package dev.coppice.study;

import static dev.coppice.study.Studies.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.planning.Stage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LimitsTest {
  /** The best ratio reaches near by way of far, but near alone is cheaper by its own link. */
  private final Study study =
      Study.builder()
          .links(rows("links", "from,to,cost / r,far,10 / far,near,1 / r,near,10.5"))
          .nodes(rows("nodes", "node,profit / far,50 / near,60"))
          .root("r")
          .rootCost("1")
          .read();

  @Test
  void aRoutedTreeChoosesRoutesAgainForEachLimit() throws IOException {
    RoutedTree tree = study.route(Question.bestRatio());
    assertThat(tree.within("11.5").profit()).isEqualTo("0");
    assertThat(tree.fill("11.5").profit()).isEqualTo("60");
    assertThat(tree.cover("50%").cost()).isEqualTo("11.5");
    RoutedTree rerouted = tree.routedToFill("11.5");
    assertThat(Studies.brief(rerouted)).contains("near<r 60/10.5");
    assertThat(rerouted.bound()).isNull();
    assertThat(rerouted.routedToFill("11.5")).isSameAs(rerouted);
    assertThat(rerouted.cover("100%").cost()).isEqualTo("12");
    assertThat(Studies.brief(rerouted.routedToCover("100%"))).contains("near<far 60/1");
    StringBuilder report = new StringBuilder();
    tree.exportFill("11.5").write(report, Export.Format.HTML);
    assertThat(report)
        .contains("\"profit\":\"60\",\"cost\":\"11.5\"", "--budget 11.5 --fill", "\"--route\"");
  }

  @Test
  void linksWithoutLoopsAreProvedAsATreeIsWithTheLeastEffort() {
    Random random = new Random(1);
    List<List<Object>> links = new ArrayList<>();
    for (int v = 1; v < 3000; v++) {
      int parent = v - 1 - random.nextInt(Math.min(v, 20));
      links.add(List.of(parent, v, 1 + random.nextInt(99_999), random.nextInt(99_999)));
    }
    Study radial =
        Study.builder()
            .links(Source.rows("links", List.of("from", "to", "cost", "profit"), links))
            .root("0")
            .rootCost("1000")
            .read();
    RoutedTree routed = radial.route(Question.bestRatio().withEffort(1));
    RoutedTree drawn = radial.route(Question.bestRatio().withShortestPaths());
    assertThat(routed.fill("20000000")).isEqualTo(drawn.fill("20000000"));
    assertThat(routed.cover("60%")).isEqualTo(drawn.cover("60%"));
    assertThat(routed.cover("60%").optimal()).isTrue();
  }

  @Test
  void givenRoutesStayAndBadQuestionsAreRefused() {
    RoutedTree tree = study.route(Question.bestRatio().withShortestPaths());
    assertThat(tree.routedToCover("100%")).isSameAs(tree);
    assertThat(tree.cover("100%").cost()).isEqualTo("21.5");
    assertThat(tree.filledStages("11.5").map(Stage::profit)).containsExactly("60", "110");
    assertThatThrownBy(() -> tree.cover("111"))
        .isInstanceOf(StudyException.class)
        .hasMessageContaining("110");
    assertThatThrownBy(() -> tree.fill("4000%"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("a budget is an amount");
    assertThatThrownBy(() -> tree.cover("-1%"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith("--cover");
  }
}
