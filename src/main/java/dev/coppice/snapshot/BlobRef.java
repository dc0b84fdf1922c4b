package dev.coppice.snapshot;

import dev.coppice.network.edit.HistoryHash;
import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import java.util.List;

/**
 * Where one compressed value lies in a partition of the snapshots topic, and what it must hash to.
 *
 * @param offsets of its chunks, in order
 * @param bytes its length before compression
 * @param sha256 of the compressed bytes, in hex
 */
public record BlobRef(List<Long> offsets, int bytes, String sha256) {
  void write(AvroOutput out) {
    out.list(offsets, out::number);
    out.number(bytes);
    out.text(sha256);
  }

  static BlobRef read(AvroInput in) {
    BlobRef ref = new BlobRef(in.longList(AvroInput::readLong), in.readInt(), in.readString());
    if (ref.offsets.isEmpty() || ref.bytes < 0) {
      throw new Damaged("a reference names no chunk");
    }
    return ref;
  }

  public long firstOffset() {
    return offsets.get(0);
  }

  static String digest(byte[] bytes) {
    return HistoryHash.hex(HistoryHash.sha256().digest(bytes));
  }
}
