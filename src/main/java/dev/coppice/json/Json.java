package dev.coppice.json;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.coppice.network.Text;

/** Writes results as one line of JSON. */
public final class Json {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private Json() {}

  /** Whatever a terminal would obey is escaped, which leaves the JSON's meaning as it is. */
  public static String line(Object value) {
    try {
      return Text.printable(MAPPER.writeValueAsString(value));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("cannot write a " + value.getClass(), e);
    }
  }
}
