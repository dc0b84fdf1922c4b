package dev.coppice.cli.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.Daemons;
import dev.coppice.planning.SolvedTree;
import dev.coppice.study.Question;
import dev.coppice.study.Study;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.List;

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
    SolvedTree solved =
        Study.builder()
            .checksums(false)
            .keepRows(false)
            .links(Path.of("-"))
            .standardInput(new ByteArrayInputStream(table.toString().getBytes(UTF_8)))
            .read()
            .route(Question.bestRatio().withShortestPaths())
            .solved();
    return SolveCommand.table(solved.mostProfitable(solved::inPlan, 2));
  }
}
