package dev.coppice.files.geo;

import dev.coppice.network.model.Text;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.proj4j.BasicCoordinateTransform;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.proj.Projection;

/**
 * A coordinate system, and the way between it and WGS 84. As in GIS files, x is the easting or
 * longitude.
 */
public final class Crs {
  private static final Pattern CODE =
      Pattern.compile("(?i)^(?:.*?(?:EPSG|ESRI)(?::[0-9.]*:|/0/|[: ]))?([0-9]{4,6})(?:[+,].*)?$");
  private static final String WGS84 = "+proj=longlat +datum=WGS84";
  private static final String WGS84_WKT =
      "GEOGCS[\"WGS 84\",DATUM[\"WGS_1984\",SPHEROID[\"WGS 84\",6378137,298.257223563]],PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]%s]";

  /** Proj4J has no grid for NAD27, so this is its mean shift in the United States. */
  private static final String NAD27 = "+ellps=clrk66 +towgs84=-8,160,176";

  private static final Pattern UNSUPPORTED =
      Pattern.compile(
          "\\+proj=(?!(longlat|latlong|utm|e?tmerc|merc|lcc|aea|laea|sterea?|s?omerc|krovak|nzmg|cass|poly|col_urban) )\\S*|\\+units=(?!(m|km|ft|us-ft) )\\S*"
              + "|\\+proj=cass(?=.*\\+pm=)");

  private final String name;
  private final int epsg;
  private final String parameters;
  private final @Nullable String wkt;
  private final @Nullable Datum datum;
  private final Projection projection;
  private final CoordinateTransform toWgs84;
  private final CoordinateTransform fromWgs84;

  private Crs(String name, int epsg, String parameters, @Nullable String wkt) {
    this(name, epsg, parameters, wkt, null);
  }

  private Crs(
      String name, int epsg, String parameters, @Nullable String wkt, @Nullable Datum datum) {
    this.datum = datum;
    this.name = name;
    this.epsg = epsg;
    this.parameters = parameters;
    this.wkt = wkt;
    CRSFactory factory = new CRSFactory();
    CoordinateReferenceSystem own = OwnProjection.system(name, forProj4j(parameters));
    CoordinateReferenceSystem wgs84 = factory.createFromParameters("WGS 84", WGS84);
    this.projection = own.getProjection();
    this.toWgs84 = new BasicCoordinateTransform(own, wgs84);
    this.fromWgs84 = new BasicCoordinateTransform(wgs84, own);
  }

  /**
   * Mends the parameters that Proj4J would pass over, and refuses those with which it disagrees
   * with PROJ.
   */
  private static String forProj4j(String parameters) {
    Matcher unsupported = UNSUPPORTED.matcher(parameters + " ");
    if (unsupported.find()) {
      throw new IllegalArgumentException(unsupported.group().strip());
    }
    String mended =
        parameters
            .replace("+datum=NAD27", NAD27)
            .replaceAll("\\+(vunits|type|geoidgrids)=\\S*", "");
    Matcher parallel = Pattern.compile("\\+lat_ts=(\\S+)").matcher(mended);
    if (!mended.contains("+proj=merc")
        || !parallel.find()
        || Double.parseDouble(parallel.group(1)) == 0) {
      return mended;
    }
    double latitude = Math.toRadians(Double.parseDouble(parallel.group(1)));
    double squared =
        new CRSFactory()
            .createFromParameters("", mended)
            .getDatum()
            .getEllipsoid()
            .getEccentricitySquared();
    return parallel.replaceFirst("")
        + " +k_0="
        + Math.cos(latitude) / Math.sqrt(1 - squared * Math.pow(Math.sin(latitude), 2));
  }

  public static Crs wgs84() {
    return new Crs("EPSG:4326", 4326, WGS84, WGS84_WKT.formatted(",AUTHORITY[\"EPSG\",\"4326\"]"));
  }

  /** Reads an EPSG code in any usual spelling, a PROJ string or well-known text. */
  public static Crs parse(String description) throws UnknownCrs {
    String text = description.strip();
    try {
      if (text.startsWith("+")) {
        return new Crs(text, 0, text, null);
      }
      if (text.contains("[")) {
        return fromWkt(text);
      }
      if (text.matches("(?i)(.*[:/])?(CRS:?84h?|WGS ?84)")) {
        return wgs84();
      }
      Matcher code = CODE.matcher(text);
      if (!code.matches()) {
        throw new UnknownCrs(Text.quote(text) + " is no EPSG code, PROJ string or WKT");
      }
      return fromCode(code.group(1), null);
    } catch (RuntimeException e) {
      // Proj4J reports what it lacks through several unchecked types.
      throw new UnknownCrs("it is not supported (" + e.getMessage() + ")");
    }
  }

  private static Crs fromCode(String given, @Nullable String wkt) throws UnknownCrs {
    String code = EpsgList.canonical(given);
    return code.equals("4326")
        ? wgs84()
        : of(
            "EPSG:" + code,
            Integer.parseInt(code),
            EpsgList.parameters(code),
            code.equals(given) ? wkt : null,
            EpsgList.datumOf(code));
  }

  /** A projection that takes the earth for a sphere keeps its own parameters. */
  private static Crs of(
      String name, int epsg, String parameters, @Nullable String wkt, @Nullable Datum datum) {
    return datum == null || parameters.matches(".*(@null|\\+R[=_]).*")
        ? new Crs(name, epsg, parameters, wkt)
        : new Crs(name, epsg, datum.putInto(parameters, null), wkt, datum);
  }

  /**
   * This system with the shift that its datum has at a place. All layers of a town take the same
   * place.
   */
  public Crs near(Coordinate lonLat) {
    return datum == null
        ? this
        : new Crs(name, epsg, datum.putInto(parameters, lonLat), wkt, datum);
  }

  /** How far apart two datums, as parts of a PROJ string, put the same longitude and latitude. */
  static double metresBetweenDatums(String first, String second, Coordinate lonLat) {
    return new Crs("", 0, "+proj=longlat " + first, null)
        .metresFrom(new Crs("", 0, "+proj=longlat " + second, null), lonLat.x, lonLat.y);
  }

  /** How far apart the two systems put the same coordinates; infinite if one cannot hold them. */
  public double metresFrom(Crs other, double x, double y) {
    Coordinate own = toLonLat(x, y);
    Coordinate others = other.toLonLat(x, y);
    if (own == null || others == null) {
      return Double.POSITIVE_INFINITY;
    }
    LocalPlane plane = new LocalPlane(own.x, own.y);
    return plane.project(own).distance(plane.project(others));
  }

  private static Crs fromWkt(String text) throws UnknownCrs {
    WktElement whole = WktElement.parse(text);
    WktElement flat = whole.keyword().startsWith("COMP") ? whole.find("(PROJ|GEOG)CR?S") : null;
    WktElement system = flat != null ? flat : whole;
    WktElement authority = system.find("AUTHORITY|ID");
    if (authority != null
        && authority.value(0).equalsIgnoreCase("EPSG")
        && EpsgList.has(authority.value(1))) {
      return fromCode(
          authority.value(1),
          flat == null && authority.keyword().equals("AUTHORITY") ? text : null);
    }
    String parameters = WktToProj.translate(system);
    Datum datum = WktToProj.listedDatum(system);
    return parameters.equals(WGS84) && datum == null
        ? wgs84()
        : of(Text.quote(system.value(0)), 0, parameters, text, datum);
  }

  /** The EPSG code, or 0. */
  public int epsg() {
    return epsg;
  }

  /**
   * A description in version 1 of WKT. For a system known only by its code, it wraps the PROJ
   * string, as GDAL does.
   */
  public String wkt() {
    if (wkt != null) {
      return wkt;
    }
    String extension =
        ",EXTENSION[\"PROJ4\",\""
            + parameters
            + "\"]"
            + (epsg == 0 ? "" : ",AUTHORITY[\"EPSG\",\"" + epsg + "\"]");
    return isGeographic()
        ? WGS84_WKT.formatted(extension)
        : "PROJCS[\""
            + (epsg == 0 ? "unknown" : name)
            + "\","
            + WGS84_WKT.formatted("")
            + ",PROJECTION[\"custom_proj4\"],UNIT[\"unit\","
            + 1 / projection.getFromMetres()
            + "]"
            + extension
            + "]";
  }

  /**
   * Whether its datum's shift to WGS 84 is known. If not, lengths are right, but positions may be
   * hundreds of metres off.
   */
  public boolean isAnchored() {
    return parameters.matches(".*\\+(datum|towgs84|nadgrids|ellps=(GRS80|WGS84)).*");
  }

  /** Whether no shift lies between the two. */
  public boolean isSameAs(Crs other) {
    return parameters.equals(other.parameters) || (datum != null && datum.equals(other.datum));
  }

  public boolean isGeographic() {
    return projection.isGeographic();
  }

  /** The longitude and latitude of a point, or null if this system cannot hold such a point. */
  public @Nullable Coordinate toLonLat(double x, double y) {
    if (!Double.isFinite(x + y) || (isGeographic() && (Math.abs(x) > 360 || Math.abs(y) > 90))) {
      return null;
    }
    try {
      Coordinate point = epsg == 4326 ? new Coordinate(x, y) : transform(toWgs84, x, y);
      return Math.abs(point.x) <= 360 && Math.abs(point.y) <= 90 ? point : null;
    } catch (RuntimeException e) {
      return null;
    }
  }

  public Coordinate fromLonLat(double longitude, double latitude) {
    return epsg == 4326
        ? new Coordinate(longitude, latitude)
        : transform(fromWgs84, longitude, latitude);
  }

  /**
   * Whether a point lies where this system is of use: it comes back from longitude and latitude
   * unchanged, and a transverse Mercator stretches it by less than 5%.
   */
  public boolean covers(double x, double y) {
    Coordinate lonLat = toLonLat(x, y);
    if (lonLat == null || isGeographic()) {
      return lonLat != null;
    }
    double fromMeridian = Math.abs(x / projection.getFromMetres() - projection.getFalseEasting());
    try {
      return fromLonLat(lonLat.x, lonLat.y).distance(new Coordinate(x, y))
                  / projection.getFromMetres()
              < 5
          && !(parameters.matches(".*\\+proj=(utm|e?tmerc).*") && fromMeridian > 2_000_000);
    } catch (RuntimeException e) {
      return false;
    }
  }

  @Override
  public String toString() {
    return name;
  }

  private static Coordinate transform(CoordinateTransform transform, double x, double y) {
    ProjCoordinate result = transform.transform(new ProjCoordinate(x, y), new ProjCoordinate());
    return new Coordinate(result.x, result.y);
  }
}
