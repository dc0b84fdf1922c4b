package dev.coppice.files.geo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The EPSG list that comes with Proj4J, and a supplement with what it lacks: newer codes, the names
 * of datums, and their regional shifts. {@code src/build/epsg_supplement.py} writes the supplement.
 */
final class EpsgList {
  private static final Map<String, String> PARAMETERS = new HashMap<>();
  private static final Map<String, Datum> DATUMS_BY_SYSTEM = new HashMap<>();
  private static final Map<String, List<Datum>> DATUMS_BY_NAME = new HashMap<>();

  /** Other numbers of Web Mercator, and for each system with heights the one without. */
  private static final Map<String, String> ALIASES =
      new HashMap<>(Map.of("900913", "3857", "102100", "3857", "102113", "3857"));

  static {
    for (String line : lines("/proj4/nad/epsg")) {
      if (line.startsWith("<")) {
        PARAMETERS.put(
            line.substring(1, line.indexOf('>')),
            line.substring(line.indexOf('>') + 1).replace("<>", "").strip());
      }
    }
    List<Datum.Shift> shifts = new ArrayList<>();
    for (String line : lines("epsg-supplement.txt")) {
      String[] fields = line.split("\\|", -1);
      switch (fields[0]) {
        case "datum" -> shifts = addDatum(fields).shifts;
        case "shift" -> {
          double[] box =
              Stream.of(fields[1].split(",", -1)).mapToDouble(Double::parseDouble).toArray();
          shifts.add(new Datum.Shift(box[0], box[1], box[2], box[3], fields[2]));
        }
        case "system" -> PARAMETERS.put(fields[1], fields[2]);
        case "alias" -> ALIASES.put(fields[1], fields[2]);
        default -> {}
      }
    }
  }

  private EpsgList() {}

  private static List<String> lines(String resource) {
    try (InputStream in = Objects.requireNonNull(EpsgList.class.getResourceAsStream(resource))) {
      return new String(in.readAllBytes(), ISO_8859_1).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The fields are its geographic system, its ellipsoid's axes, its names and all its systems. */
  private static Datum addDatum(String[] fields) {
    Datum datum = new Datum(fields[2], fields[3], PARAMETERS.get(fields[1]));
    for (String name : fields[4].split(" ", -1)) {
      DATUMS_BY_NAME.computeIfAbsent(name, first -> new ArrayList<>(1)).add(datum);
    }
    for (String system : fields[5].split(" ", -1)) {
      DATUMS_BY_SYSTEM.put(system, datum);
    }
    return datum;
  }

  static String canonical(String code) {
    return ALIASES.getOrDefault(code, code);
  }

  static boolean has(String code) {
    return PARAMETERS.containsKey(canonical(code));
  }

  static String parameters(String code) throws UnknownCrs {
    String parameters = PARAMETERS.get(canonical(code));
    if (parameters == null) {
      throw new UnknownCrs("EPSG:" + code + " is not a known code");
    }
    return parameters;
  }

  /** Null for WGS 84, which needs no shift. */
  static @Nullable Datum datumOf(String code) {
    return DATUMS_BY_SYSTEM.get(canonical(code));
  }

  /** The datums that go by a name in OGC's or Esri's spelling. A few names are shared. */
  static List<Datum> datumsNamed(String name) {
    return DATUMS_BY_NAME.getOrDefault(
        WktElement.squeeze(name.replaceFirst("^(D|GCS)_", "")), List.of());
  }
}
