package dev.coppice.files.table;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** A sheet of an OpenDocument spreadsheet, streamed from its {@code content.xml}. */
final class OdsSheet implements Sheet {
  private static final String CONTENT = "content.xml";

  private final ZipArchive zip;
  private final int index;
  private final String name;
  private final boolean isVisible;
  private final String source;

  /** By line, for the rows that could be a header. */
  private final Map<Integer, Map<Integer, Integer>> merged = new HashMap<>();

  private OdsSheet(ZipArchive zip, int index, String name, boolean isVisible, String file) {
    this.zip = zip;
    this.index = index;
    this.name = name;
    this.isVisible = isVisible;
    this.source = Sheet.source(file, name);
  }

  static boolean isSpreadsheet(ZipArchive zip) {
    return zip.has(CONTENT);
  }

  static List<Sheet> allOf(InputFile file, ZipArchive zip) throws UnreadableFile {
    zip.checkSizes(List.of(CONTENT), InputFiles.MOST_BYTES);
    List<Sheet> sheets = new ArrayList<>();
    Set<String> hiddenStyles = new HashSet<>();
    try (InputStream in = zip.open(CONTENT)) {
      XMLStreamReader xml = Xml.reader(in);
      String style = "";
      while (xml.hasNext()) {
        String element = xml.next() == XMLStreamConstants.START_ELEMENT ? xml.getLocalName() : "";
        if (element.equals("style")) {
          style = Xml.attribute(xml, "name");
        } else if (element.equals("table-properties")
            && Xml.attribute(xml, "display").equals("false")) {
          hiddenStyles.add(style);
        } else if (element.equals("table")) {
          boolean isVisible = !hiddenStyles.contains(Xml.attribute(xml, "style-name"));
          sheets.add(
              new OdsSheet(zip, sheets.size(), Xml.attribute(xml, "name"), isVisible, file.name()));
          Xml.skip(xml);
        }
      }
    } catch (IOException | XMLStreamException | RuntimeException e) {
      throw Sheet.damaged(file.place());
    }
    return sheets;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean isVisible() {
    return isVisible;
  }

  @Override
  public Map<Integer, Integer> mergedColumns(int line) {
    return merged.getOrDefault(line, Map.of());
  }

  @Override
  public void visitWhile(Predicate<Row> visitor) throws UnreadableFile {
    try (InputStream in = zip.open(CONTENT)) {
      XMLStreamReader xml = Xml.reader(in);
      for (int i = 0; Xml.next(xml, "table") && i < index; i++) {
        Xml.skip(xml);
      }
      visitRows(xml, visitor);
    } catch (IOException | XMLStreamException e) {
      throw Sheet.damaged(Place.of(source));
    }
  }

  /** Rows may lie within groups. An empty row stands for any number of them. */
  private void visitRows(XMLStreamReader xml, Predicate<Row> visitor)
      throws XMLStreamException, UnreadableFile {
    long line = 1;
    for (int depth = 1; depth > 0; ) {
      if (!Xml.nextChild(xml)) {
        depth--;
      } else if (!xml.getLocalName().equals("table-row")) {
        depth++;
      } else {
        int repeats = OdsCells.count(xml, "number-rows-repeated");
        OdsCells cells = new OdsCells(xml, Place.of(source));
        if (!cells.isEmpty() && line + repeats - 1 > MAX_ROWS) {
          throw Sheet.tooLarge(Place.of(source));
        }
        if (line <= Table.PREAMBLE_LINES) {
          merged.put((int) line, cells.merged());
        }
        for (int i = 0; i < repeats && !cells.isEmpty(); i++) {
          if (!visitor.test(cells.row(new Place(source, (int) line + i)))) {
            return;
          }
        }
        line += repeats;
      }
    }
  }
}
