package dev.coppice.files.network;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.cli.FileReading;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class EdgeListTest {
  private FileReading files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new FileReading(folder);
  }

  private static final String HEADER = "from,to,cost,profit\n";

  private static String[] rooted(String... arguments) {
    List<String> all = new ArrayList<>(List.of(arguments));
    all.addAll(List.of("--root", "r", "--root-cost", "5"));
    return all.toArray(String[]::new);
  }

  @Test
  void aProfitGoesToTheFarEnd() {
    String file = files.save("e.csv", "Bus1,Bus2,weight,count\nb,a,2,7\nr,a,1,3\n");
    assertThat(files.tree(rooted(file, "--root-profit", "1")))
        .containsExactly("r< 1/5", "a<r 3/1", "b<a 7/2");
    assertThat(files.notes()).contains("from = 'Bus1'", "profit = 'count'", "cost = 'weight'");
  }

  @Test
  void loadsAreScaledAndSummedBeforeRounding() {
    String lines = files.save("l.csv", "nodeA,nodeB,length,count\nr,a,0.0000014,3\n");
    String switches = files.save("s.csv", "from,to\na,b\n");
    String loads =
        files.save("n.csv", "id,node,pLoad\n1,a,0.0000002\n2,a,0.0000002\n3,r,1\nTotal,,1\n");
    assertThat(
            files.tree(
                rooted(
                    lines,
                    switches,
                    "--nodes",
                    loads,
                    "--default-cost",
                    "0",
                    "--cost-scale",
                    "1000",
                    "--profit-scale",
                    "2")))
        .containsExactly("r< 2/5", "a<r 0.000001/0.0014", "b<a 0/0");
    assertThat(files.notes()).contains("Summed several profits on 1 node", "Rounded 1 amount");
  }

  @Test
  void aNodeTableGivesPinsLabelsAndPositions() {
    String nodes =
        files.save("n.csv", "bus,name,pin,lon,lat\na,Mill,required,1.5,2.5\nspare,,,0,0\n");
    assertThat(files.nodes(rooted(files.save("e.csv", HEADER + "r,a,1,0\n"), "--nodes", nodes)))
        .endsWith(new Node("a", "r", 0, Amounts.ONE, Pin.REQUIRED, "Mill", 1.5, 2.5));
    assertThat(files.notes()).contains("line 3: skipped 'spare'");
  }

  @Test
  void faultsNameTheirLinesAndIds() {
    String file =
        files.save(
            "e.csv",
            HEADER
                + "r,Bus 1,1\nBus 1,r,2\nr,a,1\na,b,1\nb,r,1\nbus_01,far,1\nb,b,1\nb,NULL,1\nBus 2,z,1\n");
    assertThat(files.problems(rooted(file, "--nodes", files.save("n.csv", "node,load\nA,1\n"))))
        .contains(
            "line 3: 'Bus 1' and 'r' are also linked at e.csv, line 2",
            "line 5: the link 'a' - 'b' closes a loop through 'a', 'r', 'b'",
            "island of 'bus_01', 'far'. Is 'bus_01' (e.csv, line 7) meant to be 'Bus 1'?",
            "line 8: this link joins 'b' to itself",
            "line 9: the row that starts 'b' has no node under 'to'",
            "island of 'Bus 2', 'z'. Add the missing link",
            "n.csv, line 2: no link reaches 'A', so its profit would be lost. Did you mean 'a'",
            "--break-loops");
  }

  @Test
  void aBadAmountNamesBothEnds() {
    assertThat(files.problems(rooted(files.save("e.csv", HEADER + "r,a,8e19,1\na,b,1,x\n"))))
        .contains("line 2: the cost '8e19' of 'r' - 'a'", "line 3: the profit 'x' of 'a' - 'b'");
  }

  @Test
  void accentsMatchHoweverTheyAreStored() {
    String links = files.save("e.csv", HEADER + "r,é,1,0\ne\u0301,b,1,0\n");
    assertThat(files.tree(rooted(links, "--nodes", files.save("n.csv", "node,load\ne\u0301,2\n"))))
        .containsExactly("r< 0/5", "é<r 2/1", "b<é 0/1");
  }

  @Test
  void theRootMustBeNamedAndPriced() {
    String file = files.save("e.csv", HEADER + "Depot,a,1,1\n");
    assertThat(files.problems(file)).contains("1 problem", "--root ID");
    assertThat(files.problems(file, "--root", "depot")).contains("Did you mean 'Depot'");
    assertThat(files.problems(file, "--root", "Depot")).contains("--root-cost");
  }

  @Test
  void breakingLoopsKeepsShortestPathsWhateverTheOrderOfRows() {
    List<String> rows =
        Arrays.asList("r,a,1,0", "r,a,4,0", "r,b,1,0", "a,c,1,0", "b,c,1,0", "r,d,9,6", "c,d,1,2");
    Random random = new Random(1);
    for (int round = 0; round < 20; round++) {
      Collections.shuffle(rows, random);
      String file = files.save("e.csv", HEADER + String.join("\n", rows));
      assertThat(files.tree(rooted(file, "--break-loops")))
          .containsExactlyInAnyOrder("r< 0/5", "a<r 0/1", "b<r 0/1", "c<a 0/1", "d<c 2/1");
      assertThat(files.notes())
          .contains(
              "'r' - 'd', and its profit of 6",
              "'b' - 'c'",
              "Dropped 3 links",
              "optimal for that tree only");
    }
  }

  @Test
  void aDeepChainNeedsNoStack() {
    StringBuilder text = new StringBuilder(HEADER);
    for (int i = 100_000; i > 0; i--) {
      text.append(i).append(',').append(i == 1 ? "r" : i - 1).append(",1,1\n");
    }
    assertThat(files.tree(rooted(files.save("e.csv", text.toString()))))
        .hasSize(100_001)
        .startsWith("r< 0/5", "1<r 1/1")
        .endsWith("100000<99999 1/1");
  }
}
