package dev.coppice.snapshot;

import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import java.util.stream.LongStream;

/**
 * Where the snapshot of one version of a network lies.
 *
 * @param timestamp that of the version
 * @param published where the version's recommendation starts in its topic
 * @param writtenAt when the snapshot was written, in milliseconds since 1970
 */
public record SnapshotRef(
    long version, long timestamp, long published, long writtenAt, BlobRef blob) {
  void write(AvroOutput out) {
    LongStream.of(version, timestamp, published, writtenAt).forEach(out::number);
    blob.write(out);
  }

  static SnapshotRef read(AvroInput in) {
    return new SnapshotRef(
        in.readLong(), in.readLong(), in.readLong(), in.readLong(), BlobRef.read(in));
  }
}
