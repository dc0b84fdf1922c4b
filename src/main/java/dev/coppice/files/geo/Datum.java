package dev.coppice.files.geo;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/**
 * A datum of the EPSG list, and its shifts to WGS 84. An old datum has several, each for a region.
 * Which is used depends only on where the town is, never on how its coordinate system is spelt.
 */
final class Datum {
  /** In metres. Within this of the region's own shift, the datum's usual one is kept. */
  private static final double CLOSE_ENOUGH = 2;

  private static final Pattern OWN_PARAMETERS =
      Pattern.compile(" ?\\+(datum|ellps|a|b|rf|towgs84|nadgrids)=\\S*");

  /** The seven parameters of a Helmert transformation, and the box in degrees that it is for. */
  record Shift(double west, double south, double east, double north, String parameters) {
    boolean covers(Coordinate lonLat) {
      double x = Math.IEEEremainder(lonLat.x, 360);
      return lonLat.y >= south
          && lonLat.y <= north
          && (west <= east ? x >= west && x <= east : x >= west || x <= east);
    }
  }

  /** The most accurate first. */
  final List<Shift> shifts = new ArrayList<>();

  private final double majorAxis;
  private final String ellipsoid;
  private final @Nullable String usual;

  /**
   * {@code listed} is what Proj4J's list has for the datum's longitude and latitude, if anything.
   */
  Datum(String majorAxis, String minorAxis, @Nullable String listed) {
    this.majorAxis = Double.parseDouble(majorAxis);
    this.ellipsoid = "+a=" + majorAxis + " +b=" + minorAxis;
    if (listed != null && listed.matches(".*\\+(towgs84|datum).*")) {
      usual =
          OWN_PARAMETERS
              .matcher(listed)
              .results()
              .map(part -> part.group().strip())
              .collect(Collectors.joining(" "));
    } else {
      usual =
          isOnGpsEllipsoid(this.majorAxis, Double.parseDouble(minorAxis)) ? "+datum=WGS84" : null;
    }
  }

  /** Unless the list says otherwise, such a datum lies within a metre or two of WGS 84. */
  static boolean isOnGpsEllipsoid(double majorAxis, double minorAxis) {
    return majorAxis == 6378137 && Math.abs(minorAxis - 6356752.314) < 0.1;
  }

  boolean hasMajorAxis(double metres) {
    return Math.abs(metres - majorAxis) < 2;
  }

  /** A PROJ string with this datum's ellipsoid, and its shift for a place or for any, put in. */
  String putInto(String parameters, @Nullable Coordinate lonLat) {
    return OWN_PARAMETERS.matcher(parameters).replaceAll("") + " " + parametersAt(lonLat);
  }

  private String parametersAt(@Nullable Coordinate lonLat) {
    for (Shift shift : shifts) {
      if (lonLat != null && shift.covers(lonLat)) {
        String regional = ellipsoid + " +towgs84=" + shift.parameters;
        return usual != null && Crs.metresBetweenDatums(usual, regional, lonLat) <= CLOSE_ENOUGH
            ? usual
            : regional;
      }
    }
    return usual != null
        ? usual
        : shifts.isEmpty() ? ellipsoid : ellipsoid + " +towgs84=" + shifts.get(0).parameters;
  }
}
