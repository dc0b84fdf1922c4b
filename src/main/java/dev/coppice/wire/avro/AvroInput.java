package dev.coppice.wire.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.Reason;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Refusal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.io.Decoder;
import org.apache.avro.util.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * Avro's binary decoding for bytes that anyone may have written. Avro's own decoder takes its
 * limits from system properties, for the whole process. This one checks every length and count
 * against the record before it allocates, insists on valid UTF-8, and fails with a {@link Refusal}.
 */
public final class AvroInput extends Decoder {
  private final byte[] bytes;
  private int at;
  private long items;

  public AvroInput(byte[] bytes, int from) {
    this.bytes = bytes;
    this.at = from;
  }

  public static Refusal malformed(String what) {
    return new Refusal(
        Reason.NOT_AVRO,
        "The value does not decode: "
            + what
            + ". Write it with an Avro serializer for the schema registry, using the schema that its id names.");
  }

  public boolean isAtEnd() {
    return at == bytes.length;
  }

  public void expectEnd() {
    if (!isAtEnd()) {
      throw malformed((bytes.length - at) + " bytes are left over");
    }
  }

  /** Reads the branch of an optional value. */
  public boolean present() {
    return choice(2) == 1;
  }

  public <E> E symbol(List<E> symbols) {
    return symbols.get(choice(symbols.size()));
  }

  public @Nullable String optionalText() {
    return present() ? readString() : null;
  }

  public @Nullable Long optionalLong() {
    return present() ? Long.valueOf(readLong()) : null;
  }

  public @Nullable Integer optionalInt() {
    return present() ? Integer.valueOf(readInt()) : null;
  }

  public @Nullable Double optionalDouble() {
    return present() ? Double.valueOf(readDouble()) : null;
  }

  public byte[] take(long length) {
    int from = advance(length);
    return Arrays.copyOfRange(bytes, from, at);
  }

  /** What {@link AvroOutput#list} wrote. Only the number of bytes limits its length. */
  public <T> List<T> longList(Function<AvroInput, T> item) {
    List<T> list = new ArrayList<>();
    for (long left = readLong(); left > 0; left--) {
      list.add(item.apply(this));
    }
    return list;
  }

  public byte[] bytes() {
    return take(readLong());
  }

  /** Steps over one value. The type must not be recursive. */
  public void skip(Schema type) {
    switch (type.getType()) {
      case NULL -> {}
      case BOOLEAN -> advance(1);
      case INT, LONG, ENUM -> readLong();
      case FLOAT -> advance(Float.BYTES);
      case DOUBLE -> advance(Double.BYTES);
      case STRING, BYTES -> skipBytes();
      case FIXED -> advance(type.getFixedSize());
      case UNION -> skip(symbol(type.getTypes()));
      case RECORD -> type.getFields().forEach(field -> skip(field.schema()));
      case ARRAY, MAP -> {
        boolean keyed = type.getType() == Schema.Type.MAP;
        for (long left = arrayNext(); left > 0; left = left > 1 ? left - 1 : arrayNext()) {
          if (keyed) {
            skipBytes();
          }
          skip(keyed ? type.getValueType() : type.getElementType());
        }
      }
    }
  }

  public <T extends @Nullable Object> List<T> list(Function<AvroInput, T> item) {
    List<T> list = new ArrayList<>(1);
    for (long count = arrayNext(); count > 0; count = arrayNext()) {
      for (long i = 0; i < count; i++) {
        list.add(item.apply(this));
      }
    }
    return list;
  }

  @Override
  public void readNull() {}

  @Override
  public boolean readBoolean() {
    byte value = bytes[advance(1)];
    if (value != 0 && value != 1) {
      throw malformed("a boolean is " + value);
    }
    return value == 1;
  }

  @Override
  public int readInt() {
    long value = readLong();
    if (value != (int) value) {
      throw malformed("an int is " + value);
    }
    return (int) value;
  }

  @Override
  public long readLong() {
    long zigzag = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      byte b = bytes[advance(1)];
      zigzag |= (b & 0x7fL) << shift;
      if (b >= 0) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
    throw malformed("a number has more than 64 bits");
  }

  @Override
  public float readFloat() {
    return Float.intBitsToFloat(
        Integer.reverseBytes(ByteBuffer.wrap(bytes).getInt(advance(Float.BYTES))));
  }

  @Override
  public double readDouble() {
    return Double.longBitsToDouble(
        Long.reverseBytes(ByteBuffer.wrap(bytes).getLong(advance(Double.BYTES))));
  }

  @Override
  public String readString() {
    int from = advance(readLong());
    String text = new String(bytes, from, at - from, UTF_8);
    // Decoding puts U+FFFD for bad bytes, which would make two different ids the same.
    if (text.indexOf(0xfffd) >= 0
        && !Arrays.equals(text.getBytes(UTF_8), Arrays.copyOfRange(bytes, from, at))) {
      throw malformed("a string is not UTF-8");
    }
    return text;
  }

  @Override
  public Utf8 readString(@Nullable Utf8 old) {
    return new Utf8(readString());
  }

  @Override
  public void skipString() {
    skipBytes();
  }

  @Override
  public ByteBuffer readBytes(@Nullable ByteBuffer old) {
    return ByteBuffer.wrap(take(readLong()));
  }

  @Override
  public void skipBytes() {
    advance(readLong());
  }

  @Override
  public void readFixed(byte[] into, int start, int length) {
    System.arraycopy(bytes, advance(length), into, start, length);
  }

  @Override
  public void skipFixed(int length) {
    advance(length);
  }

  @Override
  public int readEnum() {
    return readInt();
  }

  @Override
  public int readIndex() {
    return readInt();
  }

  @Override
  public long arrayNext() {
    long count = readLong();
    if (count < 0) {
      readLong(); // The block's size in bytes, which is only for skipping.
      count = -count;
    }
    if (count < 0 || count > Limits.RECORD_ITEMS - items) {
      throw new Refusal(
          Reason.EVENT_TOO_LARGE,
          "An array claims "
              + Long.toUnsignedString(count)
              + " items, and one record may hold "
              + Limits.RECORD_ITEMS
              + ". Send a large event in parts.");
    }
    items += count;
    return count;
  }

  @Override
  public long readArrayStart() {
    return arrayNext();
  }

  @Override
  public long skipArray() {
    return arrayNext();
  }

  @Override
  public long readMapStart() {
    return arrayNext();
  }

  @Override
  public long mapNext() {
    return arrayNext();
  }

  @Override
  public long skipMap() {
    return arrayNext();
  }

  private int choice(int count) {
    long index = readLong();
    if (index < 0 || index >= count) {
      throw malformed("a union or enum has no choice " + index);
    }
    return (int) index;
  }

  /** Steps over bytes, and returns where they start. */
  private int advance(long length) {
    if (length < 0 || length > bytes.length - at) {
      throw malformed("it ends too early");
    }
    at += (int) length;
    return at - (int) length;
  }
}
