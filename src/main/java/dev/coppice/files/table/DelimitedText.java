package dev.coppice.files.table;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * CSV and its relatives. The delimiter is the one that splits some line into a header, which titles
 * and decimal commas cannot mislead as they do a count of characters.
 */
final class DelimitedText {
  private static final String USUAL_DELIMITERS = ",;\t|";
  private static final int HEADER_CHARS = 1 << 16;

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

  private @Nullable Table find(HeaderFinder search, @Nullable Character given) {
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
          if (row != null && search.accepts(row)) {
            int start = offset;
            return new Table(
                row,
                visitor -> visit(start, row.place.line(), delimiter, visitor),
                delimiter == ',');
          }
        }
      }
      offset = nextLine(offset);
    }
    return null;
  }

  private @Nullable Row firstRow(int offset, int line, char delimiter) {
    String start = text.substring(offset, Math.min(text.length(), offset + HEADER_CHARS));
    try (CSVParser parser = CSVParser.parse(start, format(delimiter))) {
      return new Row(new Place(source, line), parser.iterator().next().values(), null);
    } catch (IOException | UncheckedIOException e) {
      // A title need not be valid CSV, and a header is not under the wrong delimiter.
      return null;
    }
  }

  private void visit(int offset, int headerLine, char delimiter, Predicate<Row> visitor)
      throws UnreadableFile {

    int line = headerLine;
    StringReader reader = new StringReader(text);
    try (CSVParser parser = CSVParser.parse(reader, format(delimiter))) {
      reader.skip(offset);
      for (CSVRecord record : parser) {
        if (line > headerLine
            && !visitor.test(new Row(new Place(source, line), record.values(), null))) {
          return;
        }
        line = headerLine + (int) parser.getCurrentLineNumber();
      }
    } catch (IOException | UncheckedIOException e) {
      throw new UnreadableFile(
          new Place(source, line),
          "a quoted cell is not closed, or has text after its closing quote. Close it, and double"
              + " any quote inside it.");
    }
  }

  private int nextLine(int offset) {
    int end = offset;
    while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
      end++;
    }
    return end + (text.startsWith("\r\n", end) ? 2 : 1);
  }

  /** Empty lines are kept so that every line is counted. */
  private static CSVFormat format(char delimiter) {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreEmptyLines(false)
        .setIgnoreSurroundingSpaces(true)
        .get();
  }
}
