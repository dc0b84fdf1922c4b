package dev.coppice.files.network;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.cli.Cli;
import dev.coppice.cli.FileReading;
import dev.coppice.files.table.InputFiles;
import dev.coppice.files.table.SourceFile;
import dev.coppice.network.model.Node;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class PlannerFlagsTest {
  private static final String ROOT = "--root s --root-cost 5 ";

  private FileReading files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new FileReading(folder);
  }

  @Test
  void severalRootsHangUnderOne() {
    String roots = "--root p --root q --root-cost 9 --root-profit 1 ";
    String file = files.table("e.csv", "from,to,cost,profit / p,a,1,2 / b,q,3,4");
    assertThat(files.tree(files.with(roots, file)))
        .containsExactly("(root)< 1/9", "p<(root) 0/0", "a<p 2/1", "q<(root) 0/0", "b<q 4/3");
    String joined = files.table("j.csv", "from,to,cost,profit / p,a,1,2 / a,q,0,0 / q,(root),1,1");
    assertThat(files.problems(files.with(roots, joined))).contains("closes a loop", "Give --route");
    assertThat(files.tree(files.with(roots + "--break-loops", joined)))
        .contains("q<(root)#2 0/0", "a<q 0/0", "(root)<q 1/1");
    String parents = files.table("t.csv", "id,parent,profit,cost / p,,1,7 / a,p,2,1 / b,q,4,3");
    assertThat(files.tree(files.with(roots, parents)))
        .containsExactly("(root)< 1/9", "p<(root) 1/0", "a<p 2/1", "q<(root) 0/0", "b<q 4/3");
  }

  @Test
  void islandsAreDroppedAndCounted() {
    String links =
        files.table(
            "e.csv",
            "from,to,cost,profit,kind / s,a,1,0,road / a,b,1,0,footway / c,d,1,2,road / d,c,1,3,road");
    String loads = files.table("n.csv", "node,load / a,1 / b,10 / b,10 / c,100");
    String flags = ROOT + "--where 'kind != \"footway\"' ";
    assertThat(files.problems(files.with(flags, links, "--nodes", loads)))
        .contains("--drop-islands");
    FileReading.Loaded read =
        files.load(files.with(flags + "--drop-islands", links, "--nodes", loads));
    assertThat(read.nodes()).extracting(Node::id).containsExactly("s", "a");
    assertThat(read.dropped()).isEqualTo(new Dropped(1, 3, new BigDecimal(125), 0));
    assertThat(files.notes())
        .contains(
            "--where kept 3 of 4 rows",
            "Dropped 3 nodes that the root cannot reach, with a profit of 125");
    assertThat(
            files.problems(
                files.with(
                    flags + "--drop-islands",
                    links,
                    "--nodes",
                    files.table("p.csv", "node,pin / d,required"))))
        .contains("'d' is REQUIRED, but the root cannot reach it");
    assertThat(
            files.problems(
                files.with(
                    flags + "--drop-islands",
                    links,
                    "--nodes",
                    files.table("p.csv", "node,load / A,1"))))
        .contains("--loose-ids");
    assertThat(
            files.problems(
                files.with(
                    flags + "--drop-islands",
                    links,
                    "--nodes",
                    files.table("p.csv", "id,load / 17,1"))))
        .contains("none of its rows");
  }

  @Test
  void aFilteredParentTakesItsSubtreeAlong() {
    String file =
        files.table(
            "t.csv",
            "id,parent,profit,cost,active / c,b,4,1,1 / s,,0,5, / a,s,1,1,0 / b,a,2,1,1 / d,s,8,1,1");
    assertThat(files.tree(file, "--where=active", "--drop-islands"))
        .containsExactly("s< 0/5", "d<s 8/1");
    assertThat(files.notes()).contains("Dropped 2 nodes", "profit of 6");
  }

  @Test
  void looseIdsMatchAcrossTablesAndRefuseCollisions() {
    String links = files.table("e.csv", "from,to,cost / S,7.0,1 / 7,Mill,1");
    String loads = files.table("n.csv", "node,load / 7.00,1 / MILL,2");
    assertThat(files.problems(files.with("--root S --root-cost 5", links, "--nodes", loads)))
        .contains("--loose-ids");
    assertThat(files.tree(files.with(ROOT + "--loose-ids", links, "--nodes", loads)))
        .containsExactly("S< 0/5", "7<S 1/1", "Mill<7 2/1");
    for (String table :
        List.of(
            "from,to,cost / s,a,1 / s,A,1",
            "from,to,cost / s,7,1 / s,7.0,1",
            "id,parent,cost / s,,1 / a,s,1 / A,s,1")) {
      assertThat(files.problems(files.with(ROOT + "--loose-ids", files.table("c.csv", table))))
          .contains("1 problem", "collides with");
    }
    assertThat(
            files.tree(
                files.table("t.csv", "id,parent,profit,cost / 1,,0,5 / 2,1.0,1,1 / 02,2.0,1,1"),
                "--loose-ids"))
        .containsExactly("1< 0/5", "2<1 1/1", "02<2 1/1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "node,pin / a,REQUIRED",
        "node,label / a,Mill",
        "id,x,y / a,1,2",
        "node,x,y,remark / a,1,2,new"
      })
  void aTableThatOnlyDescribesNodesLeavesTheLinksTheirProfits(String table) {
    String links = files.table("e.csv", "from,to,cost,demand / s,a,1,7");
    assertThat(files.tree(files.with(ROOT, links, "--nodes", files.table("n.csv", table))))
        .endsWith("a<s 7/1");
  }

  @Test
  void formulasFindTheirTables() {
    String links = files.table("e.csv", "from,to,length / s,a,0.0000004 / s,b,2");
    String homes =
        files.table("h.csv", "node,flats,fee,keep / a,2,0.0000004,1 / b,3,1,1 / b,3,1,1 / b,9,9,0");
    String places = files.table("p.csv", "node,x,y / s,0,0 / a,1,1");
    String[] tables = {links, "--nodes", homes, "--nodes", places};
    String flags = ROOT + "--nodes-where keep --node-cost-formula fee --profit-formula ";
    assertThat(files.tree(files.with(flags + "'flats * 10'", tables)))
        .containsExactly("s< 0/5", "a<s 20/0.000001", "b<s 60/4");
    assertThat(files.tree(files.with(flags + "1", tables)))
        .containsExactly("s< 0/5", "a<s 1/0.000001", "b<s 2/4");
    assertThat(
            files.tree(
                files.with(
                    ROOT + "--profit-formula 1",
                    links,
                    "--nodes",
                    files.table("b.csv", "node / b"))))
        .endsWith("b<s 1/2");
    assertThat(files.problems(files.with(ROOT + "--node-cost-formula 1", links)))
        .contains("--nodes");
    assertThat(files.problems(files.with(ROOT + "--cost-formula 1 --cost-column length", links)))
        .contains("Give one of them");
    assertThat(
            files.problems(
                files.with(
                    ROOT + "--cost-formula 'length * 2'",
                    links,
                    files.table("c.csv", "from,to,cost / b,c,1"))))
        .contains("c.csv", "--cost-column cost");
  }

  @Test
  void pipesAndGzipAreReadAndHashedAsGiven() throws IOException {
    byte[] plain = "id,parent,profit,cost\ns,,1,2\n".getBytes(UTF_8);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    }
    assertThat(files.tree(files.save("t.csv.gz", packed.toByteArray()))).containsExactly("s< 1/2");
    assertThat(files.problems(files.save("cut.gz", Arrays.copyOf(packed.toByteArray(), 20))))
        .contains("cut short");
    files.pipe(packed.toByteArray());
    assertThat(files.tree("-")).containsExactly("s< 1/2");
    files.pipe(plain);
    assertThat(files.load("-").files())
        .containsExactly(
            new SourceFile(
                "standard input",
                plain.length,
                HexFormat.of().formatHex(InputFiles.sha256().digest(plain))));
    assertThat(files.problems("-", "--nodes", "-")).contains("only once");
  }

  @Test
  void aGzipPastTheLimitIsRefusedUnread() throws IOException {
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(member)) {
      out.write(new byte[1 << 24]);
    }
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (int i = 0; i < 300; i++) {
      member.writeTo(all);
    }
    assertThat(files.problems(files.save("big.gz", all.toByteArray())))
        .contains("unpacks to over 1 GiB");
  }

  @Test
  void flagsComeFromAFileAndAreKept() {
    String links = files.table("e.csv", "from,to,length (m),load / @hub,a,2,1");
    String args =
        files.save(
            "town.args",
            "\ufeff# A study\r\n--root @hub --root-cost=5 # cheap\r\n--cost-formula \"[length (m)] * 3\" \\\r\n--drop-islands");
    assertThat(files.tree("@" + args, links, "--root-cost", "6"))
        .containsExactly("@hub< 0/6", "a<@hub 1/6");
    assertThat(Cli.run("solve", "@" + args, links, "--format=html").succeeded().out())
        .contains(
            "[\"--root '@hub'\",\"--root-cost 5\",\"--cost-formula '[length (m)] * 3'\",\"--drop-islands\"]");
    assertThatThrownBy(() -> files.load("@absent.args")).hasMessageContaining("no such file");
    assertThatThrownBy(() -> files.load("@" + files.save("open.args", "a\n'b")))
        .hasMessageContaining("line 2");
    assertThatThrownBy(() -> files.load("@" + files.save("town.args", "'@" + args + "'")))
        .hasMessageContaining("nested");
  }
}
