package dev.coppice.cli.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.cli.options.FileOptions;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.config.Daemons;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Node;
import dev.coppice.planning.SolvedTree;
import dev.coppice.solver.Algorithm;
import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Reads and solves a made-up table on a second core, while the first describes the command to
 * picocli. Each takes about a third of a short command's time, nearly all of it for running code
 * the first time.
 */
public final class WarmUp {
  /** Enough for Java to compile the code that runs for each row. */
  private static final int ROWS = 400;

  private WarmUp() {}

  /** Does nothing on a single core. */
  public static void start() {
    if (Runtime.getRuntime().availableProcessors() > 1) {
      Daemons.thread("coppice-warm-up", WarmUp::run).start();
    }
  }

  static List<String> run() {
    StringBuilder table = new StringBuilder("id,parent,profit,cost,label\n0,,0,1,\n");
    for (int row = 1; row < ROWS; row++) {
      table.append(row).append(',').append(row / 2).append(",2.5,1.25,\n");
    }
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    Terminal terminal =
        new Terminal(
            new ByteArrayInputStream(table.toString().getBytes(UTF_8)),
            nowhere,
            nowhere,
            Map.of(),
            false);
    List<Node> nodes =
        new FileOptions()
            .load(List.of(Path.of("-")), terminal, Objective.MAX_RATIO, List.of())
            .nodes();
    SolvedTree solved = new SolvedTree(nodes, Objective.MAX_RATIO, Algorithm.AUTO);
    return SolveCommand.table(solved.mostProfitable(solved::inPlan, 2));
  }
}
