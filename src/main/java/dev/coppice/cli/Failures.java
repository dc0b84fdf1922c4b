package dev.coppice.cli;

import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Edition;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.client.UnavailableException;
import dev.coppice.config.SetupException;
import dev.coppice.files.table.FileProblems;
import dev.coppice.history.Diverged;
import dev.coppice.json.BadJson;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import dev.coppice.planning.Unanswerable;
import dev.coppice.study.StudyException;
import dev.coppice.wire.Outage;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine;
import picocli.CommandLine.IExecutionExceptionHandler;
import picocli.CommandLine.IParameterExceptionHandler;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * Turns a command's failure into words and an exit status. Lambdas would do, but those for
 * picocli's interfaces cannot go into a class-data archive.
 */
final class Failures implements IParameterExceptionHandler, IExecutionExceptionHandler {
  private final Terminal terminal;

  Failures(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public int handleParseException(ParameterException e, String[] args) {
    terminal.note(printable(e));
    CommandLine.UnmatchedArgumentException.printSuggestions(e, terminal.err());
    terminal.note("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return ExitStatus.USAGE;
  }

  @Override
  public int handleExecutionException(Exception e, CommandLine line, ParseResult parsed)
      throws Exception {
    int status;
    if (e instanceof CommandFailure failure) {
      status = failure.status();
    } else if (e instanceof StudyException
        || e instanceof FileProblems
        || e instanceof BadJson
        || e instanceof Refusal
        || e instanceof Unanswerable
        || e instanceof Diverged
        || e instanceof SetupException) {
      status = ExitStatus.REFUSED;
    } else if (e instanceof Outage
        || e instanceof UnavailableException
        || (Edition.hasService() && e instanceof KafkaException)) {
      status = ExitStatus.UNREACHABLE;
    } else {
      throw e;
    }
    terminal.note(printable(e));
    return status;
  }

  private static String printable(Exception e) {
    return String.valueOf(e.getMessage())
        .lines()
        .map(Text::printable)
        .collect(Collectors.joining("\n"));
  }
}
