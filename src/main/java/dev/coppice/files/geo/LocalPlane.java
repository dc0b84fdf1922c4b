package dev.coppice.files.geo;

import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * A plane in metres that touches the earth near a town: the stereographic projection of the
 * ellipsoid's conformal sphere . It keeps angles, so the nearest point of a street is the true one,
 * and lengths are corrected for its known scale.
 */
public final class LocalPlane {
  private static final double A = 6378137;
  private static final double E = 0.0818191908426215;

  private final double longitude;
  private final double sinCentre;
  private final double cosCentre;

  /** Of the sphere, chosen so that the scale at the centre is 1. */
  private final double radius;

  public LocalPlane(double longitude, double latitude) {
    this.longitude = longitude;
    double phi = Math.toRadians(Math.max(-89, Math.min(89, latitude)));
    sinCentre = StrictMath.sin(conformal(phi));
    cosCentre = StrictMath.cos(conformal(phi));
    radius = parallelRadius(phi) / cosCentre;
  }

  public Coordinate project(Coordinate lonLat) {
    double chi = conformal(Math.toRadians(lonLat.y));
    double lambda = Math.toRadians(lonLat.x - longitude);
    double sin = StrictMath.sin(chi);
    double cos = StrictMath.cos(chi);
    double towards = cos * StrictMath.cos(lambda);
    double k = 2 * radius / Math.max(1e-9, 1 + sinCentre * sin + cosCentre * towards);
    return new Coordinate(
        k * cos * StrictMath.sin(lambda), k * (cosCentre * sin - sinCentre * towards));
  }

  public Coordinate lonLat(Coordinate point) {
    double u = point.x / (2 * radius);
    double v = point.y / (2 * radius);
    double rest = 1 - u * u - v * v;
    double sinChi = (rest * sinCentre + 2 * v * cosCentre) / (2 - rest);
    double east =
        longitude + Math.toDegrees(StrictMath.atan2(2 * u, rest * cosCentre - 2 * v * sinCentre));
    return new Coordinate(
        Math.IEEEremainder(east, 360), Math.toDegrees(geodetic(StrictMath.asin(sinChi))));
  }

  /** The length on the ground of a straight line, by Simpson's rule where it is long. */
  public double distance(Coordinate a, Coordinate b) {
    double flat = a.distance(b);
    double middle = 1 / scale(new Coordinate((a.x + b.x) / 2, (a.y + b.y) / 2));
    return flat * (flat < 1000 ? middle : (1 / scale(a) + 4 * middle + 1 / scale(b)) / 6);
  }

  /** The area on the ground. */
  public double area(Geometry shape) {
    double scale = scale(shape.getEnvelopeInternal().centre());
    return shape.getArea() / (scale * scale);
  }

  private double scale(Coordinate point) {
    double squared = (point.x * point.x + point.y * point.y) / (4 * radius * radius);
    double sinChi = ((1 - squared) * sinCentre + point.y / radius * cosCentre) / (1 + squared);
    // To first order in the eccentricity squared, the sphere's scale grows with the latitude's sine
    // squared.
    return (1 + squared) * (1 + E * E / 2 * (sinChi * sinChi - sinCentre * sinCentre));
  }

  private static double parallelRadius(double phi) {
    double sin = E * StrictMath.sin(phi);
    return A * StrictMath.cos(phi) / Math.sqrt(1 - sin * sin);
  }

  private static double conformal(double phi) {
    double sin = E * StrictMath.sin(phi);
    return 2
            * StrictMath.atan(
                StrictMath.tan(Math.PI / 4 + phi / 2)
                    * StrictMath.exp(E / 2 * StrictMath.log((1 - sin) / (1 + sin))))
        - Math.PI / 2;
  }

  private static double geodetic(double chi) {
    double e2 = E * E;
    double e4 = e2 * e2;
    double e6 = e4 * e2;
    double e8 = e4 * e4;
    return chi
        + (e2 / 2 + 5 * e4 / 24 + e6 / 12 + 13 * e8 / 360) * StrictMath.sin(2 * chi)
        + (7 * e4 / 48 + 29 * e6 / 240 + 811 * e8 / 11520) * StrictMath.sin(4 * chi)
        + (7 * e6 / 120 + 81 * e8 / 1120) * StrictMath.sin(6 * chi)
        + 4279 * e8 / 161280 * StrictMath.sin(8 * chi);
  }
}
