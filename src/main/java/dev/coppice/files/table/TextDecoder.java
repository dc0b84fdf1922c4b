package dev.coppice.files.table;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Turns bytes into text: by their byte-order mark, the user's word, or as UTF-8, in that order. */
public final class TextDecoder {
  private TextDecoder() {}

  public static String decode(byte[] bytes, @Nullable Charset given, Place file, Diagnostics report)
      throws UnreadableFile {
    Charset marked = marked(bytes);
    Charset known = marked != null ? marked : given != null ? given : unmarkedUtf16(bytes);
    Charset charset = known != null ? known : UTF_8;
    String text = new String(bytes, charset);
    int badLine = text.indexOf(0xfffd) < 0 ? 0 : firstBadLine(bytes, charset);
    if (badLine > 0) {
      Place place = new Place(file.source(), badLine);
      if (given != null || !charset.equals(UTF_8)) {
        throw new UnreadableFile(
            place, "this is not valid " + charset + ". Check --encoding, or save it as UTF-8.");
      }
      text = CodePages.decode(bytes, place, report).text();
    }
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }

  static boolean startsWith(byte[] bytes, int... start) {
    for (int i = 0; i < start.length; i++) {
      if (i >= bytes.length || bytes[i] != (byte) start[i]) {
        return false;
      }
    }
    return true;
  }

  /** The first line that the charset cannot decode, or 0. */
  public static int firstBadLine(byte[] bytes, Charset charset) {
    CharBuffer text = CharBuffer.allocate(bytes.length + 1);
    if (!charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError()) {
      return 0;
    }
    return 1 + (int) text.flip().chars().filter(c -> c == '\n').count();
  }

  private static @Nullable Charset marked(byte[] bytes) {
    if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
      return Charset.forName("UTF-32");
    }
    if (startsWith(bytes, 0xff, 0xfe)) {
      return UTF_16LE;
    }
    if (startsWith(bytes, 0xfe, 0xff)) {
      return UTF_16BE;
    }
    return startsWith(bytes, 0xef, 0xbb, 0xbf) ? UTF_8 : null;
  }

  private static @Nullable Charset unmarkedUtf16(byte[] bytes) {
    if (bytes.length < 4 || (bytes[0] == 0) == (bytes[1] == 0)) {
      return null;
    }
    return bytes[0] == 0 ? UTF_16BE : UTF_16LE;
  }
}
