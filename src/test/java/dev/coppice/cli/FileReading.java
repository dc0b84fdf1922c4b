package dev.coppice.cli;

import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.coppice.cli.options.ArgumentFiles;
import dev.coppice.cli.options.FileOptions;
import dev.coppice.files.network.Dropped;
import dev.coppice.files.table.SourceFile;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.results.export.MappedTree;
import dev.coppice.routing.RouteQuality;
import dev.coppice.study.Question;
import dev.coppice.study.RoutedTree;
import dev.coppice.study.StudyException;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Saves files in a folder and reads them as a command would, flags included. */
public final class FileReading {
  private final Path folder;
  private final StringWriter notes = new StringWriter();
  private byte[] standardInput = new byte[0];
  private Objective objective = Objective.MAX_RATIO;
  private List<Node> previous = List.of();

  public FileReading(Path folder) {
    this.folder = folder;
  }

  /** A tree that was read and routed, with what the tests look at. */
  public record Loaded(RoutedTree tree) {
    public List<Node> nodes() {
      return tree.nodeList();
    }

    public RouteQuality routing() {
      return tree.quality();
    }

    public MappedTree map() {
      return MappedTree.of(tree.graphTree());
    }

    public Dropped dropped() {
      return tree.graphTree().dropped();
    }

    public List<SourceFile> files() {
      return tree.graphTree().graph().provenance().files();
    }
  }

  private static final class Command {
    @CommandLine.Mixin FileOptions options;
    @CommandLine.Parameters List<Path> files;
  }

  public String save(String name, String text) {
    return save(name, text.getBytes(StandardCharsets.UTF_8));
  }

  public String save(String name, byte[] bytes) {
    try {
      return Files.write(folder.resolve(name), bytes).toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void pipe(byte[] bytes) {
    standardInput = bytes;
  }

  /** Reads from now on as an import into a live network would. */
  public void routeFor(Objective wanted, List<Node> live) {
    objective = wanted;
    previous = live;
  }

  public Loaded load(String... arguments) {
    notes.getBuffer().setLength(0);
    Command command = new Command();
    CommandLine line = new CommandLine(command);
    ArgumentFiles.install(line);
    line.parseArgs(arguments);
    Question question = command.options.question().withObjective(objective).withRoutesOf(previous);
    Consumer<String> listener = note -> notes.append(note).append('\n');
    RoutedTree tree =
        command
            .options
            .builder(command.files)
            .checksums(true)
            .standardInput(new ByteArrayInputStream(standardInput))
            .onNote(listener)
            .read()
            .route(question);
    tree.notes().forEach(listener);
    return new Loaded(tree);
  }

  public List<Node> nodes(String... arguments) {
    return load(arguments).nodes();
  }

  /** Saves a table whose lines are separated by {@code " / "}. */
  public String table(String name, String lines) {
    return save(name, lines.replace(" / ", "\n") + "\n");
  }

  /** The arguments, and then the words of a command line as a shell would split them. */
  public String[] with(String flags, String... arguments) {
    return Stream.concat(Stream.of(arguments), Stream.of("@" + save("flags.args", flags)))
        .toArray(String[]::new);
  }

  /** Each node as {@code id<parent profit/cost}. */
  public List<String> tree(String... arguments) {
    return nodes(arguments).stream().map(FileReading::brief).toList();
  }

  public String problems(String... arguments) {
    return local(assertThrows(StudyException.class, () -> nodes(arguments)).getMessage());
  }

  /** The notes of the last reading. */
  public String notes() {
    return local(notes.toString());
  }

  private String local(String text) {
    return text.replace(folder + File.separator, "");
  }

  private static String brief(Node node) {
    return node.id()
        + "<"
        + Objects.requireNonNullElse(node.parentId(), "")
        + " "
        + Amounts.format(node.profit())
        + "/"
        + Amounts.format(node.cost());
  }
}
