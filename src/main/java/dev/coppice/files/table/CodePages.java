package dev.coppice.files.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.model.Text;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.mozilla.universalchardet.UniversalDetector;

/**
 * Decodes text that is not Unicode. Such a file does not say what it is, so a guess needs evidence
 * and is shown with a sample; without evidence the user is asked.
 */
public final class CodePages {
  /** Text, and the code page that it was taken to be in. */
  public record Decoded(String text, Charset charset) {}

  private static final Charset WESTERN = Charset.forName("windows-1252");

  /** Signs that Western text puts beside a word. Any other there is another alphabet's letter. */
  private static final String WORD_SIGNS = "\u00a0‘’“”„«»–—…°´·®™€²";

  /** Rare in Western text, yet what common Central European and Turkish letters turn into. */
  private static final String SUSPECT_LETTERS = "Ÿœðþý";

  /** The detector counts letter frequencies, and is often wrong on a few words. */
  private static final int BYTES_TO_DETECT = 100;

  private CodePages() {}

  public static Decoded decode(byte[] bytes, Place firstBadLine, Diagnostics report)
      throws UnreadableFile {
    BitSet strays = new BitSet();
    String text = asWestern(bytes, strays);
    Charset charset = WESTERN;
    boolean western = looksWestern(text, strays);
    if (!western || hasSuspectLetters(text, strays)) {
      Charset detected = detect(bytes);
      boolean trusted =
          detected != null
              && strays.cardinality() >= BYTES_TO_DETECT
              && (western || !detected.equals(WESTERN));
      if (detected == null || !trusted) {
        throw new UnreadableFile(
            firstBadLine,
            "this is not UTF-8, and its code page is unclear. Give --encoding (windows-1252"
                + " Western, windows-1250 Central European, windows-1251 Cyrillic, GBK, Shift_JIS,"
                + " ...), or save it as UTF-8.");
      }
      charset = detected;
      text = new String(bytes, detected);
    }
    report.note(
        firstBadLine
            + ": not UTF-8, so read as "
            + charset
            + ", which gives "
            + Text.quote(sample(text))
            + ". If that is wrong, give --encoding.");
    return new Decoded(text, charset);
  }

  /** Keeps what is valid UTF-8, as a file edited on two systems has both, and marks the rest. */
  private static String asWestern(byte[] bytes, BitSet strays) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    CharsetDecoder utf8 = UTF_8.newDecoder();
    while (utf8.decode(in, out, true).isError()) {
      strays.set(out.position());
      out.put(new String(new byte[] {in.get()}, WESTERN));
    }
    return out.flip().toString();
  }

  /** Western accents come singly or in pairs; other scripts fill whole words with high bytes. */
  private static boolean looksWestern(String text, BitSet strays) {
    for (int at = strays.nextSetBit(0); at >= 0; at = strays.nextSetBit(at + 1)) {
      char c = text.charAt(at);
      char before = at > 0 ? text.charAt(at - 1) : ' ';
      char after = at + 1 < text.length() ? text.charAt(at + 1) : ' ';
      boolean inWord = Character.isLetter(before) || Character.isLetter(after);
      boolean oddSign = !Character.isLetter(c) && inWord && WORD_SIGNS.indexOf(c) < 0;
      boolean amidAccents = before > 0xa0 && after > 0xa0;
      boolean lonePair =
          c > 0xa0 && after > 0xa0 && !Character.isLetter(before) && !isLatin(text, at + 2);
      if (c == 0xfffd || oddSign || amidAccents || lonePair) {
        return false;
      }
    }
    return true;
  }

  private static boolean isLatin(String text, int at) {
    return at < text.length() && text.charAt(at) < 0x80 && Character.isLetter(text.charAt(at));
  }

  private static boolean hasSuspectLetters(String text, BitSet strays) {
    return strays.stream().anyMatch(at -> SUSPECT_LETTERS.indexOf(text.charAt(at)) >= 0);
  }

  private static @Nullable Charset detect(byte[] bytes) {
    UniversalDetector detector = new UniversalDetector();
    detector.handleData(bytes);
    detector.dataEnd();
    String name = detector.getDetectedCharset();
    if (name == null || !Charset.isSupported(name)) {
      return null;
    }
    Charset charset = Charset.forName(name);
    return TextDecoder.firstBadLine(bytes, charset) == 0 ? charset : null;
  }

  private static String sample(String text) {
    return text.lines().filter(line -> line.chars().anyMatch(c -> c > 0x7f)).findFirst().orElse("");
  }
}
