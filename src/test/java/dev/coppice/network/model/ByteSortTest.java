package dev.coppice.network.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ByteSortTest {
  @Test
  void theOrderIsThatOfAStableSortByUnsignedBytes() {
    SplittableRandom random = new SplittableRandom(1);
    // Few letters make long shared starts, and zero bytes look like the padding of a short string.
    byte[] letters = {0, 1, 127, -128, -1};
    for (int round = 0; round < 300; round++) {
      int kinds = 1 + round % letters.length;
      byte[][] strings = new byte[random.nextInt(400)][];
      for (int i = 0; i < strings.length; i++) {
        strings[i] = new byte[random.nextInt(14)];
        for (int at = 0; at < strings[i].length; at++) {
          strings[i][at] = letters[random.nextInt(kinds)];
        }
      }
      int[] expected =
          IntStream.range(0, strings.length)
              .boxed()
              .sorted((a, b) -> Arrays.compareUnsigned(strings[a], strings[b]))
              .mapToInt(Integer::intValue)
              .toArray();
      assertThat(ByteSort.order(strings)).isEqualTo(expected);
    }
  }
}
