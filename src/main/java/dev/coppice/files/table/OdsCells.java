package dev.coppice.files.table;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** The typed cells of one row of an OpenDocument sheet, spelt as text. */
final class OdsCells {
  private static final Pattern SHOWN_NUMBER =
      Pattern.compile("([^0-9]*)([0-9](?:[0-9.,'\\p{Z}]*[0-9])?)(.*)");
  private static final int MAX_SPACES = 1000;

  private final List<String> cells = new ArrayList<>();
  private final BitSet numbers = new BitSet();
  private final Map<Integer, String> units = new HashMap<>(0);
  private final Map<Integer, Integer> merged = new HashMap<>(0);

  /** Reads the open row to its end. */
  OdsCells(XMLStreamReader xml, Place sheet) throws XMLStreamException, UnreadableFile {
    for (long column = 0; Xml.nextChild(xml); ) {
      int repeats = count(xml, "number-columns-repeated");
      int span = count(xml, "number-columns-spanned");
      // LibreOffice marks an error in a second attribute of this name, and gives it no value.
      String type = Xml.attribute(xml, "value-type");
      String stored =
          Xml.attribute(xml, type.matches("date|time|boolean") ? type + "-value" : "value");
      String formula = Xml.attribute(xml, "formula");
      String shown = shownText(xml);
      boolean isError = shown != null && shown.matches("#[A-Z/0]+[!?]?|Err:[0-9]+");
      boolean isNumber = type.matches("float|percentage|currency") && !stored.isEmpty() && !isError;
      String cell;
      if (isNumber) {
        cell = spell(stored, Objects.requireNonNullElse(shown, ""));
      } else if (type.matches("date|time|boolean") && !isError) {
        cell = stored;
      } else {
        // A formula that was never calculated shows itself, so that it cannot pass for zero.
        cell = shown != null ? shown : type.isEmpty() ? formula.replaceFirst("^[a-z]*:", "") : "";
      }
      if (!cell.isEmpty()) {
        if (column + repeats > Table.MAX_COLUMNS) {
          throw Sheet.tooLarge(sheet);
        }
        put(
            (int) column,
            repeats,
            cell,
            isNumber,
            isNumber && shown != null ? unit(stored, shown) : "");
        if (span > 1) {
          merged.put((int) column, (int) column + Math.min(span, Table.MAX_COLUMNS) - 1);
        }
      }
      column += repeats;
    }
  }

  /** An attribute that counts, and is 1 if absent. */
  static int count(XMLStreamReader xml, String attribute) throws XMLStreamException {
    String text = Xml.attribute(xml, attribute);
    if (!text.isEmpty() && !text.matches("[1-9][0-9]{0,8}")) {
      throw new XMLStreamException("no count");
    }
    return text.isEmpty() ? 1 : Integer.parseInt(text);
  }

  boolean isEmpty() {
    return cells.isEmpty();
  }

  Map<Integer, Integer> merged() {
    return merged;
  }

  Row row(Place place) {
    return new Row(place, cells.toArray(String[]::new), numbers, units);
  }

  private void put(int column, int repeats, String cell, boolean isNumber, String unit) {
    cells.addAll(Collections.nCopies(column - cells.size(), ""));
    cells.addAll(Collections.nCopies(repeats, cell));
    numbers.set(column, column + repeats, isNumber);
    for (int i = 0; i < repeats && !unit.isEmpty(); i++) {
      units.put(column + i, unit);
    }
  }

  /** The paragraphs of the open cell, without its comment and drawings; null if it has none. */
  private static @Nullable String shownText(XMLStreamReader xml) throws XMLStreamException {
    List<String> paragraphs = new ArrayList<>(1);
    while (Xml.nextChild(xml)) {
      if (xml.getLocalName().equals("p")) {
        paragraphs.add(paragraph(xml));
      } else {
        Xml.skip(xml);
      }
    }
    return paragraphs.isEmpty() ? null : String.join("\n", paragraphs);
  }

  private static String paragraph(XMLStreamReader xml) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    for (int depth = 1; depth > 0; ) {
      switch (xml.next()) {
        case XMLStreamConstants.START_ELEMENT -> {
          depth++;
          switch (xml.getLocalName()) {
            case "s" -> text.append(" ".repeat(Math.min(MAX_SPACES, count(xml, "c"))));
            case "tab" -> text.append('\t');
            case "line-break" -> text.append('\n');
            default -> {}
          }
        }
        case XMLStreamConstants.END_ELEMENT -> depth--;
        case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> text.append(xml.getText());
        default -> {}
      }
    }
    return text.toString();
  }

  /** The stored number, with the zeros that a format such as 000 shows in an id. */
  private static String spell(String stored, String shown) {
    String number =
        stored.matches("-?[0-9]+\\.[0-9]*0") ? stored.replaceFirst("\\.?0+$", "") : stored;
    return shown.startsWith("0") && shown.replaceFirst("^0+", "").equals(number) ? shown : number;
  }

  /** What is shown around the number, unless the format shows another number than is stored. */
  private static String unit(String stored, String shown) {
    Matcher parts = SHOWN_NUMBER.matcher(shown);
    if (shown.equals(stored) || !parts.matches()) {
      return "";
    }
    Numeral value = Numeral.parse(stored);
    Numeral seen = Numeral.parse(parts.group(2));
    BigDecimal exact = value == null ? null : value.withDot();
    boolean agrees =
        exact != null
            && seen != null
            && Stream.of(seen.withDot(), seen.withComma())
                .anyMatch(
                    each ->
                        each != null
                            && each.subtract(exact.abs()).abs().compareTo(BigDecimal.ONE) < 0);
    return agrees ? Cells.trim((parts.group(1) + parts.group(3)).replaceAll("[-−()]", "")) : "";
  }
}
