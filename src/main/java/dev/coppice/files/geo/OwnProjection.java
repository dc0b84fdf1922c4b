package dev.coppice.files.geo;

import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.ProjectionException;
import org.locationtech.proj4j.proj.Projection;
import org.locationtech.proj4j.util.ProjectionMath;

/**
 * The national projections that Proj4J lacks, or computes otherwise than PROJ: Brazil's polyconic,
 * Colombia's urban grids, and the oblique Mercator in feet or counted from its centre. Each is
 * given one way only, and Newton's method finds the way back.
 */
final class OwnProjection extends Projection {
  private static final long serialVersionUID = 1;
  private static final Pattern NAME = Pattern.compile("\\+proj=(poly|col_urban|omerc)\\b");
  private static final int MAX_STEPS = 30;

  /** In radians: a step of 0.6 m for the slopes, and an error of some micrometres. */
  private static final double STEP = 1e-7;

  private static final double CLOSE_ENOUGH = 1e-12;

  /**
   * From radians, with the longitude counted from the central meridian, to multiples of the major
   * axis, counted from the false origin.
   */
  private interface Forward {
    ProjCoordinate at(double longitude, double latitude);
  }

  private final transient Forward forward;

  private OwnProjection(Projection frame, Forward forward) {
    this.forward = forward;
    setEllipsoid(frame.getEllipsoid());
    setProjectionLatitude(frame.getProjectionLatitude());
    setProjectionLongitude(frame.getProjectionLongitude());
    setFalseEasting(frame.getFalseEasting());
    setFalseNorthing(frame.getFalseNorthing());
    setFromMetres(frame.getFromMetres());
    initialize();
  }

  /** The system of a PROJ string, with Proj4J's own projection unless it is one of these. */
  static CoordinateReferenceSystem system(String name, String parameters) {
    CRSFactory factory = new CRSFactory();
    Matcher method = NAME.matcher(parameters);
    if (!method.find()) {
      return factory.createFromParameters(name, parameters);
    }
    if (parameters.matches(".*\\+(pm|axis)=.*")) {
      throw new IllegalArgumentException(method.group());
    }
    // Proj4J reads the datum, the origin and the unit as those of a projection that it knows.
    String known =
        parameters
            .replace(method.group(), "+proj=tmerc")
            .replace("+lonc=", "+lon_0=")
            .replaceAll("\\+(h_0|alpha|gamma|no_uoff)\\S*", "");
    CoordinateReferenceSystem system = factory.createFromParameters(name, known);
    Projection frame = system.getProjection();
    Forward forward =
        switch (method.group(1)) {
          case "poly" -> polyconic(frame);
          case "col_urban" -> urban(frame, height(parameters));
          default -> obliqueMercator(frame, parameters);
        };
    return new CoordinateReferenceSystem(
        name, system.getParameters(), system.getDatum(), new OwnProjection(frame, forward));
  }

  private static double height(String parameters) {
    Matcher height = Pattern.compile("\\+h_0=(\\S+)").matcher(parameters);
    return height.find() ? Double.parseDouble(height.group(1)) : 0;
  }

  /** EPSG's method 9818. */
  private static Forward polyconic(Projection frame) {
    double squared = frame.getEllipsoid().getEccentricitySquared();
    double[] series = ProjectionMath.enfn(squared);
    DoubleUnaryOperator arc = to -> ProjectionMath.mlfn(to, Math.sin(to), Math.cos(to), series);
    double origin = arc.applyAsDouble(frame.getProjectionLatitude());
    return (longitude, latitude) -> {
      if (Math.abs(latitude) < CLOSE_ENOUGH) {
        return new ProjCoordinate(longitude, -origin);
      }
      double radius = acrossRadius(squared, latitude) / Math.tan(latitude);
      double angle = longitude * Math.sin(latitude);
      return new ProjCoordinate(
          radius * Math.sin(angle),
          arc.applyAsDouble(latitude) - origin + 2 * radius * Math.pow(Math.sin(angle / 2), 2));
    };
  }

  /** EPSG's method 1052: a plane at the height of the town. */
  private static Forward urban(Projection frame, double metres) {
    double squared = frame.getEllipsoid().getEccentricitySquared();
    double height = metres / frame.getEquatorRadius();
    double origin = frame.getProjectionLatitude();
    double across = acrossRadius(squared, origin);
    double along = meridianRadius(squared, origin);
    return (longitude, latitude) -> {
      double east = longitude * acrossRadius(squared, latitude) * Math.cos(latitude);
      double north = along * (latitude - origin) + Math.tan(origin) * east * east / (2 * across);
      return new ProjCoordinate(
          east * (1 + height / across),
          north * (1 + height / meridianRadius(squared, (latitude + origin) / 2)));
    };
  }

  /** Proj4J has it right in metres from the natural origin, which {@code +no_uoff} asks for. */
  private static Forward obliqueMercator(Projection frame, String parameters) {
    Projection natural =
        new CRSFactory()
            .createFromParameters(
                "",
                parameters.replaceAll("\\+(x_0|y_0|units|to_meter|no_uoff)\\S*", "") + " +no_uoff")
            .getProjection();
    Forward inMetres =
        (longitude, latitude) ->
            natural.projectRadians(
                new ProjCoordinate(frame.getProjectionLongitude() + longitude, latitude),
                new ProjCoordinate());
    ProjCoordinate origin =
        parameters.contains("+no_uoff")
            ? new ProjCoordinate(0, 0)
            : inMetres.at(0, frame.getProjectionLatitude());
    double axis = frame.getEquatorRadius();
    return (longitude, latitude) -> {
      ProjCoordinate point = inMetres.at(longitude, latitude);
      return new ProjCoordinate((point.x - origin.x) / axis, (point.y - origin.y) / axis);
    };
  }

  private static double acrossRadius(double squared, double latitude) {
    return 1 / Math.sqrt(1 - squared * Math.pow(Math.sin(latitude), 2));
  }

  private static double meridianRadius(double squared, double latitude) {
    return (1 - squared) * Math.pow(acrossRadius(squared, latitude), 3);
  }

  @Override
  protected ProjCoordinate project(double longitude, double latitude, ProjCoordinate result) {
    result.setValue(forward.at(longitude, latitude));
    return result;
  }

  @Override
  protected ProjCoordinate projectInverse(double x, double y, ProjCoordinate result) {
    double longitude = 0;
    double latitude = getProjectionLatitude();
    for (int i = 0; i < MAX_STEPS; i++) {
      ProjCoordinate here = forward.at(longitude, latitude);
      double dx = x - here.x;
      double dy = y - here.y;
      if (Math.hypot(dx, dy) < CLOSE_ENOUGH) {
        result.setValue(longitude, latitude);
        return result;
      }
      ProjCoordinate east = forward.at(longitude + STEP, latitude);
      ProjCoordinate north = forward.at(longitude, latitude + STEP);
      double area = (east.x - here.x) * (north.y - here.y) - (east.y - here.y) * (north.x - here.x);
      longitude += STEP * (dx * (north.y - here.y) - dy * (north.x - here.x)) / area;
      latitude += STEP * (dy * (east.x - here.x) - dx * (east.y - here.y)) / area;
    }
    throw new ProjectionException("the point lies outside the projection");
  }

  @Override
  public boolean hasInverse() {
    return true;
  }
}
