package dev.coppice.web.features;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.HexFormat;

/**
 * Ids as they stand in a path. Clients and proxies resolve dots and undo percent signs, so a byte
 * that is no letter, digit, hyphen or underscore is a tilde and two hex digits.
 */
final class PathId {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private PathId() {}

  static String of(String id) {
    StringBuilder path = new StringBuilder();
    for (byte b : id.getBytes(UTF_8)) {
      if (b == '-' || b == '_' || (b > 0 && Character.isLetterOrDigit(b))) {
        path.append((char) b);
      } else {
        path.append('~').append(HEX.toHexDigits(b));
      }
    }
    return path.toString();
  }

  /** What is not the path of any id is taken as an id itself, as a person would type it. */
  static String parse(String path) {
    if (path.matches("([\\w-]|~[0-9A-F]{2})++")) {
      String id = URLDecoder.decode(path.replace('~', '%'), UTF_8);
      return of(id).equals(path) ? id : path;
    }
    return path;
  }
}
