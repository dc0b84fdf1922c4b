package dev.coppice.files.columns;

import dev.coppice.files.formula.Formula;
import dev.coppice.network.model.Text;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A formula with the columns of one table that its names stand for; -1 for a name that fits none.
 */
public record BoundFormula(FormulaUse use, Formula formula, List<Integer> columns) {
  static BoundFormula of(FormulaUse use, Formula formula, Header header) {
    return new BoundFormula(
        use,
        formula,
        formula.columns().stream()
            .map(name -> header.find(name, i -> true))
            .map(found -> found.size() == 1 ? found.get(0) : -1)
            .toList());
  }

  boolean fits() {
    return !columns.contains(-1);
  }

  boolean fitsInPart(Header header) {
    return formula.columns().stream().anyMatch(name -> !header.find(name, i -> true).isEmpty());
  }

  /** Whether every name gives its column in full, with any unit. */
  boolean fitsExactly(Header header) {
    return fits() && IntStream.range(0, columns.size()).allMatch(i -> isSpelledOut(i, header));
  }

  public boolean isSpelledOut(int index, Header header) {
    return header.isSpelledOut(columns.get(index), formula.columns().get(index));
  }

  /** Why it does not fit. */
  String misfit(Header header) {
    String name = formula.columns().get(columns.indexOf(-1));
    List<Integer> rivals = header.find(name, i -> true);
    List<Integer> offered = rivals.isEmpty() ? header.where(i -> i < 30) : rivals;
    return use.flag
        + " names the column "
        + Text.quote(name)
        + (rivals.isEmpty() ? ", which is not there" : ", which fits several")
        + ". Choose from "
        + offered.stream().map(header::reference).collect(Collectors.joining(", "))
        + "."
        + (rivals.isEmpty() ? " Text goes in double quotes." : "");
  }
}
