package dev.coppice.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.coppice.solver.Rate;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiscountingTest {
  private static final long ONE = 1_000_000;

  @Test
  void agreesWithAddingUpTheYears() {
    Random random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      int percent = random.nextInt(30);
      int years = 1 + random.nextInt(80);
      long profit = 1L + random.nextInt(100_000);
      long cost = 1L + random.nextInt(1_000_000);
      Discounting discounting = new Discounting(percent + "%", years);
      Investment value = discounting.value(profit * ONE, cost * ONE);
      double worth = worth(profit, percent / 100.0, years);
      assertThat(Double.parseDouble(value.npv())).isCloseTo(worth - (double) cost, within(1e-5));
      assertThat(Double.parseDouble(value.subsidy()))
          .isCloseTo(Math.max(0, (double) cost - worth), within(1e-5));
      assertThat(worth(profit, Objects.requireNonNull(value.irr()), years) / (double) cost)
          .isCloseTo(1, within(1e-6));
      assertThat(Objects.requireNonNull(value.breakEven()) * worth)
          .isCloseTo((double) cost, within(1e-5));
      assertThat(discounting.presentValue((double) profit)).isCloseTo(worth, within(1e-5));
    }
  }

  @Test
  void aShortFactorIsExact() {
    assertThat(new Discounting("0", 3).hurdle()).isEqualTo(new Rate(1, 3));
    assertThat(new Discounting("0.1", 2).hurdle()).isEqualTo(new Rate(121, 210));
    assertThat(new Discounting("10 %", 2).value(121 * ONE, 210 * ONE))
        .isEqualTo(new Investment("0", 0.1, 210 / 121.0, "0", 1.0, 0.1, 2));
  }

  @Test
  void aPlanThatEarnsNothingNeverPaysBack() {
    assertThat(new Discounting("0%", 10).value(-ONE, 5 * ONE))
        .isEqualTo(new Investment("-15", null, null, "15", null, 0, 10));
  }

  @ParameterizedTest
  @ValueSource(strings = {"8", "100%", "-2%", "8,5%", "", "1e-2"})
  void aDoubtfulRateIsRefused(String rate) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Discounting(rate, 40))
        .withMessageContaining("8% or 0.08");
  }

  private static double worth(long profit, double rate, int years) {
    return IntStream.rangeClosed(1, years)
        .mapToDouble(year -> (double) profit / Math.pow(1 + rate, year))
        .sum();
  }
}
