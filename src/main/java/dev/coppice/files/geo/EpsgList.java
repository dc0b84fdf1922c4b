package dev.coppice.files.geo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The EPSG list that comes with Proj4J, by code and by the name of a datum. */
final class EpsgList {
  private static final Map<String, String> BY_CODE = new HashMap<>();
  private static final Map<String, String> DATUMS = new HashMap<>();

  /**
   * Other numbers of Web Mercator, and the systems with heights that GDAL gives to layers with Z
   * values.
   */
  private static final Map<String, String> ALIASES =
      Map.of("900913", "3857", "102100", "3857", "102113", "3857", "4979", "4326", "4937", "4258");

  static {
    InputStream list =
        Objects.requireNonNull(EpsgList.class.getResourceAsStream("/proj4/nad/epsg"));
    try (BufferedReader lines = new BufferedReader(new InputStreamReader(list, ISO_8859_1))) {
      String name = "";
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.startsWith("<")) {
          String parameters = line.substring(line.indexOf('>') + 1).replace("<>", "").strip();
          BY_CODE.put(line.substring(1, line.indexOf('>')), parameters);
          if (parameters.startsWith("+proj=longlat")
              && !parameters.contains("+pm")
              && parameters.matches(".*\\+(towgs84|datum).*")) {
            DATUMS.putIfAbsent(
                WktElement.squeeze(name), parameters.substring("+proj=longlat ".length()));
          }
        }
        name = line;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private EpsgList() {}

  static String canonical(String code) {
    return ALIASES.getOrDefault(code, code);
  }

  static boolean has(String code) {
    return BY_CODE.containsKey(canonical(code));
  }

  static String parameters(String code) throws UnknownCrs {
    String parameters = BY_CODE.get(canonical(code));
    if (parameters == null) {
      throw new UnknownCrs("EPSG:" + code + " is not a known code");
    }
    return parameters;
  }

  /**
   * The ellipsoid and shift of the datum with this {@linkplain WktElement#squeeze squeezed} name,
   * or null.
   */
  static @Nullable String datum(String name) {
    return DATUMS.get(name);
  }
}
