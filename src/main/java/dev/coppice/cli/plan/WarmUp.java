package dev.coppice.cli.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.cli.options.FileOptions;
import dev.coppice.cli.options.TreeSource;
import dev.coppice.config.Daemons;
import dev.coppice.planning.SolvedTree;
import dev.coppice.study.Question;
import java.io.ByteArrayInputStream;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Mixin;

/**
 * Does on a second core what a question on files will soon need, while the first describes the
 * command to picocli. Most of a short command's time goes to running code the first time.
 */
public final class WarmUp {
  /** Enough for Java to compile the code that runs for each row. */
  private static final int ROWS = 400;

  private WarmUp() {}

  /** Does nothing on a single core. */
  public static void start() {
    if (Runtime.getRuntime().availableProcessors() > 1) {
      Daemons.thread("coppice-warm-flags", () -> readAnnotations(TreeSource.class)).start();
      Daemons.thread("coppice-warm-up", WarmUp::run).start();
    }
  }

  private static void readAnnotations(Class<?> flags) {
    for (Field field : flags.getDeclaredFields()) {
      if (field.isAnnotationPresent(Mixin.class)) {
        readAnnotations(field.getType());
      }
    }
  }

  /** Reads and solves a made-up table. */
  static List<String> run() {
    StringBuilder table = new StringBuilder("id,parent,profit,cost,label\n0,,0,1,\n");
    for (int row = 1; row < ROWS; row++) {
      table.append(row).append(',').append(row / 2).append(",2.5,1.25,\n");
    }
    SolvedTree solved =
        new FileOptions()
            .builder(List.of(Path.of("-")))
            .standardInput(new ByteArrayInputStream(table.toString().getBytes(UTF_8)))
            .read()
            .route(Question.bestRatio().withShortestPaths())
            .solved();
    return SolveCommand.table(solved.mostProfitable(solved::inPlan, 2));
  }
}
