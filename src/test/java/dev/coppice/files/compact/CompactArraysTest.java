package dev.coppice.files.compact;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.files.table.Place;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;

class CompactArraysTest {
  private static final int FAR = 3 * LongArray.PAGE + 7;

  @Test
  void aDecimalKeepsItsDigitsAndItsScale() {
    DecimalArray array = new DecimalArray();
    for (String text :
        List.of(
            "1.50",
            "-0.000001",
            "9999999999999999",
            "-9999999999.999999",
            "99999999999999999",
            "1e127",
            "1e128",
            "1e129",
            "-1e-127",
            "1e-128",
            "0.00",
            "123456789012345678901234567890.5",
            "0")) {
      array.set(FAR, new BigDecimal(text));
      assertThat(array.get(FAR)).isEqualTo(new BigDecimal(text));
    }
    assertThat(List.of(array.get(0), array.get(FAR + 1), array.get(100 * FAR)))
        .containsOnly(BigDecimal.ZERO);
  }

  @Test
  void aCoordinateOfZeroIsNotAMissingOne() {
    CoordinateArray array = new CoordinateArray();
    for (Double value : new Double[] {0.0, -0.0, -Double.MAX_VALUE, Double.MIN_VALUE, null}) {
      array.set(FAR, value);
      assertThat(array.get(FAR)).isEqualTo(value);
    }
    assertThat(array.get(0)).isNull();
  }

  @Test
  void placesOfSeveralSourcesMayAlternate() {
    List<Place> places =
        List.of(
            new Place("a", 1),
            new Place("b", Integer.MAX_VALUE),
            new Place("a", 2, true),
            Place.of("a"));
    PlaceArray array = new PlaceArray();
    for (int i = 0; i < FAR; i++) {
      array.set(i, places.get(i % places.size()));
    }
    for (int i = 0; i < FAR; i += 101) {
      assertThat(array.get(i)).isEqualTo(places.get(i % places.size()));
    }
  }
}
