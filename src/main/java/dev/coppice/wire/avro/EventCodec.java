package dev.coppice.wire.avro;

import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Pin;
import java.util.List;

/** {@code schemas/NetworkEvent.avsc}. */
public final class EventCodec extends Codec<NetworkEvent> {
  public static final EventCodec INSTANCE = new EventCodec();

  private static final List<Objective.Kind> KINDS =
      List.of(Objective.Kind.MAX_RATIO, Objective.Kind.HURDLE);
  private static final List<Change.Op> OPS = List.of(Change.Op.UPSERT, Change.Op.REMOVE);
  private static final List<Pin> PINS = List.of(Pin.NONE, Pin.REQUIRED, Pin.FORBIDDEN);

  private EventCodec() {
    super("NetworkEvent");
  }

  @Override
  void write(NetworkEvent event, AvroOutput out, int format) {
    out.text(event.networkId());
    out.optionalText(event.eventId());
    out.optionalNumber(event.expectedVersion());
    out.branch(event.objective());
    if (event.objective() != null) {
      writeObjective(event.objective(), out);
    }
    out.flag(event.replace());
    out.optionalNumber(event.part());
    out.optionalNumber(event.parts());
    if (!event.changes().isEmpty()) {
      out.number(event.changes().size());
      EncodedChanges.write(event.changes(), out);
    }
    out.number(0);
    if (format >= 2) {
      out.optionalText(event.producer());
      out.optionalNumber(event.sequence());
    }
  }

  @Override
  NetworkEvent read(AvroInput in, int format) {
    return new NetworkEvent(
        in.readString(),
        in.optionalText(),
        in.optionalLong(),
        in.present() ? readObjective(in) : null,
        in.readBoolean(),
        in.optionalInt(),
        in.optionalInt(),
        in.list(EventCodec::readChange),
        format >= 2 ? in.optionalText() : null,
        format >= 2 ? in.optionalLong() : null);
  }

  static void writeObjective(Objective objective, AvroOutput out) {
    out.number(KINDS.indexOf(objective.kind()));
    out.optionalText(objective.rate());
  }

  static Objective readObjective(AvroInput in) {
    return new Objective(in.symbol(KINDS), in.optionalText());
  }

  static void writeChange(Change change, AvroOutput out) {
    out.number(OPS.indexOf(change.op()));
    out.text(change.nodeId());
    out.optionalText(change.parentId());
    out.optionalText(change.profit());
    out.optionalText(change.cost());
    out.optionalNumber(change.pin() == null ? null : PINS.indexOf(change.pin()));
    out.optionalText(change.label());
    out.optionalDouble(change.x());
    out.optionalDouble(change.y());
  }

  private static Change readChange(AvroInput in) {
    return new Change(
        in.symbol(OPS),
        in.readString(),
        in.optionalText(),
        in.optionalText(),
        in.optionalText(),
        in.present() ? in.symbol(PINS) : null,
        in.optionalText(),
        in.optionalDouble(),
        in.optionalDouble());
  }
}
