package dev.coppice.files.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;

class CsvRecordsTest {
  private static final String CHARACTERS = "ab,,;\t  \"\"\"\n\n\r\u2003\u00a0é";
  private static final String DELIMITERS = ",;\t ";

  @Test
  void findsTheSameCellsLinesAndFaultsAsCommonsCsv() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 20_000; round++) {
      StringBuilder text = new StringBuilder();
      random
          .ints(random.nextInt(14), 0, CHARACTERS.length())
          .forEach(i -> text.append(CHARACTERS.charAt(i)));
      char delimiter = DELIMITERS.charAt(round % DELIMITERS.length());
      assertThat(ours(text.toString(), delimiter))
          .as("<%s> split at <%s>", text, delimiter)
          .isEqualTo(theirs(text.toString(), delimiter));
    }
  }

  private static List<String> ours(String text, char delimiter) {
    List<String> seen = new ArrayList<>();
    CsvRecords records = new CsvRecords(text, 0, text.length(), delimiter);
    while (records.hasNext()) {
      int line = records.lineBreaks();
      String[] cells = records.next();
      if (cells == null) {
        seen.add(line + ": fault");
        break;
      }
      seen.add(describe(line, cells));
    }
    return seen;
  }

  private static List<String> theirs(String text, char delimiter) throws IOException {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .get();
    List<String> seen = new ArrayList<>();
    long line = 0;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord record : parser) {
        seen.add(describe(line, record.values()));
        line = parser.getCurrentLineNumber();
      }
    } catch (UncheckedIOException e) {
      seen.add(line + ": fault");
    }
    return seen;
  }

  private static String describe(long line, String[] cells) {
    return line + ": " + Arrays.stream(cells).map(cell -> "<" + Cells.trim(cell) + ">").toList();
  }
}
