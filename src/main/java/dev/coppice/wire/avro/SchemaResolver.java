package dev.coppice.wire.avro;

import dev.coppice.network.Reason;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.avro.AvroTypeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Reads values that were written with one writer's schema. If that has our binary form, the codec
 * reads them directly; otherwise Avro's schema resolution rewrites them in our form first.
 */
public final class SchemaResolver<T> implements ValueReader<T> {
  /** Counting each use of a named type, so that a recursive schema is always too large. */
  private static final int MOST_TYPES = 500;

  /** The fast reader would look up classes that a writer's schema names. */
  private static final GenericData DATA = new GenericData().setFastReaderEnabled(false);

  private final Codec<T> codec;
  private final int format;
  private final @Nullable GenericDatumReader<GenericRecord> foreign;

  public SchemaResolver(Codec<T> codec, Schema writer) {
    this(codec, writer, Codec.FORMAT);
  }

  /** Resolves against our schema as it was in the format {@code newest}. */
  SchemaResolver(Codec<T> codec, Schema writer, int newest) {
    this.codec = codec;
    if (writer.getType() != Schema.Type.RECORD
        || !writer.getName().equals(codec.schema.getName())) {
      throw incompatible(codec, "it describes " + Text.quote(writer.getName()));
    }
    checkSize(codec, writer);
    int own = ownFormat(codec, writer);
    boolean direct = own > 0 && own <= newest;
    this.format = direct ? own : newest;
    this.foreign = direct ? null : new GenericDatumReader<>(writer, codec.schema(newest), DATA);
  }

  /** The format whose binary form the writer's schema has, or 0 if it is none of ours. */
  static int ownFormat(Codec<?> codec, Schema writer) {
    String form = SchemaNormalization.toParsingForm(writer);
    int format = Codec.FORMAT;
    while (format > 0 && !form.equals(SchemaNormalization.toParsingForm(codec.schema(format)))) {
      format--;
    }
    return format;
  }

  @Override
  public T read(byte[] bytes, int from) {
    if (foreign == null) {
      return codec.decode(bytes, from, format);
    }
    AvroInput in = new AvroInput(bytes, from);
    GenericRecord record;
    try {
      record = foreign.read(null, in);
    } catch (Refusal e) {
      throw e;
    } catch (AvroTypeException e) {
      throw incompatible(codec, Text.quote(String.valueOf(e.getMessage())));
    } catch (IOException | RuntimeException e) {
      throw AvroInput.malformed("it does not follow its schema");
    }
    in.expectEnd();
    return codec.decode(toBytes(record), 0, format);
  }

  public static byte[] toBytes(GenericRecord record) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      new GenericDatumWriter<GenericRecord>(record.getSchema(), DATA)
          .write(record, EncoderFactory.get().directBinaryEncoder(out, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  public static GenericRecord toRecord(Schema schema, byte[] bytes) {
    try {
      return new GenericDatumReader<GenericRecord>(schema, schema, DATA)
          .read(null, new AvroInput(bytes, 0));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Refusal incompatible(Codec<?> codec, String why) {
    String name = codec.schema.getName();
    return new Refusal(
        Reason.INCOMPATIBLE_SCHEMA,
        "The writer's schema cannot be read as "
            + name
            + ": "
            + why
            + ". Start from schemas/"
            + name
            + ".avsc, and add or drop only optional fields.");
  }

  static void checkSize(Codec<?> codec, Schema writer) {
    Deque<Schema> open = new ArrayDeque<>();
    open.push(writer);
    for (int seen = 0; !open.isEmpty(); seen++) {
      if (seen > MOST_TYPES) {
        throw incompatible(codec, "it is recursive, or has more than " + MOST_TYPES + " types");
      }
      Schema schema = open.pop();
      switch (schema.getType()) {
        case RECORD -> schema.getFields().forEach(field -> open.push(field.schema()));
        case UNION -> schema.getTypes().forEach(open::push);
        case ARRAY -> open.push(schema.getElementType());
        case MAP -> open.push(schema.getValueType());
        default -> {}
      }
    }
  }
}
