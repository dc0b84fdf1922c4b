package dev.coppice.wire.avro;

import dev.coppice.network.model.PlanEntry;

/** {@code schemas/PlanEntry.avsc}. */
public final class PlanEntryCodec extends Codec<PlanEntry> {
  public static final PlanEntryCodec INSTANCE = new PlanEntryCodec();

  private PlanEntryCodec() {
    super("PlanEntry");
  }

  @Override
  void write(PlanEntry value, AvroOutput out, int format) {
    out.text(value.networkId());
    out.text(value.nodeId());
    out.number(value.version());
    out.number(value.timestamp());
  }

  @Override
  PlanEntry read(AvroInput in, int format) {
    return new PlanEntry(in.readString(), in.readString(), in.readLong(), in.readLong());
  }
}
