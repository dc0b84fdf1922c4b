package dev.coppice.wire.avro;

import dev.coppice.network.model.PlanEntry;

/** {@code schemas/PlanEntry.avsc}. */
public final class PlanEntryCodec extends Codec<PlanEntry> {
  public static final PlanEntryCodec INSTANCE = new PlanEntryCodec();

  private PlanEntryCodec() {
    super("PlanEntry");
  }

  @Override
  public void write(PlanEntry value, AvroOutput out) {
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
