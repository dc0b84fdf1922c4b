package dev.coppice.files.network;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.cli.FileReading;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class FaultsTest {
  private FileReading files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new FileReading(folder);
  }

  private static final String HEADER = "id,parent,profit,cost,pin,label\n";

  private String problems(String rows) {
    return files.problems(files.save("a.csv", HEADER + rows));
  }

  @Test
  void allProblemsComeInOneReport() {
    assertThat(
            problems(
                "r,,0,1\nforks-0,r,1,1\nfork-1,r,1,1\na,fork-0,1,1\nfork-1,r,2,2\nb,r,1,8e19\nq,,1,1\nc,d,1,1\nd,c,1,1\ne,r,1,-1\nf,r,1,\n"))
        .contains(
            "7 problems",
            "a.csv, line 5: the parent 'fork-0' of 'a' has no row. Did you mean 'forks-0'",
            "line 6: the id 'fork-1' is already used at a.csv, line 4",
            "line 7: the cost '8e19' of 'b' is beyond the limit",
            "line 8: 'q' has no parent, and neither has 'r'",
            "line 9: the parents of 'c', 'd' go round",
            "line 11: the row of 'e' has the negative cost",
            "line 12: the row of 'f' has no cost");
  }

  @Test
  void aFloodOfOneKindDoesNotHideAnother() {
    StringBuilder rows = new StringBuilder("r,,0,1\n");
    for (int i = 0; i < 5000; i++) {
      rows.append("n").append(i).append(",gone").append(i).append(",1,1\n");
    }
    assertThat(problems(rows + "q,,1,1\n"))
        .contains("5001 problems", "'q' has no parent", "4990 more")
        .hasLineCount(13);
  }

  @Test
  void linesAreCountedThroughTitlesAndQuotedBreaks() {
    String file =
        files.save("a.csv", "Title\r\n\r\n" + HEADER + "r,,0,1,,\"two\nlines\"\n\na,r,x,1");
    assertThat(files.problems(file)).contains("line 7: the profit 'x'");
  }

  @Test
  void whatTheEngineWouldRefuseIsRefusedWithItsLine() {
    assertThat(problems("r,,0,0\n")).contains("line 2", "--root-cost");
    assertThat(problems("r,,0,1,forbidden\n")).contains("line 2: the root 'r' is FORBIDDEN");
    assertThat(problems("r,,0,1\na,r,1,1,FORBIDDEN\nb,a,1,1\nc,b,1,1,Required\n"))
        .contains("line 5: 'c' is REQUIRED but lies beyond 'a'");
    assertThat(problems("r,,5e12,1\na,r,-5e12,1\n")).contains("line 3", "total absolute profit");
    assertThat(problems("r,,1,9e12\na,r,1,9e12\n")).contains("line 3", "total cost");
    assertThat(problems("é".repeat(129) + ",,1,1\n")).contains("line 2", "258 bytes");
    assertThat(problems("r,,1,1,," + "x".repeat(1025))).contains("line 2", "1025 bytes");
    assertThat(problems("r,,1,1\n,r,1,1\n")).contains("line 3", "no node under 'id'");
    assertThat(files.problems(files.save("b.csv", "id,parent,profit,cost,x\nr,,1,1,1e999\n")))
        .contains("not a coordinate");
  }

  @Test
  void brokenRowsAreRefused() {
    assertThat(problems("r,,0,1\na,r,1,1,,\"open\nb,r,1,1\n")).contains("line 3", "not closed");
    assertThat(problems("r,,0,1,,a,b\n")).contains("line 2", "7 cells");
    assertThat(problems("r,,0,1,maybe\n")).contains("REQUIRED or FORBIDDEN");
  }

  @Test
  void filesWithoutATableSayWhy() {
    assertThat(files.problems("absent.csv", files.save("empty.csv", "")))
        .contains("absent.csv: there is no such file", "empty.csv: there is nothing");
    assertThat(problems("")).contains("no nodes under the header");
    assertThat(files.problems(files.save("b.csv", "od;do;m\n1;2;3\n")))
        .contains("'od', 'do', 'm'", "--from-column");
    assertThat(files.problems(files.save("c.csv", "id,parent,proft,cost\nr,,1,1\n")))
        .contains("'proft'", "--profit-column");
  }

  @Test
  void rivalColumnsAreAskedAbout() {
    String file = files.save("a.csv", "id,parent,profit,length_km,length_m\nr,,1,2,2000\n");
    assertThat(files.problems(file)).contains("'length_km', 'length_m'", "--cost-column");
    assertThat(files.tree(file, "--cost-column", "length_m")).containsExactly("r< 1/2000");
    assertThat(files.problems(file, "--cost-column", "price")).contains("'price'", "Choose from");
  }

  @Test
  void rootSettlesAParentTableWithoutAnEmptyParent() {
    String file = files.save("a.csv", "parent,child,profit,cost\n0,a,1,2\na,b,3,4\n");
    assertThat(files.problems(file)).contains("--root");
    assertThat(files.tree(file, "--root", "a")).containsExactly("a< 1/2", "b<a 3/4");
    assertThat(files.tree(file, "--root", "0", "--root-cost", "5"))
        .containsExactly("0< 0/5", "a<0 1/2", "b<a 3/4");
    assertThat(files.problems(file, "--root", "b")).contains("whose parent is 'a'");
  }

  @Test
  void controlCharactersNeverReachTheTerminal() {
    assertThat(problems("r,,0,1\na,\u001b[31mx,1,1\n"))
        .doesNotContain("\u001b")
        .contains("u001b[31mx");
  }
}
