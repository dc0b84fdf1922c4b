package dev.coppice.wire.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.model.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.apache.avro.Schema;

/**
 * Maps one type to the binary form of its file in {@code schemas/}, field by field. A field that a
 * later format added stands at the end of its record, with that format's number as {@code since}.
 * Tests hold each codec to its file through Avro's own reader and writer.
 */
public abstract class Codec<T> {
  /** The format that is written. */
  public static final int FORMAT = 2;

  /** The file as it is, which is what gets registered. */
  public final String schemaText;

  public final Schema schema;

  Codec(String name) {
    try (InputStream file =
        Objects.requireNonNull(
            Codec.class.getResourceAsStream("/dev/coppice/schemas/" + name + ".avsc"))) {
      schemaText = new String(file.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    schema = new Schema.Parser().parse(schemaText);
  }

  abstract void write(T value, AvroOutput out, int format);

  abstract T read(AvroInput in, int format);

  /** The schema as it was in a format. */
  public final Schema schema(int format) {
    return Schema.createRecord(
        schema.getName(),
        schema.getDoc(),
        schema.getNamespace(),
        false,
        schema.getFields().stream()
            .filter(
                field ->
                    !(field.getObjectProp("since") instanceof Integer since) || since <= format)
            .map(field -> new Schema.Field(field, field.schema()))
            .toList());
  }

  public final void write(T value, AvroOutput out) {
    write(value, out, FORMAT);
  }

  public final byte[] encode(T value) {
    return encode(value, FORMAT);
  }

  public final byte[] encode(T value, int format) {
    AvroOutput out = new AvroOutput();
    write(value, out, format);
    return out.toArray();
  }

  public final T decode(byte[] bytes, int from) {
    return decode(bytes, from, FORMAT);
  }

  public final T decode(byte[] bytes, int from, int format) {
    AvroInput in = new AvroInput(bytes, from);
    T value = read(in, format);
    in.expectEnd();
    return value;
  }

  /** Whether the bytes are one whole value in any of our formats. */
  public final boolean decodes(byte[] bytes, int from) {
    for (int format = 1; format <= FORMAT; format++) {
      try {
        decode(bytes, from, format);
        return true;
      } catch (Refusal other) {
        // The next format may fit.
      }
    }
    return false;
  }
}
