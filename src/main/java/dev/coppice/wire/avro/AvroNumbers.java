package dev.coppice.wire.avro;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Refusal;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The exact value of each way in which Avro writers hold a number. */
public final class AvroNumbers {
  /** Far more digits than an amount has, and few enough to convert at once. */
  private static final int MOST_DECIMAL_BYTES = 96;

  private AvroNumbers() {}

  /** The scale of a {@code bytes} or {@code fixed} that is a decimal, or null if it is none. */
  public static @Nullable Integer scale(Schema type) {
    if (!"decimal".equals(type.getObjectProp("logicalType"))) {
      return null;
    }
    Object scale = type.getObjectProp("scale");
    return scale == null ? Integer.valueOf(0) : scale instanceof Integer given ? given : null;
  }

  /** Whether it is Debezium's record for a decimal whose scale comes with each value. */
  public static boolean isVariableDecimal(Schema type) {
    List<Schema.Field> fields = type.getFields();
    return type.getName().equals("VariableScaleDecimal")
        && fields.size() == 2
        && fields.get(0).schema().getType() == Schema.Type.INT
        && fields.get(1).schema().getType() == Schema.Type.BYTES;
  }

  /** A two's complement integer at a scale, or a {@link Refusal}. */
  public static BigDecimal decimal(byte[] unscaled, int scale) {
    if (unscaled.length == 0 || unscaled.length > MOST_DECIMAL_BYTES) {
      throw new Refusal(
          Reason.MALFORMED_AMOUNT,
          "A decimal has " + unscaled.length + " bytes. Use 1 to " + MOST_DECIMAL_BYTES + ".");
    }
    return new BigDecimal(new BigInteger(unscaled), scale);
  }

  /** A number as an event's amount. A float or double means the shortest decimal that gives it. */
  public static String amount(Number number) {
    if (number instanceof Double value) {
      // Before Java 19, Double.toString sometimes writes more digits than that.
      return NumberOutput.toString(value.doubleValue(), true);
    }
    if (number instanceof Float value) {
      return NumberOutput.toString(value.floatValue(), true);
    }
    String text = number.toString();
    return number instanceof BigDecimal value && text.length() > Limits.AMOUNT_CHARS
        ? Amounts.format(Amounts.round(value, text))
        : text;
  }
}
