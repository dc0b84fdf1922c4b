package dev.coppice.web.features;

import dev.coppice.network.model.Text;
import dev.coppice.web.http.QueryParameters;
import java.math.BigDecimal;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.RectangleLineIntersector;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/** The parameters that choose features. */
final class FeatureFilter {

  /** Two for a box that spans the antimeridian, and none without {@code bbox}. */
  private final List<RectangleLineIntersector> boxes = new ArrayList<>();

  private final @Nullable Boolean inPlan;
  private final long phase;

  FeatureFilter(QueryParameters query) {
    String flag = query.optional("inPlan");
    // GDAL spells a flag as 0 or 1.
    inPlan =
        flag == null
            ? null
            : (Boolean) (flag.equals("1") || (!flag.equals("0") && query.flag("inPlan")));
    phase = query.count("phase", Long.MAX_VALUE, 0);
    String bbox = query.optional("bbox");
    if (bbox != null) {
      addBoxes(bbox);
    }
    String datetime = query.optional("datetime");
    if (datetime != null && !isTime(datetime)) {
      throw QueryParameters.bad(
          "datetime is "
              + Text.quote(datetime)
              + ". Give a time as in RFC 3339, or two with a slash between.");
    }
  }

  /**
   * The standard has a feature with no geometry match every box, and one with no time every time.
   */
  boolean matches(FeatureLayer layer, int row) {
    if ((inPlan != null && inPlan != layer.inPlan(row))
        || (phase > 0 && phase != layer.phase(row))) {
      return false;
    }
    double[] line = boxes.isEmpty() ? null : layer.line(row);
    return line == null
        || boxes.stream()
            .anyMatch(
                box ->
                    box.intersects(
                        new Coordinate(line[0], line[1]), new Coordinate(line[2], line[3])));
  }

  private void addBoxes(String text) {
    double[] corners;
    try {
      corners =
          Arrays.stream(text.split(",", -1))
              .map(BigDecimal::new)
              .mapToDouble(BigDecimal::doubleValue)
              .toArray();
    } catch (NumberFormatException notNumbers) {
      corners = new double[0];
    }
    int second = corners.length / 2;
    if ((corners.length != 4 && corners.length != 6)
        || corners[1] > corners[second + 1]
        || Math.max(Math.abs(corners[0]), Math.abs(corners[second])) > 180
        || Math.max(-corners[1], corners[second + 1]) > 90) {
      throw QueryParameters.bad(
          "bbox is "
              + Text.quote(text)
              + ". Give west,south,east,north as longitudes and latitudes.");
    }
    double west = corners[0];
    double east = corners[second];
    if (west > east) {
      boxes.add(
          new RectangleLineIntersector(new Envelope(west, 180, corners[1], corners[second + 1])));
      west = -180;
    }
    boxes.add(
        new RectangleLineIntersector(new Envelope(west, east, corners[1], corners[second + 1])));
  }

  private static boolean isTime(String text) {
    String[] ends = text.split("/", -1);
    List<String> given =
        Arrays.stream(ends).filter(end -> !end.isEmpty() && !end.equals("..")).toList();
    try {
      given.forEach(
          end -> DateTimeFormatter.ISO_DATE_TIME.parse(end.length() == 10 ? end + "T00:00Z" : end));
      return ends.length <= 2 && !given.isEmpty();
    } catch (DateTimeParseException notATime) {
      return false;
    }
  }
}
