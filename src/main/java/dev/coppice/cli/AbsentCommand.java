package dev.coppice.cli;

import dev.coppice.cli.terminal.Edition;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Stands in for a command that {@code coppice-planner.jar} lacks, and says which jar has it. */
@Command(hidden = true, description = "This command needs Kafka. Run it with coppice.jar.")
final class AbsentCommand implements Callable<Integer> {
  private final String name;

  @SuppressWarnings("UnusedVariable") // Picocli fills it, in place of refusing each flag.
  @CommandLine.Unmatched
  private List<String> arguments = new ArrayList<>();

  AbsentCommand(String name) {
    this.name = name;
  }

  @Override
  public Integer call() {
    throw Edition.needsService("'" + name + "'");
  }
}
