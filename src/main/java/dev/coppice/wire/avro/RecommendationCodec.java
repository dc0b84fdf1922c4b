package dev.coppice.wire.avro;

import dev.coppice.network.Recommendation;

/** {@code schemas/Recommendation.avsc}. */
public final class RecommendationCodec extends Codec<Recommendation> {
  public static final RecommendationCodec INSTANCE = new RecommendationCodec();

  private RecommendationCodec() {
    super("Recommendation");
  }

  @Override
  void write(Recommendation value, AvroOutput out, int format) {
    out.text(value.networkId());
    out.number(value.version());
    out.optionalText(value.eventId());
    out.number(value.sourcePartition());
    out.number(value.sourceOffset());
    out.number(value.timestamp());
    EventCodec.writeObjective(value.objective(), out);
    out.text(value.profit());
    out.text(value.cost());
    out.optionalDouble(value.ratio());
    out.number(value.planSize());
    out.number(value.networkSize());
    out.texts(value.added());
    out.texts(value.removed());
    out.branch(value.nodes());
    if (value.nodes() != null) {
      out.texts(value.nodes());
    }
    out.number(value.part());
    out.number(value.parts());
    out.text(value.historyHash());
    if (format >= 2) {
      out.number(value.rulesVersion());
    }
  }

  @Override
  Recommendation read(AvroInput in, int format) {
    return new Recommendation(
        in.readString(),
        in.readLong(),
        in.optionalText(),
        in.readInt(),
        in.readLong(),
        in.readLong(),
        EventCodec.readObjective(in),
        in.readString(),
        in.readString(),
        in.optionalDouble(),
        in.readInt(),
        in.readInt(),
        in.list(AvroInput::readString),
        in.list(AvroInput::readString),
        in.present() ? in.list(AvroInput::readString) : null,
        in.readInt(),
        in.readInt(),
        in.readString(),
        format >= 2 ? in.readInt() : 1);
  }
}
