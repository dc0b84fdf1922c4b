package dev.coppice.files.table;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * CSV and its relatives. The delimiter is the one that splits some line into a header, which titles
 * and decimal commas cannot mislead as they do a count of characters.
 */
final class DelimitedText {
  private static final String USUAL_DELIMITERS = ",;\t|";
  private static final int HEADER_CHARS = 1 << 20;

  private final String source;
  private final String text;

  DelimitedText(String source, String text) {
    this.source = source;
    this.text = text;
  }

  Table table(TableRequest request) throws UnreadableFile {
    HeaderFinder search = request.finder().get();
    do {
      Table table = find(search, request.dialect().delimiter());
      if (table != null) {
        return table;
      }
    } while (search.relax());
    throw search.failure(source);
  }

  private @Nullable Table find(HeaderFinder search, @Nullable Character given)
      throws UnreadableFile {
    HeaderRows headers = new HeaderRows(search);
    int offsetAbove = -1;
    String delimiters = given == null ? USUAL_DELIMITERS : given.toString();
    int offset = 0;
    for (int line = 1; line <= Table.PREAMBLE_LINES && offset < text.length(); line++) {
      if (text.regionMatches(true, offset, "sep=", 0, 4) && offset + 4 < text.length()) {
        char declared = text.charAt(offset + 4);
        if (given == null && "\"\r\n".indexOf(declared) < 0) {
          delimiters = declared + USUAL_DELIMITERS;
        }
      } else {
        for (int i = 0; i < delimiters.length(); i++) {
          char delimiter = delimiters.charAt(i);
          Row row = firstRow(offset, line, delimiter);
          if (row == null || isTooWide(row, search)) {
            continue;
          }
          Row header = headers.startingAt(row, firstRow(nextLine(offset), line + 1, delimiter));
          if (header != null) {
            boolean isStacked = header.place.line() > line;
            Row above =
                isStacked
                    ? row
                    : offsetAbove < 0 ? null : firstRow(offsetAbove, line - 1, delimiter);
            int start = isStacked ? nextLine(offset) : offset;
            return new Table(
                HeaderRows.hasCaptions(above, header)
                    ? HeaderRows.captioned(header, Objects.requireNonNull(above), Map.of())
                    : header,
                visitor -> visit(start, header.place.line(), delimiter, visitor),
                delimiter == ',');
          }
        }
      }
      offsetAbove = offset;
      offset = nextLine(offset);
    }
    return null;
  }

  /**
   * A row past the limit is refused if it is first or starts like a header, and else passed over.
   */
  private static boolean isTooWide(Row row, HeaderFinder search) throws UnreadableFile {
    if (row.width() <= Table.MAX_COLUMNS) {
      return false;
    }
    if (row.place.line() == 1 || search.accepts(row.withNumbers(Table.PREAMBLE_LINES, List.of()))) {
      throw new UnreadableFile(
          row.place,
          "this line has over "
              + Table.MAX_COLUMNS
              + " columns, which is the limit. Drop unused columns, or check the line ends.");
    }
    return true;
  }

  private @Nullable Row firstRow(int offset, int line, char delimiter) {
    if (offset >= text.length()) {
      return null;
    }
    String[] cells =
        new CsvRecords(text, offset, Math.min(text.length(), offset + HEADER_CHARS), delimiter)
            .next();
    // A title need not be valid CSV, and a header is not under the wrong delimiter.
    return cells == null ? null : new Row(new Place(source, line), cells, null);
  }

  private void visit(int offset, int headerLine, char delimiter, Predicate<Row> visitor)
      throws UnreadableFile {
    CsvRecords records = new CsvRecords(text, offset, text.length(), delimiter);
    while (records.hasNext()) {
      Place place = new Place(source, headerLine + records.lineBreaks());
      String[] cells = records.next();
      if (cells == null) {
        throw new UnreadableFile(
            place,
            "a quoted cell is not closed, or has text after its closing quote. Close it, and double"
                + " any quote inside it.");
      }
      if (place.line() > headerLine && !visitor.test(new Row(place, cells, null))) {
        return;
      }
    }
  }

  private int nextLine(int offset) {
    int end = offset;
    while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
      end++;
    }
    return end + (text.startsWith("\r\n", end) ? 2 : 1);
  }
}
