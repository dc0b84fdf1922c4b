package dev.coppice.cli.options;

import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.InputFiles;
import dev.coppice.files.table.TextDecoder;
import dev.coppice.files.table.UnreadableFile;
import java.io.File;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * Puts the words of a file in place of {@code @FILE}. Picocli's own expansion would also take the
 * id in {@code --root @hub}, and the backslashes of a quoted Windows path.
 */
public final class ArgumentFiles implements IParameterPreprocessor {
  private static final int MOST_DEPTH = 5;
  private static final int MOST_WORDS = 100_000;
  private static final Pattern PIECE =
      Pattern.compile(
          "(?<space>\\s+|\\\\\\R)|'(?<single>[^']*)'|\"(?<double>(?:\\\\\"|[^\"])*+)\"|(?<bare>\\\\['\"]|[^\\s'\"])");

  private final CommandLine root;
  private final List<String> words = new ArrayList<>();

  private ArgumentFiles(CommandLine root) {
    this.root = root;
  }

  /** Makes the command and its subcommands take files of arguments. */
  public static void install(CommandLine root) {
    root.setExpandAtFiles(false).getCommandSpec().preprocessor(new ArgumentFiles(root));
  }

  /**
   * The files that a command's arguments name, once they are parsed. It has no lambda on picocli's
   * types, as that would keep them out of the class-data archive.
   */
  public static List<Path> paths(CommandSpec command, @Nullable ArgSpec except) {
    List<Path> paths = new ArrayList<>();
    for (ArgSpec argument : command.args()) {
      Object value = argument.equals(except) ? null : argument.<@Nullable Object>getValue();
      for (Object one : value instanceof Collection<?> many ? many : Collections.singleton(value)) {
        if (one instanceof Path path) {
          paths.add(path);
        }
      }
    }
    return paths;
  }

  @Override
  @SuppressWarnings("JdkObsolete") // Picocli's type.
  public boolean preprocess(
      Stack<String> args, CommandSpec command, ArgSpec arg, Map<String, Object> info) {
    words.clear();
    while (!args.isEmpty()) {
      add(args.pop(), 0);
    }
    Collections.reverse(words);
    args.addAll(words);
    return false;
  }

  private void add(String word, int depth) {
    if (!namesFile(word)) {
      words.add(word);
      return;
    }
    if (depth == MOST_DEPTH || words.size() > MOST_WORDS) {
      throw new ParameterException(
          root, word + " is nested too deeply. Check that it does not name itself.");
    }
    // So that a study can be repeated with one flag changed.
    root.setOverwrittenOptionsAllowed(true);
    split(read(word), word).forEach(each -> add(each, depth + 1));
  }

  /** Not so for a flag's value, or for a file whose own name starts with the sign. */
  private boolean namesFile(String word) {
    if (word.length() < 2
        || !word.startsWith("@")
        || words.contains("--")
        || new File(word).exists()) {
      return false;
    }
    if (words.isEmpty()) {
      return true;
    }
    CommandSpec command = root.getSubcommands().getOrDefault(words.get(0), root).getCommandSpec();
    OptionSpec before = command.optionsMap().get(words.get(words.size() - 1));
    return before == null || before.arity().min() == 0;
  }

  private String read(String word) {
    try {
      InputFile file =
          new InputFiles(InputStream.nullInputStream(), false).read(Path.of(word.substring(1)));
      return TextDecoder.decode(file.bytes(), null, file.place(), new Diagnostics(note -> {}));
    } catch (UnreadableFile | InvalidPathException e) {
      throw new ParameterException(root, word + ": " + e.getMessage());
    }
  }

  /** As a shell splits words, but a backslash is special only before a quote or a line's end. */
  private List<String> split(String text, String file) {
    List<String> all = new ArrayList<>();
    StringBuilder word = null;
    Matcher piece = PIECE.matcher(text);
    for (int at = 0; at < text.length(); ) {
      if (word == null && text.charAt(at) == '#') {
        at = text.indexOf('\n', at) < 0 ? text.length() : text.indexOf('\n', at);
        continue;
      }
      if (!piece.region(at, text.length()).lookingAt()) {
        throw new ParameterException(
            root,
            file
                + ", line "
                + text.substring(0, at + 1).lines().count()
                + ": a quote is not closed. Close it.");
      }
      at = piece.end();
      if (piece.group("space") == null) {
        word = word == null ? new StringBuilder() : word;
        word.append(unquoted(piece));
      }
      if (word != null && (piece.group("space") != null || at == text.length())) {
        all.add(word.toString());
        word = null;
      }
    }
    return all;
  }

  private static String unquoted(Matcher piece) {
    if (piece.group("single") != null) {
      return piece.group("single");
    }
    String bare = piece.group("bare");
    return bare != null
        ? bare.substring(bare.startsWith("\\") ? bare.length() - 1 : 0)
        : piece.group("double").replace("\\\"", "\"");
  }
}
