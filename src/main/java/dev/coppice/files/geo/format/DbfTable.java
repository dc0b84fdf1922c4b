package dev.coppice.files.geo.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.files.table.CodePages;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.UnreadableFile;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The attributes of a shapefile: a dBASE table of fixed-width text. */
final class DbfTable {
  private static final int FIELD_BYTES = 32;

  /**
   * The code pages that a header's language byte names. 87 is written by default, and says nothing.
   */
  private static final Map<Integer, String> LANGUAGES =
      Map.of(
          1,
          "IBM437",
          2,
          "IBM850",
          3,
          "windows-1252",
          19,
          "windows-31j",
          77,
          "GBK",
          100,
          "IBM852",
          101,
          "IBM866",
          200,
          "windows-1250",
          201,
          "windows-1251",
          202,
          "windows-1254");

  private record Field(int nameAt, char type, int offset, int width) {}

  private final byte[] bytes;
  private final String source;
  private final List<Field> fields = new ArrayList<>();
  private final int records;
  private final int headerBytes;
  private final int recordBytes;
  private final Charset charset;

  DbfTable(byte[] bytes, @Nullable Charset declared, String source, Diagnostics report)
      throws UnreadableFile {
    this.bytes = bytes;
    this.source = source;
    ByteBuffer header =
        ByteBuffer.wrap(Arrays.copyOf(bytes, FIELD_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
    records = header.getInt(4);
    headerBytes = header.getChar(8);
    recordBytes = header.getChar(10);
    int offset = 1;
    for (int at = FIELD_BYTES;
        at + FIELD_BYTES <= Math.min(headerBytes, bytes.length) && bytes[at] != '\r';
        at += FIELD_BYTES) {
      int width = bytes[at + 16] & 0xff;
      fields.add(new Field(at, (char) (bytes[at + 11] & 0xff), offset, width));
      offset += width;
    }
    if (records < 0
        || headerBytes < FIELD_BYTES
        || offset > recordBytes
        || headerBytes + (long) records * recordBytes > bytes.length) {
      throw new UnreadableFile(
          Place.of(source), "its .dbf is cut short or damaged. Copy or export the layer again.");
    }
    String language = LANGUAGES.get(bytes[29] & 0xff);
    charset =
        declared != null ? declared : language != null ? Charset.forName(language) : guess(report);
  }

  int records() {
    return records;
  }

  Row header() {
    return new Row(
        Place.of(source),
        fields.stream().map(field -> text(field.nameAt, 11)).toArray(String[]::new),
        null);
  }

  boolean isDeleted(int record) {
    return bytes[headerBytes + record * recordBytes] == '*';
  }

  Row row(int record) {
    String[] cells = new String[fields.size()];
    BitSet numbers = new BitSet();
    for (int i = 0; i < cells.length; i++) {
      Field field = fields.get(i);
      String cell = text(headerBytes + record * recordBytes + field.offset, field.width);
      boolean number = field.type == 'N' || field.type == 'F';
      boolean isNull = (number && cell.startsWith("*")) || (field.type == 'L' && cell.equals("?"));
      cells[i] = isNull ? "" : number ? withoutZeros(cell) : cell;
      numbers.set(i, number);
    }
    return new Row(new Place(source, record + 1, true), cells, numbers);
  }

  /** A field pads 7 to 7.000000, which as an id should be 7. */
  private static String withoutZeros(String number) {
    return number.indexOf('.') < 0 || number.matches(".*[eE].*")
        ? number
        : number.replaceFirst("\\.?0*$", "");
  }

  /** A full field may end in the middle of a character, which is then left off. */
  private String text(int at, int width) {
    String text = new String(bytes, at, filled(at, width), charset).strip();
    return text.endsWith("\ufffd") ? text.substring(0, text.length() - 1) : text;
  }

  private int filled(int at, int width) {
    int length = 0;
    while (length < width && bytes[at + length] != 0) {
      length++;
    }
    return length;
  }

  /** Has the text that is not ASCII judged as a text file's would be. */
  private Charset guess(Diagnostics report) throws UnreadableFile {
    ByteArrayOutputStream sample = new ByteArrayOutputStream();
    boolean utf8 = true;
    for (int record = -1; record < records; record++) {
      for (Field field : fields) {
        int at = record < 0 ? field.nameAt : headerBytes + record * recordBytes + field.offset;
        String text = new String(bytes, at, filled(at, record < 0 ? 11 : field.width), ISO_8859_1);
        if (text.chars().anyMatch(c -> c > 0x7f)) {
          String decoded = new String(text.getBytes(ISO_8859_1), UTF_8);
          utf8 &= decoded.indexOf(0xfffd) < 0 || decoded.indexOf(0xfffd) == decoded.length() - 1;
          sample.writeBytes((text.strip() + "\n").getBytes(ISO_8859_1));
        }
      }
    }
    return utf8
        ? UTF_8
        : CodePages.decode(sample.toByteArray(), Place.of(source), report).charset();
  }
}
