package dev.coppice.bridge.feed;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.network.model.Text;
import java.nio.charset.StandardCharsets;
import java.util.Base64;

/** One value of a row, whichever converter wrote it. */
public record Cell(Kind kind, String text) {
  /** The names are stored. */
  public enum Kind {
    NULL,
    /** A null in a column of decimals, which is also how Debezium writes NaN and infinity. */
    NULL_DECIMAL,
    /** Text, or {@code true} or {@code false}. */
    TEXT,
    /** As {@link java.math.BigDecimal} spells it. */
    NUMBER,
    /** In base64. */
    BYTES,
    /** The SRID or 0, a semicolon, and the well-known binary in base64. */
    GEOMETRY,
    /** A large value that an update left alone, and PostgreSQL therefore did not send. */
    UNCHANGED,
    /** An array or a structure, as JSON. */
    OTHER
  }

  public static final Cell NULL = new Cell(Kind.NULL, "");

  /** Longer values are cut, so that a row with a document in it still fits a record. */
  private static final int MAX_CHARS = 16_384;

  private static final int MAX_GEOMETRY_CHARS = 500_000;

  private static final String PLACEHOLDER = "__debezium_unavailable_value";
  private static final String PLACEHOLDER_BYTES =
      Base64.getEncoder().encodeToString(PLACEHOLDER.getBytes(StandardCharsets.UTF_8));

  static Cell of(JsonNode given) {
    if (given.isNull()) {
      return given instanceof Decoded.NullDecimal ? new Cell(Kind.NULL_DECIMAL, "") : NULL;
    }
    JsonNode value = ConnectJsonReader.variableScaleDecimal(given);
    if (value.isNumber()) {
      return new Cell(Kind.NUMBER, value.decimalValue().toString());
    }
    JsonNode wkb = value.path("wkb");
    boolean isGeometry = wkb.isTextual() || wkb.isBinary();
    String text = (isGeometry ? wkb : value.isArray() ? value.path(0) : value).asText();
    if (text.equals(PLACEHOLDER) || text.equals(PLACEHOLDER_BYTES)) {
      return new Cell(Kind.UNCHANGED, "");
    }
    if (isGeometry) {
      return text.length() > MAX_GEOMETRY_CHARS
          ? new Cell(Kind.OTHER, "a geometry of " + text.length() / 4 * 3 + " bytes")
          : new Cell(Kind.GEOMETRY, value.path("srid").asInt() + ";" + text);
    }
    return value.isContainerNode()
        ? storable(Kind.OTHER, value.toString())
        : storable(value.isBinary() ? Kind.BYTES : Kind.TEXT, text);
  }

  private static Cell storable(Kind kind, String whole) {
    String text =
        whole.length() > MAX_CHARS
            ? whole.substring(
                0, whole.offsetByCodePoints(0, whole.codePointCount(0, MAX_CHARS - 1)))
            : whole;
    return Text.utf8Length(text) < 0
        ? new Cell(Kind.OTHER, "text that is not valid Unicode")
        : new Cell(kind, text);
  }

  public boolean isNull() {
    return kind == Kind.NULL || kind == Kind.NULL_DECIMAL;
  }

  /** A geometry's coordinate system, or 0 if it names none. */
  public int srid() {
    return Integer.parseInt(text.substring(0, text.indexOf(';')));
  }

  /**
   * A geometry's well-known binary.
   *
   * @throws IllegalArgumentException if it is no base64
   */
  public byte[] wkb() {
    return Base64.getDecoder().decode(text.substring(text.indexOf(';') + 1));
  }
}
