package dev.coppice.wire;

import dev.coppice.network.PlanEntry;

/** {@code schemas/PlanEntry.avsc}. */
final class PlanEntryCodec extends Codec<PlanEntry> {
  static final PlanEntryCodec INSTANCE = new PlanEntryCodec();

  private PlanEntryCodec() {
    super("PlanEntry");
  }

  @Override
  void write(PlanEntry value, AvroOutput out) {
    out.text(value.networkId());
    out.text(value.nodeId());
    out.number(value.version());
    out.number(value.timestamp());
  }

  @Override
  PlanEntry read(AvroInput in) {
    return new PlanEntry(in.readString(), in.readString(), in.readLong(), in.readLong());
  }
}
