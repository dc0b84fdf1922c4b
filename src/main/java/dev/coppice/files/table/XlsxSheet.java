package dev.coppice.files.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dhatim.fastexcel.reader.CellAddress;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** A sheet of an xlsx workbook. */
final class XlsxSheet implements Sheet {
  private final ZipArchive zip;
  private final org.dhatim.fastexcel.reader.Sheet sheet;
  private final String source;

  private XlsxSheet(ZipArchive zip, org.dhatim.fastexcel.reader.Sheet sheet, String file) {
    this.zip = zip;
    this.sheet = sheet;
    this.source = Sheet.source(file, sheet.getName());
  }

  static List<Sheet> allOf(InputFile file, ZipArchive zip) throws UnreadableFile {
    // Sheets are streamed, but the texts that their cells share are kept.
    zip.checkSizes(
        zip.names(".*(sharedStrings|styles|workbook)[0-9]*\\.xml"), InputFiles.maxUnpacked());
    zip.checkSizes(zip.names("(?!.*/media/).*"), InputFiles.MOST_BYTES);
    try {
      // It reads from memory, so there is nothing to close.
      return new ReadableWorkbook(
              new ByteArrayInputStream(file.bytes()), new ReadingOptions(true, true))
          .getSheets()
          .<Sheet>map(sheet -> new XlsxSheet(zip, sheet, file.name()))
          .toList();
    } catch (IOException | RuntimeException e) {
      throw Sheet.damaged(file.place());
    }
  }

  @Override
  public String name() {
    return sheet.getName();
  }

  @Override
  public boolean isVisible() {
    return sheet.getVisibility() == SheetVisibility.VISIBLE;
  }

  @Override
  public void visitWhile(Predicate<Row> visitor) throws UnreadableFile {
    try (Stream<Row> rows = sheet.openStream().map(new XlsxCells(source, sheet)::row)) {
      Iterator<Row> each = rows.iterator();
      int count = 0;
      for (Row row = next(each); row != null; row = next(each)) {
        if (++count > MAX_ROWS || row.size() > Table.MAX_COLUMNS) {
          throw Sheet.tooLarge(Place.of(source));
        }
        if (!visitor.test(row)) {
          return;
        }
      }
    } catch (IOException | ExcelReaderException e) {
      throw Sheet.damaged(Place.of(source));
    }
  }

  private @Nullable Row next(Iterator<Row> rows) throws UnreadableFile {
    try {
      return rows.hasNext() ? rows.next() : null;
    } catch (RuntimeException e) {
      // The library reports broken XML through several unchecked types.
      throw Sheet.damaged(Place.of(source));
    } catch (OutOfMemoryError e) {
      throw InputFiles.exhaustsHeap(Place.of(source));
    }
  }

  /** The library does not tell them, so they are read from the sheet's XML. */
  @Override
  public Map<Integer, Integer> mergedColumns(int line) throws UnreadableFile {
    Map<Integer, Integer> merged = new HashMap<>();
    try {
      String entry = entry();
      if (entry == null) {
        return merged;
      }
      try (InputStream in = zip.open(entry)) {
        XMLStreamReader xml = Xml.reader(in);
        while (Xml.next(xml, "mergeCell")) {
          String[] corners = Xml.attribute(xml, "ref").split(":", -1);
          CellAddress first = new CellAddress(corners[0]);
          if (first.getRow() + 1 == line) {
            merged.put(first.getColumn(), new CellAddress(corners[corners.length - 1]).getColumn());
          }
        }
      }
      return merged;
    } catch (IOException | XMLStreamException | RuntimeException e) {
      throw Sheet.damaged(Place.of(source));
    }
  }

  private @Nullable String entry() throws IOException, XMLStreamException {
    for (String relations : zip.names("xl/_rels/workbook[0-9]*\\.xml\\.rels")) {
      try (InputStream in = zip.open(relations)) {
        XMLStreamReader xml = Xml.reader(in);
        while (Xml.next(xml, "Relationship")) {
          String target = Xml.attribute(xml, "Target");
          if (Xml.attribute(xml, "Id").equals(sheet.getId())) {
            return target.startsWith("/") ? target.substring(1) : "xl/" + target;
          }
        }
      }
    }
    return null;
  }
}
