package dev.coppice.files.geo;

import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Translates the well-known text of a {@code .prj} file, version 1 in OGC's or Esri's words, into
 * the parameters that Proj4J takes. Whatever it does not know, it refuses.
 */
final class WktToProj {
  private static final Map<String, String> PROJECTIONS = new HashMap<>();
  private static final Map<String, String> PARAMETERS = new HashMap<>();

  /** Datums whose names in such files are not those of the EPSG list. */
  private static final Map<String, String> DATUMS = new HashMap<>();

  static {
    define(
        PROJECTIONS,
        "tmerc=transversemercator,gausskruger lcc=lambertconformalconic,lambertconformalconic1sp,lambertconformalconic2sp"
            + " merc=mercator,mercator1sp,mercator2sp aea=albers,albersconicequalarea laea=lambertazimuthalequalarea"
            + " sterea=doublestereographic,obliquestereographic cass=cassini,cassinisoldner krovak=krovak"
            + " somerc=hotineobliquemercatorazimuthcenter,swissobliquecylindrical");
    define(
        PARAMETERS,
        "lat_0=latitudeoforigin,latitudeofcenter lon_0=centralmeridian,longitudeofcenter,longitudeoforigin"
            + " lat_1=standardparallel1 lat_2=standardparallel2 k=scalefactor x_0=falseeasting y_0=falsenorthing alpha=azimuth"
            + " gamma=rectifiedgridangle none=pseudostandardparallel1,xscale,yscale,xyplanerotation");
    define(
        DATUMS,
        "dhdn=deutscheshauptdreiecksnetz ed50=european1950,europeandatum1950 nad27=northamerican1927,northamericandatum1927"
            + " nzgd49=newzealand1949,newzealandgeodeticdatum1949 ntf=ntfparis,nouvelletriangulationfrancaise,nouvelletriangulationfrancaiseparis"
            + " osgb1936=ordnancesurveyofgreatbritain1936,osgb36 belge1972=reseaunationalbelge1972 mgi=militargeographischeinstitut"
            + " sjtsk=systemoftheunifiedtrigonometricalcadastralnetwork,systemjednotnetrigonometrickesitekatastralni hd72=hungarian1972"
            + " agd66=australian1966 agd84=australian1984 sad69=southamerican1969 rt90=rt1990 kkj=kartastokoordinaattijarjestelma1966"
            + " ggrs87=ggrs1987 israel1993=israel"
            + " pulkovo194283=pulkovo1942adj1983 pulkovo194258=pulkovo1942adj1958 rd83=rauenberg1983 pd83=potsdam1983");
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
            parameter.number(1) * (key.matches("[xy]_0") ? metres : key.equals("k") ? 1 : degrees));
      }
    }
    values.remove("none");
    values.merge("lon_0", meridian, Double::sum);
    boolean oblique =
        "somerc".equals(name) && !Objects.equals(values.getOrDefault("alpha", 90.0), 90.0);
    boolean southWest =
        "krovak".equals(name) && !system.toString().matches("(?s).*(East_North|East North).*");
    if (name == null || oblique || southWest) {
      throw new UnknownCrs("its projection " + Text.quote(method) + " is not supported");
    }
    if (name.equals("lcc")) {
      values.putIfAbsent("lat_1", values.getOrDefault("lat_0", 0.0));
    }
    StringBuilder text = new StringBuilder("+proj=" + name);
    for (Map.Entry<String, Double> value : values.entrySet()) {
      String key =
          name.equals("merc") && value.getKey().equals("lat_1") ? "lat_ts" : value.getKey();
      text.append(" +").append(key).append('=').append(plain(value.getValue()));
    }
    return text.toString();
  }

  /**
   * Datums on the ellipsoid of GPS lie within a metre or two of WGS 84; any other needs its shift.
   */
  private static String datum(WktElement geographic) throws UnknownCrs {
    WktElement datum = geographic.get("DATUM");
    double a = datum.get("SPHEROID").number(1);
    double inverseFlattening = datum.get("SPHEROID").number(2);
    String ellipsoid =
        "+a=" + plain(a) + " +b=" + plain(inverseFlattening == 0 ? a : a - a / inverseFlattening);
    WktElement shift = datum.find("TOWGS84");
    if (shift != null) {
      return ellipsoid + " +towgs84=" + String.join(",", shift.values());
    }
    String name = WktElement.squeeze(datum.value(0).replaceFirst("^D_", ""));
    for (String each :
        List.of(
            DATUMS.getOrDefault(name, name),
            WktElement.squeeze(geographic.value(0).replaceFirst("^GCS_", "")))) {
      String listed = EpsgList.datum(each);
      if (listed != null) {
        return listed;
      }
    }
    if (a != 6378137 || Math.abs(inverseFlattening - 298.2572) > 1e-3) {
      throw new UnknownCrs("its datum " + Text.quote(datum.value(0)) + " is not known");
    }
    return "+datum=WGS84";
  }

  private static String plain(double value) throws UnknownCrs {
    if (!Double.isFinite(value)) {
      throw new UnknownCrs("one of its numbers is out of range");
    }
    return BigDecimal.valueOf(value).toPlainString();
  }
}
