package dev.coppice.wire.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.apache.avro.io.BinaryData;
import org.jspecify.annotations.Nullable;

/**
 * Avro's binary encoding into a growing array, with every optional value as {@code ["null", T]}.
 */
public final class AvroOutput {
  private static final int LONGEST_NUMBER = 10;

  private byte[] bytes = new byte[192];
  private int size;

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  /** A long, an int, a count or an enum's index, which are all written alike. */
  public void number(long value) {
    room(LONGEST_NUMBER);
    size += BinaryData.encodeLong(value, bytes, size);
  }

  public void flag(boolean value) {
    room(1);
    size += BinaryData.encodeBoolean(value, bytes, size);
  }

  public void raw(byte[] value) {
    room(value.length);
    System.arraycopy(value, 0, bytes, size, value.length);
    size += value.length;
  }

  public void bytes(byte[] value) {
    number(value.length);
    raw(value);
  }

  public void text(String value) {
    bytes(value.getBytes(UTF_8));
  }

  public void texts(List<String> values) {
    if (!values.isEmpty()) {
      number(values.size());
      values.forEach(this::text);
    }
    number(0);
  }

  /** A count and that many items, for {@link AvroInput#longList}. It is no Avro array. */
  public <T> void list(Collection<T> items, Consumer<T> item) {
    number(items.size());
    items.forEach(item);
  }

  /** Writes the branch of an optional value. */
  public void branch(@Nullable Object value) {
    number(value == null ? 0 : 1);
  }

  public void optionalText(@Nullable String value) {
    branch(value);
    if (value != null) {
      text(value);
    }
  }

  public void optionalNumber(@Nullable Number value) {
    branch(value);
    if (value != null) {
      number(value.longValue());
    }
  }

  public void optionalDouble(@Nullable Double value) {
    branch(value);
    if (value != null) {
      room(Double.BYTES);
      size += BinaryData.encodeDouble(value, bytes, size);
    }
  }

  private void room(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
    }
  }
}
