package dev.coppice.cli.terminal;

import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Rows as aligned columns of text. */
public final class TextTable<R> {
  /** A column with an amount this large shows no more than two places. */
  private static final BigDecimal LARGE = BigDecimal.valueOf(100);

  /** One long id does not push the other rows' columns out of sight. */
  private static final int MOST_PADDED = 40;

  private final List<R> rows;
  private final List<StringBuilder> lines = new ArrayList<>();

  public TextTable(List<R> rows) {
    this.rows = rows;
    for (int line = 0; line <= rows.size(); line++) {
      lines.add(new StringBuilder());
    }
  }

  /** Aligned left and made printable. A column with nothing in it is left out. */
  public TextTable<R> text(String heading, Function<R, String> cell) {
    List<String> cells = rows.stream().map(cell).map(Text::printable).toList();
    return cells.stream().allMatch(String::isEmpty) ? this : add(heading, cells, true);
  }

  public TextTable<R> number(String heading, Function<R, Object> cell) {
    return add(heading, rows.stream().map(cell).map(String::valueOf).toList(), false);
  }

  /** Decimals, grouped in thousands and all with the same number of places. */
  public TextTable<R> amount(String heading, Function<R, String> cell) {
    List<BigDecimal> amounts = rows.stream().map(cell).map(BigDecimal::new).toList();
    int exact = amounts.stream().mapToInt(BigDecimal::scale).max().orElse(0);
    boolean large = amounts.stream().anyMatch(amount -> amount.abs().compareTo(LARGE) >= 0);
    int places = large ? Math.min(exact, 2) : exact;
    return add(
        heading,
        amounts.stream()
            .map(amount -> withCommas(amount.setScale(places, RoundingMode.HALF_UP)))
            .toList(),
        false);
  }

  /** As {@code %,f} formats it, without the locale data that is slow to load. */
  private static String withCommas(BigDecimal amount) {
    StringBuilder text = new StringBuilder(amount.abs().toPlainString());
    for (int at = (amount.scale() > 0 ? text.indexOf(".") : text.length()) - 3; at > 0; at -= 3) {
      text.insert(at, ',');
    }
    return (amount.signum() < 0 ? "-" : "") + text;
  }

  /** The headings, and then a line for each row, all indented. */
  public List<String> lines() {
    return lines.stream().map(line -> line.toString().stripTrailing()).toList();
  }

  private TextTable<R> add(String heading, List<String> cells, boolean left) {
    int widest = cells.stream().mapToInt(String::length).max().orElse(0);
    int width = Math.max(heading.length(), Math.min(MOST_PADDED, widest));
    for (int line = 0; line < lines.size(); line++) {
      String cell = line == 0 ? heading : cells.get(line - 1);
      String padding = " ".repeat(Math.max(0, width - cell.length()));
      lines.get(line).append("  ").append(left ? cell + padding : padding + cell);
    }
    return this;
  }
}
