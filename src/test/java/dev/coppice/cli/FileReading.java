package dev.coppice.cli;

import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.coppice.cli.options.FileOptions;
import dev.coppice.files.table.FileProblems;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;

/** Saves files in a folder and reads them as a command would, flags included. */
public final class FileReading {
  private final Path folder;
  private final List<String> notes = new ArrayList<>();

  public FileReading(Path folder) {
    this.folder = folder;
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

  public List<Node> nodes(String... arguments) {
    notes.clear();
    Command command = CommandLine.populateCommand(new Command(), arguments);
    return command.options.read(command.files, notes::add);
  }

  /** Each node as {@code id<parent profit/cost}. */
  public List<String> tree(String... arguments) {
    return nodes(arguments).stream().map(FileReading::brief).toList();
  }

  public String problems(String... arguments) {
    return local(assertThrows(FileProblems.class, () -> nodes(arguments)).getMessage());
  }

  /** The notes of the last reading. */
  public String notes() {
    return local(String.join("\n", notes));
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
