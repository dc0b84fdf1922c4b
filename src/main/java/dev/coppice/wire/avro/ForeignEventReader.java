package dev.coppice.wire.avro;

import dev.coppice.json.EventFields;
import dev.coppice.json.FieldNames;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Reads events in another writer's schema, by the names of its fields. Avro's own resolution will
 * not do: it takes a decimal's bytes for text, and passes over {@code expected_version} in silence.
 */
final class ForeignEventReader implements ValueReader<NetworkEvent> {
  /** Decodes one value of one type. A null is Java's. */
  private interface Step {
    @Nullable Object read(AvroInput in);
  }

  /** Which of our records a part of the schema stands for. */
  private enum Role {
    EVENT("the event", EventFields.EVENT, List.of("networkId")),
    OBJECTIVE("the objective", EventFields.OBJECTIVE, List.of("kind")),
    CHANGE("a change", EventFields.CHANGE, List.of("op", "nodeId")),
    OTHER("a record", List.of(), List.of());

    final String title;

    @SuppressWarnings("ImmutableEnumChecker") // The lists cannot be changed.
    final List<String> fields;

    @SuppressWarnings("ImmutableEnumChecker")
    final List<String> needed;

    Role(String title, List<String> fields, List<String> needed) {
      this.title = title;
      this.fields = fields;
      this.needed = needed;
    }
  }

  private final Step whole;

  /** The schema must not be recursive. */
  ForeignEventReader(Schema writer) {
    whole = step(writer, Role.EVENT);
  }

  @Override
  public NetworkEvent read(byte[] bytes, int from) {
    AvroInput in = new AvroInput(bytes, from);
    Object value = whole.read(in);
    in.expectEnd();
    if (!(value instanceof ForeignRecord event)) {
      throw incompatible("the value is no record");
    }
    List<?> items = event.get("changes", List.class, "an array of records");
    List<Change> changes = new ArrayList<>();
    for (Object item : items == null ? List.of() : items) {
      if (!(item instanceof Change change)) {
        throw item == null
            ? new Refusal(Reason.MISSING_FIELD, "An item of changes is null. Leave it out.")
            : incompatible("the items of changes are no records");
      }
      changes.add(change);
    }
    return event.toEvent(null, event.get("objective", ForeignRecord.class, "a record"), changes);
  }

  private static Step step(Schema type, Role role) {
    return switch (type.getType()) {
      case NULL -> in -> null;
      case BOOLEAN -> AvroInput::readBoolean;
      case INT, LONG ->
          type.getObjectProp("logicalType") == null
              ? AvroInput::readLong
              : unusable(
                  "a " + Text.quote(String.valueOf(type.getObjectProp("logicalType"))),
                  AvroInput::readLong);
      case FLOAT -> AvroInput::readFloat;
      case DOUBLE -> AvroInput::readDouble;
      case STRING -> AvroInput::readString;
      case ENUM -> in -> in.symbol(type.getEnumSymbols());
      case BYTES -> bytes(type, in -> in.take(in.readLong()));
      case FIXED -> bytes(type, in -> in.take(type.getFixedSize()));
      case UNION -> {
        List<Step> branches = type.getTypes().stream().map(branch -> step(branch, role)).toList();
        yield in -> in.symbol(branches).read(in);
      }
      case ARRAY -> {
        Step item = step(type.getElementType(), role);
        yield in -> in.<@Nullable Object>list(item::read);
      }
      case MAP -> unusable("a map", skip(type));
      case RECORD ->
          AvroNumbers.isVariableDecimal(type)
              ? ForeignEventReader::variableDecimal
              : record(type, role);
    };
  }

  private static Step record(Schema type, Role role) {
    List<@Nullable String> names = ourNames(type, role);
    List<Step> steps = new ArrayList<>();
    for (Schema.Field field : type.getFields()) {
      String name = names.get(field.pos());
      steps.add(
          name == null
              ? skip(field.schema())
              : step(
                  field.schema(),
                  name.equals("changes")
                      ? Role.CHANGE
                      : name.equals("objective") ? Role.OBJECTIVE : Role.OTHER));
    }
    return in -> {
      ForeignRecord record = new ForeignRecord(role.title);
      for (int i = 0; i < steps.size(); i++) {
        Object value = steps.get(i).read(in);
        String name = names.get(i);
        if (name != null) {
          record.put(name, value);
        }
      }
      return role == Role.CHANGE ? record.toChange() : record;
    };
  }

  /** For each of the writer's fields, the one of ours that it stands for, or null. */
  private static List<@Nullable String> ourNames(Schema type, Role role) {
    List<@Nullable String> names = new ArrayList<>();
    for (Schema.Field field : type.getFields()) {
      String name = FieldNames.match(field.name(), role.fields);
      if (name != null && names.contains(name)) {
        throw incompatible(
            "its fields "
                + Text.quote(type.getFields().get(names.indexOf(name)).name())
                + " and "
                + Text.quote(field.name())
                + " both stand for "
                + name);
      }
      names.add(name);
    }
    for (String name : role.needed) {
      if (!names.contains(name)) {
        throw incompatible(role.title + " has no field " + name);
      }
    }
    if (role == Role.EVENT) {
      checkEvent(type, names);
      if (!names.contains("producer") || !names.contains("sequence")) {
        // One of the two alone is the writer's own field, which merely shares a common name.
        names.replaceAll(name -> "producer".equals(name) || "sequence".equals(name) ? null : name);
      }
    }
    return names;
  }

  private static void checkEvent(Schema type, List<@Nullable String> names) {
    if (!names.contains("changes") && !type.getName().equals("NetworkEvent")) {
      throw incompatible(
          "it describes " + Text.quote(type.getName()) + ", which has no field changes");
    }
    for (Schema.Field field : type.getFields()) {
      if (!names.contains("expectedVersion")
          && FieldNames.isMisspelt(field.name(), "expectedVersion")) {
        throw incompatible(
            "its field "
                + Text.quote(field.name())
                + " seems to be a misspelling of expectedVersion");
      }
    }
  }

  /** Steps over a value that is none of ours, whatever it holds. */
  private static Step skip(Schema type) {
    return in -> {
      in.skip(type);
      return null;
    };
  }

  private static Step bytes(Schema type, Function<AvroInput, byte[]> content) {
    Integer scale = AvroNumbers.scale(type);
    return scale == null
        ? unusable("bytes that are no decimal", content::apply)
        : in -> AvroNumbers.decimal(content.apply(in), scale);
  }

  private static Object variableDecimal(AvroInput in) {
    int scale = in.readInt();
    return AvroNumbers.decimal(in.take(in.readLong()), scale);
  }

  private static Step unusable(String type, Step reader) {
    return in -> {
      reader.read(in);
      return new ForeignRecord.Unusable(type);
    };
  }

  private static Refusal incompatible(String why) {
    return SchemaResolver.incompatible(EventCodec.INSTANCE, why);
  }
}
