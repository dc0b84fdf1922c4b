package dev.coppice.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.cli.events.ImportCommand;
import dev.coppice.cli.events.SendCommand;
import dev.coppice.cli.events.WatchCommand;
import dev.coppice.cli.history.AuditCommand;
import dev.coppice.cli.history.MigrateCommand;
import dev.coppice.cli.history.RepairCommand;
import dev.coppice.cli.history.ReplayCommand;
import dev.coppice.cli.history.SnapshotCommand;
import dev.coppice.cli.options.ArgumentFiles;
import dev.coppice.cli.plan.ExplainCommand;
import dev.coppice.cli.plan.PhasesCommand;
import dev.coppice.cli.plan.SolveCommand;
import dev.coppice.cli.plan.WarmUp;
import dev.coppice.cli.plan.WhatIfCommand;
import dev.coppice.cli.service.BridgeCommand;
import dev.coppice.cli.service.DemoCommand;
import dev.coppice.cli.service.RehearseCommand;
import dev.coppice.cli.service.RunCommand;
import dev.coppice.cli.terminal.Edition;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.GroupedHelp;
import dev.coppice.cli.terminal.Logging;
import dev.coppice.cli.terminal.StandardOutput;
import dev.coppice.cli.terminal.Terminal;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The {@code coppice} command: picks a subcommand, and runs it. */
public final class Main {

  private static final List<String> PLANNING = List.of("solve", "phases", "explain", "what-if");

  private static final List<String> COMMANDS =
      List.of(
          "demo",
          "run",
          "solve",
          "phases",
          "explain",
          "what-if",
          "import",
          "send",
          "bridge",
          "watch",
          "replay",
          "audit",
          "snapshot",
          "migrate",
          "repair",
          "rehearse");

  private Main() {}

  public static void main(String[] args) {
    if (args.length > 1 && PLANNING.contains(args[0])) {
      WarmUp.start();
    }

    PrintWriter err = new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    System.setProperty(Logging.OURS, "true");
    // Picocli would load the classes of JDBC and of all of java.time for converters that no flag
    // uses.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.(?!ZoneId$).*");
    System.setProperty("picocli.disable.closures", "true");
    // Not System.out: it hides failures, and before Java 18 its encoding follows the locale.
    System.exit(
        run(
            new FileOutputStream(FileDescriptor.out),
            out -> new Terminal(System.in, out, err, System.getenv(), isWatched()),
            args));
  }

  /** Runs a command, and fails it if its output did not all reach {@code target}. */
  static int run(OutputStream target, Function<PrintWriter, Terminal> withOutput, String... args) {
    StandardOutput output = new StandardOutput(target);
    Terminal terminal = withOutput.apply(new PrintWriter(output, false, UTF_8));
    int status = run(terminal, args);
    Optional<String> loss = output.loss();
    if (loss.isEmpty()) {
      return status;
    }
    terminal.note(
        "Cannot write to standard output ("
            + loss.get()
            + "), so the output is cut short. Make room, or send it elsewhere. Whatever the command sent to Kafka stays sent.");
    return status == ExitStatus.DONE ? ExitStatus.REFUSED : status;
  }

  static int run(Terminal terminal, String... args) {
    CommandSpec root = CommandSpec.create().name("coppice");
    root.usageMessage()
        .description(
            "Finds the part of a tree network with the best profit-to-cost ratio, and keeps it current.")
        .footer(
            "%nExit status: 0 done, 1 refused input, failed audit or lost output, 2 wrong usage, 3 Kafka or registry unreachable.");
    root.version(
            "coppice "
                + Objects.requireNonNullElse(
                    Main.class.getPackage().getImplementationVersion(), "(unpackaged)"))
        .mixinStandardHelpOptions(true);
    CommandLine line = new CommandLine(root);
    // Describing a command takes picocli some time, so skip the ones that were not asked for.
    boolean chosen = args.length > 0 && COMMANDS.contains(args[0]);
    for (String name : chosen ? List.of(args[0]) : COMMANDS) {
      boolean isHere = PLANNING.contains(name) || name.equals("rehearse") || Edition.hasService();
      if (!isHere) {
        root.usageMessage()
            .footerHeading("%nThe commands for the service and its history are in coppice.jar.%n");
      }
      CommandLine sub = new CommandLine(isHere ? command(name, terminal) : new AbsentCommand(name));
      sub.getCommandSpec()
          .version(root.version())
          .mixinStandardHelpOptions(true)
          .usageMessage()
          .sortOptions(false)
          .abbreviateSynopsis(true)
          .width(100);
      GroupedHelp.install(sub);
      line.addSubcommand(name, sub);
    }
    Failures failures = new Failures(terminal);
    line.setOut(terminal.out())
        .setErr(terminal.err())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler(failures)
        .setExecutionExceptionHandler(failures);
    ArgumentFiles.install(line);
    try {
      return line.execute(args.length == 0 ? new String[] {"--help"} : args)
          + (args.length == 0 ? ExitStatus.USAGE : 0);
    } catch (OutOfMemoryError e) {
      terminal.note(
          "Java ran out of memory. Give it more, as in JAVA_OPTS=-Xmx4g bin/coppice, or java -Xmx4g -jar.");
      return ExitStatus.REFUSED;
    } finally {
      terminal.out().flush();
      terminal.err().flush();
    }
  }

  private static Object command(String name, Terminal terminal) {
    return switch (name) {
      case "demo" -> new DemoCommand(terminal);
      case "run" -> new RunCommand(terminal);
      case "solve" -> new SolveCommand(terminal);
      case "phases" -> new PhasesCommand(terminal);
      case "explain" -> new ExplainCommand(terminal);
      case "what-if" -> new WhatIfCommand(terminal);
      case "import" -> new ImportCommand(terminal);
      case "send" -> new SendCommand(terminal);
      case "bridge" -> new BridgeCommand(terminal);
      case "watch" -> new WatchCommand(terminal);
      case "replay" -> new ReplayCommand(terminal);
      case "audit" -> new AuditCommand(terminal);
      case "snapshot" -> new SnapshotCommand(terminal);
      case "migrate" -> new MigrateCommand(terminal);
      case "repair" -> new RepairCommand(terminal);
      case "rehearse" -> new RehearseCommand(terminal, Main::run);
      default -> throw new IllegalArgumentException(name);
    };
  }

  /** Java cannot tell whether standard error is a terminal, so bin/coppice passes that in. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isWatched() {
    String told = System.getProperty("coppice.terminal");
    return told != null
        ? Boolean.parseBoolean(told)
        : Runtime.version().feature() < 22 && System.console() != null;
  }
}
