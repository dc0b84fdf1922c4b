package dev.coppice.files.table;

import dev.coppice.network.model.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** An xlsx file: the sheets that the user names, or else the one that has a fitting header. */
final class Workbook {
  private final Place file;
  private final TableRequest request;
  private final List<Sheet> sheets;

  Workbook(String source, byte[] bytes, TableRequest request) throws UnreadableFile {
    this.file = Place.of(source);
    this.request = request;
    try {
      // It reads from memory, so there is nothing to close.
      sheets =
          new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true))
              .getSheets()
              .toList();
    } catch (IOException | RuntimeException e) {
      throw damaged(file);
    }
  }

  List<Table> tables() throws UnreadableFile {
    List<String> wanted = request.sheets();
    String flag = request.sheetFlag();
    if (wanted.isEmpty()) {
      return List.of(onlyTable(flag));
    }
    List<Table> tables = new ArrayList<>();
    for (Sheet sheet : sheets) {
      if (wanted.stream().anyMatch(name -> isCalled(sheet, name))) {
        HeaderFinder search = request.finder().get();
        Table table = table(sheet, search);
        if (table == null) {
          throw search.failure(source(sheet));
        }
        tables.add(table);
      }
    }
    for (String name : wanted) {
      if (sheets.stream().noneMatch(sheet -> isCalled(sheet, name))) {
        throw new UnreadableFile(
            file,
            "there is no sheet "
                + Text.quote(name)
                + ". Give "
                + flag
                + " one of "
                + names(sheets)
                + ".");
      }
    }
    return tables;
  }

  private Table onlyTable(String flag) throws UnreadableFile {
    HeaderFinder search = request.finder().get();
    List<Sheet> fitting = new ArrayList<>();
    Table found = null;
    for (Sheet sheet : sheets) {
      Table table = sheet.getVisibility() == SheetVisibility.VISIBLE ? table(sheet, search) : null;
      if (table != null && !(sheets.size() > 1 && request.isOtherKind().test(table.header()))) {
        fitting.add(sheet);
        found = table;
      }
    }
    if (fitting.size() > 1) {
      throw new UnreadableFile(
          file,
          "the sheets "
              + names(fitting)
              + " could each be meant. Choose with "
              + flag
              + ", once for each sheet to read.");
    }
    if (found == null) {
      throw search.failure(file.source());
    }
    return found;
  }

  private @Nullable Table table(Sheet sheet, HeaderFinder search) throws UnreadableFile {
    List<Row> top = new ArrayList<>();
    visit(sheet, 0, row -> top.add(row) && top.size() < Table.PREAMBLE_LINES);
    do {
      for (Row row : top) {
        if (search.accepts(row)) {
          return new Table(row, visitor -> visit(sheet, row.place.line(), visitor), false);
        }
      }
    } while (search.relax());
    return null;
  }

  private void visit(Sheet sheet, int afterLine, Predicate<Row> visitor) throws UnreadableFile {
    String source = source(sheet);
    try (Stream<Row> rows = sheet.openStream().map(new SheetCells(source, sheet)::row)) {
      Iterator<Row> each = rows.iterator();
      for (Row row = next(each, source); row != null; row = next(each, source)) {
        if (row.place.line() > afterLine && !visitor.test(row)) {
          return;
        }
      }
    } catch (IOException | ExcelReaderException e) {
      throw damaged(Place.of(source));
    }
  }

  private static @Nullable Row next(Iterator<Row> rows, String source) throws UnreadableFile {
    try {
      return rows.hasNext() ? rows.next() : null;
    } catch (RuntimeException e) {
      // The library reports broken XML through several unchecked types.
      throw damaged(Place.of(source));
    }
  }

  private String source(Sheet sheet) {
    return file + ", sheet " + Text.quote(sheet.getName());
  }

  private static boolean isCalled(Sheet sheet, String name) {
    return sheet.getName().strip().equalsIgnoreCase(name.strip());
  }

  private static String names(List<Sheet> sheets) {
    return Diagnostics.some(sheets.stream().map(Sheet::getName).toList());
  }

  private static UnreadableFile damaged(Place place) {
    return new UnreadableFile(
        place, "this is a damaged workbook, or another kind of archive. Save it as .xlsx or CSV.");
  }
}
