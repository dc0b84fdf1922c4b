package dev.coppice.cli.terminal;

import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** {@code --all}, without which long lists in text are cut. */
@Heading(Heading.Group.OUTPUT)
public final class ListLimit {
  private static final int SHOWN = 10;

  /** A list up to this long is shown whole, since cutting it would save next to nothing. */
  private static final int UNCUT = 15;

  @Option(names = "--all", description = "Show long lists whole. Only text is ever cut.")
  private boolean all;

  public boolean showsAll() {
    return all;
  }

  /** How many items of a list to show. */
  public int shown(int size) {
    return all || size <= UNCUT ? size : SHOWN;
  }

  /** The line that ends a list of which so many items were left out, if any were. */
  public static List<String> rest(int more) {
    return more == 0 ? List.of() : List.of("  ... and " + more + " more. --all shows them.");
  }

  /** One id a line, indented. */
  public List<String> lines(String mark, List<String> ids) {
    List<String> lines = new ArrayList<>();
    ids.subList(0, shown(ids.size())).forEach(id -> lines.add("  " + mark + Text.printable(id)));
    lines.addAll(rest(ids.size() - lines.size()));
    return lines;
  }
}
