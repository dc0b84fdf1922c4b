package dev.coppice.files.geo;

import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Translates the well-known text of a {@code .prj} file, version 1 in OGC's or Esri's words, into
 * the parameters that Proj4J takes. Whatever it does not know, it refuses.
 */
final class WktToProj {
  private static final Map<String, String> PROJECTIONS = new HashMap<>();
  private static final Map<String, String> PARAMETERS = new HashMap<>();

  static {
    define(
        PROJECTIONS,
        "tmerc=transversemercator,gausskruger,transversemercatorsouthorientated lcc=lambertconformalconic,lambertconformalconic1sp,lambertconformalconic2sp"
            + " merc=mercator,mercator1sp,mercator2sp aea=albers,albersconicequalarea laea=lambertazimuthalequalarea"
            + " sterea=doublestereographic,obliquestereographic cass=cassini,cassinisoldner krovak=krovak"
            + " somerc=hotineobliquemercatorazimuthcenter,swissobliquecylindrical omerc=hotineobliquemercator,hotineobliquemercatorazimuthnaturalorigin,rectifiedskeworthomorphicnaturalorigin,rectifiedskeworthomorphiccenter"
            + " nzmg=newzealandmapgrid poly=polyconic col_urban=igacplanocartesiano,colombiaurban");
    define(
        PARAMETERS,
        "lat_0=latitudeoforigin,latitudeofcenter lon_0=centralmeridian,longitudeofcenter,longitudeoforigin"
            + " lat_1=standardparallel1 lat_2=standardparallel2 k=scalefactor x_0=falseeasting y_0=falsenorthing alpha=azimuth"
            + " gamma=rectifiedgridangle,xyplanerotation h_0=height,projectionplaneoriginheight none=pseudostandardparallel1,xscale,yscale");
  }

  private WktToProj() {}

  private static void define(Map<String, String> map, String entries) {
    for (String entry : entries.split(" ", -1)) {
      String[] sides = entry.split("=", -1);
      List.of(sides[1].split(",", -1)).forEach(name -> map.put(name, sides[0]));
    }
  }

  static String translate(WktElement system) throws UnknownCrs {
    boolean projected = system.keyword().equals("PROJCS");
    if (!projected && !system.keyword().equals("GEOGCS")) {
      throw new UnknownCrs("it has no known EPSG code, and is not described in version 1 of WKT");
    }
    WktElement geographic = projected ? system.get("GEOGCS") : system;
    double degrees = Math.toDegrees(geographic.get("UNIT").number(1));
    degrees = Math.abs(degrees - 1) < 1e-9 ? 1 : degrees;
    double meridian = geographic.get("PRIMEM").number(1);
    if (!projected) {
      if (degrees != 1 || meridian != 0) {
        throw new UnknownCrs("it is not in degrees from Greenwich");
      }
      return "+proj=longlat " + datum(geographic);
    }
    WktElement extension = system.find("EXTENSION");
    if (extension != null && extension.value(0).equals("PROJ4")) {
      return extension.value(1).replaceAll("\\+nadgrids=(?!@null\\s)\\S*", "");
    }
    if (WktElement.squeeze(system.value(0) + system.get("PROJECTION").value(0))
            .matches(".*(webmercator|pseudomercator|popularvisuali|mercatorauxiliarysphere).*")
        && system.children().stream()
            .allMatch(
                child ->
                    !child.keyword().equals("PARAMETER") || child.value(1).matches("[01](\\.0*)?"))
        && system.get("UNIT").number(1) == 1) {
      return EpsgList.parameters("3857");
    }
    return projection(system, degrees, meridian) + " " + datum(geographic);
  }

  private static String projection(WktElement system, double degrees, double meridian)
      throws UnknownCrs {
    String method = system.get("PROJECTION").value(0);
    String name = PROJECTIONS.get(WktElement.squeeze(method));
    double metres = system.get("UNIT").number(1);
    Map<String, Double> values = new TreeMap<>(Map.of("to_meter", metres));
    for (WktElement parameter : system.children()) {
      if (parameter.keyword().equals("PARAMETER")) {
        String key = PARAMETERS.get(WktElement.squeeze(parameter.value(0)));
        if (key == null) {
          throw new UnknownCrs(
              "its parameter " + Text.quote(parameter.value(0)) + " is not supported");
        }
        values.put(
            key,
            parameter.number(1)
                * (key.matches("[xyh]_0") ? metres : key.equals("k") ? 1 : degrees));
      }
    }
    values.remove("none");
    Double rotation = values.remove("gamma");
    values.merge("lon_0", meridian, Double::sum);
    if ("somerc".equals(name) && !Objects.equals(values.getOrDefault("alpha", 90.0), 90.0)) {
      name = "omerc";
    }
    boolean southWest =
        "krovak".equals(name)
            && !Objects.equals(rotation, 90.0)
            && !system.toString().matches("(?s).*(East_North|East North).*");
    // Cassini grids that count from Ferro point south and west, which this text does not say.
    if (name == null || (name.equals("cass") && meridian != 0)) {
      throw new UnknownCrs("its projection " + Text.quote(method) + " is not supported");
    }
    if (name.equals("lcc")) {
      values.putIfAbsent("lat_1", values.getOrDefault("lat_0", 0.0));
    }
    StringBuilder text = new StringBuilder("+proj=" + name);
    if (name.equals("omerc")) {
      values.put("lonc", values.remove("lon_0"));
      values.put("gamma", Objects.requireNonNullElse(rotation, values.getOrDefault("alpha", 0.0)));
      text.append(WktElement.squeeze(method).endsWith("center") ? "" : " +no_uoff");
    }
    if (southWest) {
      text.append(" +axis=swu");
    }
    // Esri turns the axes of a system that counts south and west by a negative scale.
    if (name.equals("tmerc")
        && (values.getOrDefault("k", 1.0) < 0 || method.endsWith("Orientated"))) {
      values.computeIfPresent("k", (key, scale) -> Math.abs(scale));
      text.append(" +axis=wsu");
    }
    for (Map.Entry<String, Double> value : values.entrySet()) {
      String key =
          name.equals("merc") && value.getKey().equals("lat_1") ? "lat_ts" : value.getKey();
      text.append(" +").append(key).append('=').append(plain(value.getValue()));
    }
    return text.toString();
  }

  /** The datum of the EPSG list that it names, if that has the ellipsoid that it gives. */
  static @Nullable Datum listedDatum(WktElement system) throws UnknownCrs {
    if (system.find("EXTENSION") != null) {
      return null;
    }
    WktElement geographic = system.keyword().equals("PROJCS") ? system.get("GEOGCS") : system;
    double majorAxis = geographic.get("DATUM").get("SPHEROID").number(1);
    List<Datum> byDatum = EpsgList.datumsNamed(geographic.get("DATUM").value(0));
    List<Datum> bySystem = EpsgList.datumsNamed(geographic.value(0));
    return Stream.of(
            byDatum.stream().filter(bySystem::contains), byDatum.stream(), bySystem.stream())
        .flatMap(each -> each)
        .filter(datum -> datum.hasMajorAxis(majorAxis))
        .findFirst()
        .orElse(null);
  }

  /** What the text itself says of its datum, which counts only if that is not in the list. */
  private static String datum(WktElement geographic) throws UnknownCrs {
    WktElement datum = geographic.get("DATUM");
    double a = datum.get("SPHEROID").number(1);
    double inverseFlattening = datum.get("SPHEROID").number(2);
    double b = inverseFlattening == 0 ? a : a - a / inverseFlattening;
    if (!(a > 6.3e6 && a < 6.4e6 && b > 6.3e6 && b <= a)) {
      throw new UnknownCrs("its ellipsoid is not the earth's");
    }
    String ellipsoid = "+a=" + plain(a) + " +b=" + plain(b);
    WktElement shift = datum.find("TOWGS84");
    if (shift != null) {
      return ellipsoid + " +towgs84=" + String.join(",", shift.values());
    }
    return Datum.isOnGpsEllipsoid(a, b) ? "+datum=WGS84" : ellipsoid;
  }

  private static String plain(double value) throws UnknownCrs {
    if (!Double.isFinite(value)) {
      throw new UnknownCrs("one of its numbers is out of range");
    }
    return BigDecimal.valueOf(value).toPlainString();
  }
}
