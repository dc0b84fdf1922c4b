package dev.coppice.wire.avro;

import dev.coppice.network.Rejection;
import java.nio.ByteBuffer;

/** {@code schemas/Rejection.avsc}. */
public final class RejectionCodec extends Codec<Rejection> {
  public static final RejectionCodec INSTANCE = new RejectionCodec();

  private RejectionCodec() {
    super("Rejection");
  }

  @Override
  void write(Rejection value, AvroOutput out, int format) {
    out.text(value.reason());
    out.text(value.message());
    out.optionalText(value.networkId());
    out.optionalText(value.eventId());
    out.number(value.sourcePartition());
    out.number(value.sourceOffset());
    out.number(value.timestamp());
    ByteBuffer original = value.original();
    out.branch(original);
    if (original != null) {
      byte[] bytes = new byte[original.remaining()];
      original.get(bytes);
      out.bytes(bytes);
    }
    out.optionalNumber(value.limit());
    if (format >= 2) {
      out.number(value.rulesVersion());
    }
  }

  @Override
  Rejection read(AvroInput in, int format) {
    return new Rejection(
        in.readString(),
        in.readString(),
        in.optionalText(),
        in.optionalText(),
        in.readInt(),
        in.readLong(),
        in.readLong(),
        in.present() ? in.readBytes(null) : null,
        in.optionalLong(),
        format >= 2 ? in.readInt() : 1);
  }
}
