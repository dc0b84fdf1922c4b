package dev.coppice.wire.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.apache.avro.Schema;

/**
 * Maps one type to the binary form of its file in {@code schemas/}, field by field. Tests hold each
 * codec to that file through Avro's own reader and writer.
 */
public abstract class Codec<T> {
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

  public abstract void write(T value, AvroOutput out);

  abstract T read(AvroInput in);

  public final byte[] encode(T value) {
    AvroOutput out = new AvroOutput();
    write(value, out);
    return out.toArray();
  }

  final T decode(byte[] bytes, int from) {
    AvroInput in = new AvroInput(bytes, from);
    T value = read(in);
    in.expectEnd();
    return value;
  }
}
