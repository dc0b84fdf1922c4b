package dev.coppice.wire.serde;

import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Confluent's wire format. A schema is named by {@code 0x00} and a 4-byte id, or by {@code 0x01}
 * and a 16-byte GUID, either in a header or in front of the Avro.
 *
 * @param id an {@link Integer} or a {@link UUID}
 * @param bodyStart where the Avro starts in the value
 */
public record SchemaId(Object id, int bodyStart) {
  static final String HEADER = "__value_schema_id";
  static final int ID_LENGTH = 5;
  private static final int GUID_LENGTH = 17;

  /** Null if the record names no schema. */
  public static @Nullable SchemaId of(byte[] value, Headers headers) {
    return of(value, inHeader(headers));
  }

  /** As {@link #of(byte[], Headers)}, for a record's key. */
  public static @Nullable SchemaId ofKey(byte[] key, Headers headers) {
    Header header = headers.lastHeader("__key_schema_id");
    return of(key, header == null ? null : header.value());
  }

  private static @Nullable SchemaId of(byte[] value, byte @Nullable [] inHeader) {
    ByteBuffer name = ByteBuffer.wrap(inHeader != null ? inHeader : value);
    if (name.limit() >= ID_LENGTH && name.get(0) == 0) {
      return new SchemaId(name.getInt(1), inHeader != null ? 0 : ID_LENGTH);
    }
    if (name.limit() >= GUID_LENGTH && name.get(0) == 1) {
      return new SchemaId(
          new UUID(name.getLong(1), name.getLong(1 + Long.BYTES)),
          inHeader != null ? 0 : GUID_LENGTH);
    }
    return null;
  }

  static byte @Nullable [] inHeader(Headers headers) {
    Header header = headers.lastHeader(HEADER);
    return header == null ? null : header.value();
  }
}
