package dev.coppice.json;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Text;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The fields of one JSON object, read strictly: a misspelt name must not pass as "no change". */
final class JsonFields implements FieldSource {
  private final Map<String, JsonNode> values = new HashMap<>();
  private final String place;

  JsonFields(JsonNode object, String place, List<String> names) {
    this.place = place;
    if (!object.isObject()) {
      throw new BadJson(place + " must be a JSON object.");
    }
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      String name = FieldNames.match(field.getKey(), names);
      if (name == null) {
        throw new BadJson(
            place
                + " has the unknown field "
                + Text.quote(field.getKey())
                + ". Its fields are "
                + String.join(", ", names)
                + ".");
      }
      if (values.put(name, field.getValue()) != null) {
        throw new BadJson(
            place
                + " has "
                + Text.quote(field.getKey())
                + " and another field that both stand for "
                + name
                + ". Keep one.");
      }
    }
  }

  @Nullable JsonNode get(String name, Predicate<JsonNode> fits, String wanted) {
    JsonNode value = values.get(name);
    if (value == null || value.isNull()) {
      return null;
    }
    if (!fits.test(value)) {
      throw new BadJson(
          place
              + " has "
              + Text.quote(value.isTextual() ? value.asText() : value.toString())
              + " as "
              + name
              + ". Give "
              + wanted
              + ".");
    }
    return value;
  }

  @Override
  public <T> T required(String name, @Nullable T value) {
    if (value == null) {
      throw new BadJson(Reason.MISSING_FIELD, place + " has no " + name + ". Add it.");
    }
    return value;
  }

  @Override
  public @Nullable String text(String name) {
    JsonNode value =
        get(
            name,
            v -> v.isIntegralNumber() || (v.isTextual() && Text.utf8Length(v.asText()) >= 0),
            "a string of valid Unicode");
    return value == null ? null : value.asText();
  }

  @Override
  public @Nullable String amount(String name) {
    JsonNode value =
        get(name, v -> v.isTextual() || v.isNumber(), "a decimal, as a string or a number");
    return value == null ? null : value.asText();
  }

  @Override
  public @Nullable Double coordinate(String name) {
    JsonNode value = get(name, JsonNode::isNumber, "a number");
    return value == null ? null : value.asDouble();
  }

  @Override
  public @Nullable Long wholeLong(String name) {
    JsonNode value = get(name, v -> v.isIntegralNumber() && v.canConvertToLong(), "a whole number");
    return value == null ? null : value.asLong();
  }

  @Override
  public @Nullable Integer wholeInt(String name) {
    JsonNode value = get(name, v -> v.isIntegralNumber() && v.canConvertToInt(), "a whole number");
    return value == null ? null : value.asInt();
  }

  @Override
  public <E extends Enum<E>> @Nullable E symbol(String name, Class<E> type) {
    JsonNode value =
        get(
            name,
            v -> FieldNames.symbol(v.asText(), type) != null,
            "one of " + Arrays.toString(type.getEnumConstants()));
    return value == null ? null : FieldNames.symbol(value.asText(), type);
  }

  @Override
  public boolean flag(String name) {
    JsonNode value = get(name, JsonNode::isBoolean, "true or false");
    return value != null && value.asBoolean();
  }
}
