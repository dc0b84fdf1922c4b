package dev.coppice.json;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.network.model.Text;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The fields of one JSON object, read strictly: a misspelt name must not pass as "no change". */
final class JsonFields {
  private final JsonNode object;
  private final String place;

  JsonFields(JsonNode object, String place, String... names) {
    this.object = object;
    this.place = place;
    if (!object.isObject()) {
      throw new BadJson(place + " must be a JSON object.");
    }
    object
        .fieldNames()
        .forEachRemaining(
            name -> {
              if (!List.of(names).contains(name)) {
                throw new BadJson(
                    place
                        + " has the unknown field "
                        + Text.quote(name)
                        + ". Its fields are "
                        + String.join(", ", names)
                        + ".");
              }
            });
  }

  @Nullable JsonNode get(String name, Predicate<JsonNode> fits, String wanted) {
    JsonNode value = object.get(name);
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

  <T> T required(String name, @Nullable T value) {
    if (value == null) {
      throw new BadJson(place + " has no " + name + ". Add it.");
    }
    return value;
  }

  /** A whole number counts as its digits, as ids often arrive that way. */
  @Nullable String text(String name) {
    JsonNode value =
        get(
            name,
            v -> v.isIntegralNumber() || (v.isTextual() && Text.utf8Length(v.asText()) >= 0),
            "a string of valid Unicode");
    return value == null ? null : value.asText();
  }

  @Nullable String amount(String name) {
    JsonNode value =
        get(name, v -> v.isTextual() || v.isNumber(), "a decimal, as a string or a number");
    return value == null ? null : value.asText();
  }

  @Nullable Double coordinate(String name) {
    JsonNode value = get(name, JsonNode::isNumber, "a number");
    return value == null ? null : value.asDouble();
  }

  @Nullable Long wholeLong(String name) {
    JsonNode value = get(name, v -> v.isIntegralNumber() && v.canConvertToLong(), "a whole number");
    return value == null ? null : value.asLong();
  }

  @Nullable Integer wholeInt(String name) {
    JsonNode value = get(name, JsonNode::isInt, "a whole number");
    return value == null ? null : value.asInt();
  }

  <E extends Enum<E>> @Nullable E symbol(String name, Class<E> type) {
    List<String> symbols = Arrays.stream(type.getEnumConstants()).map(Enum::name).toList();
    JsonNode value = get(name, v -> symbols.contains(v.asText()), "one of " + symbols);
    return value == null ? null : Enum.valueOf(type, value.asText());
  }
}
