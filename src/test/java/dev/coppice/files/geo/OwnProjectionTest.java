package dev.coppice.files.geo;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Coordinate;

final class OwnProjectionTest {
  /** The corners of each system's area, as GDAL 3.6 projects them. */
  @ParameterizedTest
  @CsvSource({
    "3375,697.305,126545.974,98.02,1.13",
    "3375,867997.963,864788.548,105.82,7.81",
    "5880,3201756.722,5862715.315,-74.01,-35.71",
    "5880,8171156.176,10875923.354,-25.28,7.04",
    "5880,5000000,10000000,-54,0",
    "6247,78632.788,83824.373,-74.27,4.45",
    "6247,110821.208,128075.831,-73.98,4.85",
    "6809,209114.518,339743.74,-124.33,45.17",
    "6809,937080.421,847484.356,-121.47,46.56",
    "8065,106960.577,501696.267,-111.57,31.43",
    "8065,455954.641,899574.775,-110.44,32.52"
  })
  void bothWaysAgreeWithGdal(String code, double x, double y, double longitude, double latitude)
      throws UnknownCrs {
    Crs crs = Crs.parse(code);
    assertThat(crs.fromLonLat(longitude, latitude).distance(new Coordinate(x, y))).isLessThan(0.01);
    assertThat(new Coordinate(longitude, latitude).distance(crs.toLonLat(x, y))).isLessThan(1e-7);
    assertThat(crs.covers(x, y)).isTrue();
    assertThat(crs.covers(1e12, -1e12)).isFalse();
  }
}
