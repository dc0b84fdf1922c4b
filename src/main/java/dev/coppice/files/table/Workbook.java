package dev.coppice.files.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An xlsx or ods file: the sheets that the user names, or else the one that has a fitting header.
 */
final class Workbook {
  private final Place file;
  private final TableRequest request;
  private final List<Sheet> sheets;

  Workbook(InputFile input, TableRequest request) throws UnreadableFile {
    this.file = input.place();
    this.request = request;
    ZipArchive zip = new ZipArchive(input);
    if (!OdsSheet.isSpreadsheet(zip) && !zip.has("[Content_Types].xml")) {
      OtherFormats.refuseZipped(file, zip);
    }
    sheets = OdsSheet.isSpreadsheet(zip) ? OdsSheet.allOf(input, zip) : XlsxSheet.allOf(input, zip);
  }

  List<Table> tables() throws UnreadableFile {
    List<Table> tables = new ArrayList<>();
    for (Sheet sheet : request.sheets().select(sheets, Sheet::name, file, "sheet")) {
      HeaderFinder search = request.finder().get();
      Table table = table(sheet, search);
      if (table == null) {
        throw search.failure(source(sheet));
      }
      tables.add(table);
    }
    return tables.isEmpty() ? fittingTables() : tables;
  }

  private List<Table> fittingTables() throws UnreadableFile {
    HeaderFinder search = request.finder().get();
    List<Sheet> fitting = new ArrayList<>();
    List<Table> tables = new ArrayList<>();
    for (Sheet sheet : sheets) {
      Table table = sheet.isVisible() ? table(sheet, search) : null;
      if (table != null && !(sheets.size() > 1 && request.isOtherKind().test(table.header()))) {
        fitting.add(sheet);
        tables.add(table);
      }
    }
    if (fitting.size() > 1 && !request.sheets().takesAll()) {
      throw new UnreadableFile(
          file,
          "the sheets "
              + names(fitting)
              + " could each be meant. Choose with "
              + request.sheets().flag()
              + ", once for each sheet to read.");
    }
    if (tables.isEmpty()) {
      throw search.failure(file.source());
    }
    return tables;
  }

  private @Nullable Table table(Sheet sheet, HeaderFinder search) throws UnreadableFile {
    List<Row> top = new ArrayList<>();
    sheet.visitWhile(row -> top.add(row) && top.size() < Table.PREAMBLE_LINES);
    do {
      HeaderRows headers = new HeaderRows(search);
      for (int i = 0; i < top.size(); i++) {
        Row row = top.get(i);
        Row below = i + 1 < top.size() ? top.get(i + 1) : null;
        Row header = headers.startingAt(row, below);
        if (header != null) {
          int line = header.place.line();
          Row above = line > row.place.line() ? row : i > 0 ? top.get(i - 1) : null;
          return new Table(
              HeaderRows.hasCaptions(above, header)
                  ? HeaderRows.captioned(
                      header, Objects.requireNonNull(above), sheet.mergedColumns(line - 1))
                  : header,
              visitor -> sheet.visitWhile(each -> each.place.line() <= line || visitor.test(each)),
              false);
        }
      }
    } while (search.relax());
    return null;
  }

  private String source(Sheet sheet) {
    return Sheet.source(file.source(), sheet.name());
  }

  private static String names(List<Sheet> sheets) {
    return Diagnostics.some(sheets.stream().map(Sheet::name).toList());
  }
}
