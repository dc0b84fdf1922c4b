package dev.coppice.network.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AmountsTest {
  @ParameterizedTest
  @CsvSource({
    "1250.50,1250.5",
    "0.0000005,0",
    "0.0000015,0.000002",
    "0.00000050001,0.000001",
    "-0.0000025,-0.000002",
    "-0,0",
    ".5,0.5",
    "5.,5",
    "+7,7",
    "1.5E3,1500",
    "1e-999999999999,0",
    "0e999999999999,0",
    "-9e12,-9000000000000",
    "9000000000000.0000004,9000000000000"
  })
  void roundsHalfEvenToSixPlaces(String text, String plain) {
    assertThat(Amounts.format(Amounts.parse(text))).isEqualTo(plain);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-", ".", "1.2.3", " 1", "1,5", "NaN", "0x10", "1e", "١٢"})
  void refusesWhatIsNoDecimal(String text) {
    assertThatThrownBy(() -> Amounts.parse(text))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("not an amount");
  }

  @ParameterizedTest
  @ValueSource(strings = {"9000000000000.000001", "-8e19", "1e999999999", "1e99999999999999999999"})
  void refusesWhatIsOutOfRange(String text) {
    assertThatThrownBy(() -> Amounts.parse(text))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("larger unit");
  }

  @Test
  void agreesWithBigDecimal() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 50_000; i++) {
      long value = random.nextLong(Limits.TOTAL) >> random.nextInt(63);
      value = random.nextBoolean() ? value : -value;
      String text = BigDecimal.valueOf(value, 6).stripTrailingZeros().toPlainString();
      assertThat(Amounts.format(value)).isEqualTo(text);
      assertThat(Amounts.parse(text)).isEqualTo(value);
    }
  }
}
