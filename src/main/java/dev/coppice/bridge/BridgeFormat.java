package dev.coppice.bridge;

import dev.coppice.bridge.feed.FeedRecord;
import dev.coppice.bridge.feed.Origin;
import dev.coppice.bridge.feed.RowChange;
import dev.coppice.bridge.feed.RowKey;
import dev.coppice.bridge.parents.Roles;
import dev.coppice.bridge.table.StateFormat;
import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.bridge.tree.RootChoice;
import dev.coppice.bridge.tree.Row;
import dev.coppice.files.columns.Role;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Node;
import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import dev.coppice.wire.avro.NodeCodec;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of the bridge's repartition topic and stores: a tag, then fields in Avro's encoding. A
 * change of a layout takes a new tag, so that old bytes stay readable. The tags from 10 are those
 * of {@link StateFormat}. Rows, deletes and truncations are in the forms that 0.2.0 left behind.
 */
final class BridgeFormat {
  private static final int ROW = 1;
  private static final int DELETE = 2;
  private static final int TRUNCATE = 3;
  private static final int ANSWER = 4;
  private static final int NETWORK = 5;
  private static final int ROLES = 6;
  private static final int COLUMNS = 8;
  private static final int OBJECTIVE = 9;

  private BridgeFormat() {}

  static byte[] row(Row row) {
    AvroOutput out = tagged(ROW);
    out.text(row.key());
    out.text(row.networkId());
    Node node = row.node();
    out.branch(node);
    if (node != null) {
      NodeCodec.write(node, out);
    }
    Row.Fault fault = row.fault();
    out.branch(fault);
    if (fault != null) {
      out.text(fault.reason().name());
      out.text(fault.message());
    }
    out.number(row.arrival());
    out.number(row.captured());
    return out.toArray();
  }

  static byte[] roles(Roles roles) {
    AvroOutput out = tagged(ROLES);
    out.list(roles.columns(), out::text);
    out.number(roles.width());
    out.list(
        roles.byRole().entrySet(),
        role -> {
          out.text(role.getKey().name());
          out.text(role.getValue());
        });
    out.optionalText(roles.network());
    out.optionalText(roles.geometry());
    out.list(
        roles.since().entrySet(),
        column -> {
          out.text(column.getKey());
          out.number(column.getValue());
        });
    return out.toArray();
  }

  static byte[] columns(List<String> names) {
    AvroOutput out = tagged(COLUMNS);
    out.list(names, out::text);
    return out.toArray();
  }

  /** Null gives none. */
  static List<String> readColumns(byte @Nullable [] bytes) {
    if (bytes == null) {
      return List.of();
    }
    AvroInput in = new AvroInput(bytes, 0);
    int tag = in.readInt();
    if (tag != COLUMNS) {
      throw StateFormat.unknown(tag);
    }
    return in.longList(AvroInput::readString);
  }

  static byte[] objective(LiveObjective live) {
    AvroOutput out = tagged(OBJECTIVE);
    out.text(live.networkId());
    out.text(live.objective().kind().name());
    out.optionalText(live.objective().rate());
    return out.toArray();
  }

  static byte[] answer(Answer answer) {
    AvroOutput out = tagged(ANSWER);
    out.text(answer.networkId());
    out.optionalText(answer.eventId());
    out.number(answer.version());
    out.number(answer.timestamp());
    out.optionalText(answer.rejection());
    out.optionalNumber(answer.nodeLimit());
    return out.toArray();
  }

  static byte[] network(NetworkSync.Saved saved) {
    AvroOutput out = tagged(NETWORK);
    out.text(saved.networkId());
    out.number(saved.version());
    out.optionalText(saved.unanswered());
    out.flag(saved.behind());
    out.optionalText(saved.roots().root());
    out.optionalText(saved.roots().displaced());
    return out.toArray();
  }

  /**
   * A {@link FeedRecord}, an {@link Answer}, a {@link LiveObjective}, a {@link NetworkSync.Saved}
   * or {@link Roles}. From 0.2.0 also a {@link Row} or a {@link RowChange}.
   */
  static Object read(byte[] bytes) {
    FeedRecord record = StateFormat.readRecord(bytes);
    if (record != null) {
      return record;
    }
    AvroInput in = new AvroInput(bytes, 0);
    int tag = in.readInt();
    return switch (tag) {
      case ROW -> readRow(in);
      case ROLES -> readRoles(in);
      case OBJECTIVE ->
          new LiveObjective(
              in.readString(),
              new Objective(Objective.Kind.valueOf(in.readString()), in.optionalText()));
      case DELETE ->
          RowChange.of(
              RowChange.Kind.DELETE, RowKey.parse(in.readString(), false), Origin.capturedAt(0));
      case TRUNCATE ->
          RowChange.of(RowChange.Kind.TRUNCATE, null, Origin.capturedAt(in.readLong()));
      case ANSWER ->
          new Answer(
              in.readString(),
              in.optionalText(),
              in.readLong(),
              in.readLong(),
              in.optionalText(),
              in.optionalLong());
      case NETWORK ->
          new NetworkSync.Saved(
              in.readString(),
              in.readLong(),
              in.optionalText(),
              in.readBoolean(),
              new RootChoice(in.optionalText(), in.optionalText()));
      default -> throw StateFormat.unknown(tag);
    };
  }

  private static Roles readRoles(AvroInput in) {
    List<String> columns = in.longList(AvroInput::readString);
    int width = in.readInt();
    Map<Role, String> byRole = new EnumMap<>(Role.class);
    for (int left = in.readInt(); left > 0; left--) {
      byRole.put(Role.valueOf(in.readString()), in.readString());
    }
    String network = in.optionalText();
    String geometry = in.optionalText();
    Map<String, Long> since = new TreeMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      since.put(in.readString(), in.readLong());
    }
    return new Roles(columns, width, byRole, network, geometry, since);
  }

  private static Row readRow(AvroInput in) {
    return new Row(
        in.readString(),
        in.readString(),
        in.present() ? NodeCodec.read(in) : null,
        in.present() ? new Row.Fault(Exclusion.valueOf(in.readString()), in.readString()) : null,
        in.readLong(),
        in.readLong());
  }

  private static AvroOutput tagged(int tag) {
    AvroOutput out = new AvroOutput();
    out.number(tag);
    return out;
  }
}
