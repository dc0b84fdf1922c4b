package dev.coppice.wire.avro;

import dev.coppice.json.FieldNames;
import dev.coppice.json.FieldSource;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One record of another writer, as the values of those fields that are ours. */
final class ForeignRecord implements FieldSource {
  /** A value that is of no use as any field of ours, with the name of its type. */
  record Unusable(String type) {}

  private final Map<String, Object> values = new HashMap<>();
  private final String name;

  /** {@code name} is how messages speak of the record. */
  ForeignRecord(String name) {
    this.name = name;
  }

  void put(String field, @Nullable Object value) {
    if (value != null) {
      values.put(field, value);
    }
  }

  <T> @Nullable T get(String field, Class<T> type, String wanted) {
    Object value = values.get(field);
    if (value == null || type.isInstance(value)) {
      return type.cast(value);
    }
    throw unfit(field, value, wanted);
  }

  @Override
  public <T> T required(String field, @Nullable T value) {
    if (value == null) {
      throw new Refusal(
          Reason.MISSING_FIELD,
          "The field " + field + " of " + name + " is null. Give it a value.");
    }
    return value;
  }

  @Override
  public @Nullable String text(String field) {
    return values.get(field) instanceof Long number
        ? number.toString()
        : get(field, String.class, "a string");
  }

  @Override
  public @Nullable String amount(String field) {
    return values.get(field) instanceof Number number
        ? AvroNumbers.amount(number)
        : get(field, String.class, "a string, a decimal or a number");
  }

  @Override
  public @Nullable Double coordinate(String field) {
    Number value = get(field, Number.class, "a number");
    return value == null ? null : value.doubleValue();
  }

  @Override
  public @Nullable Long wholeLong(String field) {
    if (values.get(field) instanceof BigDecimal value
        && value.scale() == 0
        && value.unscaledValue().bitLength() < Long.SIZE) {
      return value.longValueExact();
    }
    return get(field, Long.class, "an int or a long");
  }

  @Override
  public @Nullable Integer wholeInt(String field) {
    Long value = wholeLong(field);
    if (value != null && value != value.intValue()) {
      throw unfit(field, value, "an int");
    }
    return value == null ? null : value.intValue();
  }

  @Override
  public <E extends Enum<E>> @Nullable E symbol(String field, Class<E> type) {
    String text = get(field, String.class, "an enum or a string");
    E symbol = text == null ? null : FieldNames.symbol(text, type);
    if (text != null && symbol == null) {
      throw unfit(field, text, "one of " + Arrays.toString(type.getEnumConstants()));
    }
    return symbol;
  }

  private Refusal unfit(String field, Object value, String wanted) {
    String found =
        value instanceof Unusable other
            ? other.type()
            : value instanceof ForeignRecord
                ? "a record"
                : value instanceof List<?> ? "an array" : Text.quote(value.toString());
    return new Refusal(
        Reason.INCOMPATIBLE_SCHEMA,
        "The field " + field + " of " + name + " holds " + found + ". Write it as " + wanted + ".");
  }

  @Override
  public boolean flag(String field) {
    return Boolean.TRUE.equals(get(field, Boolean.class, "a boolean"));
  }
}
