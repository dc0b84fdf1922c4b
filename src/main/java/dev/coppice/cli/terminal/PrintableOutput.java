package dev.coppice.cli.terminal;

import dev.coppice.network.model.Text;
import java.io.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Spells out the control codes in users' text, so that a terminal shows them and does not obey
 * them.
 */
public final class PrintableOutput implements Appendable {
  private final Appendable out;

  public PrintableOutput(Appendable out) {
    this.out = out;
  }

  /** Guards standard output if it is a terminal. A file or a pipe gets the text as it is. */
  public static Appendable ifTerminal(Appendable standardOutput) {
    return hasTerminal() ? new PrintableOutput(standardOutput) : standardOutput;
  }

  /** Whether a name, such as {@code /dev/stdout}, leads to a terminal. */
  public static boolean isTerminal(Path file) {
    try {
      return file.toRealPath().toString().matches("/dev/(pts/|tty|console).*");
    } catch (IOException absent) {
      return false;
    }
  }

  /** Java's own test also wants standard input to be a terminal, so the system is asked first. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean hasTerminal() {
    Path link = Path.of("/proc/self/fd/1");
    try {
      if (Files.isSymbolicLink(link)) {
        return isTerminal(link);
      }
      Console console = System.console();
      // Java 22 to 24 have a console even for a pipe, and a method that tells.
      return console != null
          && (Runtime.version().feature() < 22
              || Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console)));
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  @Override
  public Appendable append(CharSequence text) throws IOException {
    out.append(
        Stream.of(text.toString().split("\n", -1))
            .map(Text::printable)
            .collect(Collectors.joining("\n")));
    return this;
  }

  @Override
  public Appendable append(CharSequence text, int start, int end) throws IOException {
    return append(text.subSequence(start, end));
  }

  @Override
  public Appendable append(char character) throws IOException {
    // Half of a pair is no control code, though alone it is not printable.
    out.append(
        Character.isSurrogate(character) || character == '\n'
            ? String.valueOf(character)
            : Text.printable(String.valueOf(character)));
    return this;
  }
}
