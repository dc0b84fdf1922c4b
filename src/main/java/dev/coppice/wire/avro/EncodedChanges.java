package dev.coppice.wire.avro;

import dev.coppice.network.Change;
import java.util.AbstractList;
import java.util.List;

/** Changes together with their bytes, so that writing them again is only a copy. */
final class EncodedChanges extends AbstractList<Change> {
  private final List<Change> changes;
  private final byte[] bytes;

  EncodedChanges(List<Change> changes, byte[] bytes) {
    this.changes = changes;
    this.bytes = bytes;
  }

  /** Writes the changes of any list end to end, with no count. */
  static void write(List<Change> changes, AvroOutput out) {
    if (changes instanceof EncodedChanges encoded) {
      out.raw(encoded.bytes);
    } else {
      changes.forEach(change -> EventCodec.writeChange(change, out));
    }
  }

  @Override
  public Change get(int index) {
    return changes.get(index);
  }

  @Override
  public int size() {
    return changes.size();
  }
}
