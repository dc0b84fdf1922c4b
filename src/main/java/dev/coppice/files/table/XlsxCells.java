package dev.coppice.files.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** Spells the typed cells of an xlsx sheet as text. */
final class XlsxCells {
  /** Text in quotes or after a backslash, a currency as in [$€-407], or padding and other codes. */
  private static final Pattern PART =
      Pattern.compile(
          "\"([^\"]*)\"|\\\\(.)|\\[\\$([^-\\]]*)[^\\]]*\\]|(\\p{Sc}| )|\\[[^\\]]*\\]|[_*]?.");

  /** A condition, or a comma that divides by 1000: what is shown is then not what is stored. */
  private static final Pattern RESCALED = Pattern.compile("\\[[<>=]|[0#?],(?![0#?])");

  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^\\]]*\\]|[\\\\_*].");
  private static final Pattern DATE = Pattern.compile("(?i)yy|mm|dd|[dm][/.-][dmy]");
  private static final Pattern ZERO_PADDED = Pattern.compile("0{2,}");

  private final String source;
  private final Sheet sheet;
  private @Nullable Boolean calculated;

  private final Map<String, String> unitsByFormat = new HashMap<>();

  XlsxCells(String source, Sheet sheet) {
    this.source = source;
    this.sheet = sheet;
  }

  Row row(org.dhatim.fastexcel.reader.Row row) {
    String[] cells = new String[row.getCellCount()];
    BitSet numbers = new BitSet();
    Map<Integer, String> units = new HashMap<>(0);
    for (int i = 0; i < cells.length; i++) {
      Cell cell = row.getCell(i);
      if (cell == null) {
        cells[i] = "";
      } else if (cell.getValue() instanceof BigDecimal number) {
        String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
        // A spreadsheet turns 1.5 into the first of May; its serial number is no amount.
        boolean date = DATE.matcher(LITERALS.matcher(format).replaceAll("")).find();
        cells[i] = date ? cell.asDate().toLocalDate().toString() : spell(number, format);
        numbers.set(i, !date);
        String unit = date ? "" : unitsByFormat.computeIfAbsent(format, XlsxCells::unit);
        if (!unit.isEmpty()) {
          units.put(i, unit);
        }
      } else {
        cells[i] = text(cell);
      }
    }
    return new Row(new Place(source, row.getRowNum()), cells, numbers, units);
  }

  /** The text that a number format puts around a positive number: km for {@code 0.0" km"}. */
  private static String unit(String format) {
    if (RESCALED.matcher(format.replaceAll("\"[^\"]*\"", "")).find()) {
      return "";
    }
    StringBuilder unit = new StringBuilder();
    Matcher part = PART.matcher(format);
    while (part.find() && !part.group().equals(";")) {
      IntStream.rangeClosed(1, 4)
          .mapToObj(part::group)
          .filter(Objects::nonNull)
          .forEach(unit::append);
    }
    return Cells.trim(unit.toString());
  }

  /** A formula that was never calculated shows itself, so that it cannot pass for zero. */
  private String text(Cell cell) {
    if (cell.getType() == CellType.ERROR) {
      return Objects.requireNonNullElse(cell.getRawValue(), "#VALUE!");
    }
    return cell.getFormula() != null && cell.getValue() == null && !isCalculated()
        ? "=" + cell.getFormula()
        : cell.getText();
  }

  /** An empty result looks like no result, so the sheet's other formulas must tell them apart. */
  private boolean isCalculated() {
    if (calculated == null) {
      try (var rows = sheet.openStream()) {
        calculated =
            rows.flatMap(row -> row.stream())
                .anyMatch(
                    cell -> cell != null && cell.getFormula() != null && cell.getValue() != null);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return calculated;
  }

  /** The stored double as it was typed, with the zeros that a format such as 000 shows in an id. */
  private static String spell(BigDecimal stored, String format) {
    double value = stored.doubleValue();
    if (!Double.isFinite(value) || Math.abs(stored.scale()) > 40) {
      return stored.toString();
    }
    BigDecimal typed = stored.scale() > 0 ? BigDecimal.valueOf(value) : stored;
    String text = typed.stripTrailingZeros().toPlainString();
    return ZERO_PADDED.matcher(format).matches() && value >= 0 && text.indexOf('.') < 0
        ? "0".repeat(Math.max(0, format.length() - text.length())) + text
        : text;
  }
}
