package dev.coppice.files.table;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Splits text into the records of RFC 4180, with any delimiter and any line ending. Spaces may
 * stand around a quoted cell, a quote within a bare cell is text, and an empty line is a record of
 * one empty cell. It cuts cells straight out of the text, where a library would copy each character
 * through a reader and a buffer.
 */
final class CsvRecords {
  private static final char QUOTE = '"';

  private final String text;
  private final int end;
  private final char delimiter;
  private int at;
  private int lineBreaks;
  private int usualWidth = 1;

  /** Reads the text from {@code start} up to {@code end}. */
  CsvRecords(String text, int start, int end, char delimiter) {
    this.text = text;
    this.at = start;
    this.end = end;
    this.delimiter = delimiter;
  }

  boolean hasNext() {
    return at < end;
  }

  /** How many lines have ended so far, those within quoted cells included. */
  int lineBreaks() {
    return lineBreaks;
  }

  /**
   * The next record's cells, which may still have spaces at their ends. Null if a quoted cell is
   * not closed, or has text after its closing quote.
   */
  String @Nullable [] next() {
    String[] cells = new String[usualWidth];
    int count = 0;
    do {
      skipSpaces();
      String cell = at < end && text.charAt(at) == QUOTE ? quotedCell() : bareCell();
      if (cell == null) {
        return null;
      }
      if (count == cells.length) {
        cells = Arrays.copyOf(cells, 2 * count);
      }
      cells[count++] = cell;
    } while (passDelimiter());
    usualWidth = count;
    return count == cells.length ? cells : Arrays.copyOf(cells, count);
  }

  private String bareCell() {
    int start = at;
    int stop = start;
    while (stop < end && !endsCell(text.charAt(stop))) {
      stop++;
    }
    at = stop;
    return start == stop ? "" : text.substring(start, stop);
  }

  private @Nullable String quotedCell() {
    int start = ++at;
    boolean hasQuotes = false;
    for (; at < end; at++) {
      char c = text.charAt(at);
      if (c != QUOTE) {
        lineBreaks += c == '\r' || (c == '\n' && text.charAt(at - 1) != '\r') ? 1 : 0;
      } else if (at + 1 < end && text.charAt(at + 1) == QUOTE) {
        hasQuotes = true;
        at++;
      } else {
        String cell = text.substring(start, at++);
        skipSpaces();
        if (at < end && !endsCell(text.charAt(at))) {
          return null;
        }
        return hasQuotes ? cell.replace("\"\"", "\"") : cell;
      }
    }
    return null;
  }

  private void skipSpaces() {
    while (at < end && Character.isWhitespace(text.charAt(at)) && !endsCell(text.charAt(at))) {
      at++;
    }
  }

  /** Moves past what ended a cell, and tells whether the record goes on. */
  private boolean passDelimiter() {
    if (at == end) {
      return false;
    }
    char c = text.charAt(at++);
    if (c == delimiter) {
      return true;
    }
    if (c == '\r' && at < end && text.charAt(at) == '\n') {
      at++;
    }
    lineBreaks++;
    return false;
  }

  private boolean endsCell(char c) {
    return c == delimiter || c == '\n' || c == '\r';
  }
}
