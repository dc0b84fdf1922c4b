package dev.coppice.bridge.table;

import dev.coppice.bridge.feed.Cell;
import dev.coppice.bridge.feed.FeedRecord;
import dev.coppice.bridge.feed.Origin;
import dev.coppice.bridge.feed.RowChange;
import dev.coppice.bridge.feed.RowImage;
import dev.coppice.bridge.feed.RowKey;
import dev.coppice.bridge.feed.TransactionEnd;
import dev.coppice.config.SetupException;
import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a feed's records and of a table's state: a tag, then fields in Avro's encoding. A
 * change of a layout takes a new tag. The tags below 10 are those of the bridge's own records.
 */
public final class StateFormat {
  /** The time of a truncation, as 0.2.0 stored it. */
  static final int OLD_TRUNCATION = 3;

  static final int RECORD = 10;
  static final int ROW = 11;
  static final int CHANGE = 12;
  static final int END = 13;
  static final int ORIGIN = 14;
  static final int DISPLACED = 15;
  static final int PROGRESS = 16;
  static final int SNAPSHOT = 17;
  static final int DOUBT = 18;
  static final int KEY_FORM = 19;
  static final int NAMES = 20;
  static final int COLUMNS = 21;

  private StateFormat() {}

  public static byte[] encode(FeedRecord record) {
    return encode(
        RECORD,
        out -> {
          out.text(record.partition().topic());
          out.number(record.partition().partition());
          out.number(record.offset());
          optional(record.change(), out, StateFormat::write);
          optional(record.end(), out, StateFormat::write);
        });
  }

  /** Null for bytes of another kind. */
  public static @Nullable FeedRecord readRecord(byte[] bytes) {
    if (tag(bytes) != RECORD) {
      return null;
    }
    AvroInput in = open(bytes, RECORD);
    return new FeedRecord(
        new TopicPartition(in.readString(), in.readInt()),
        in.readLong(),
        in.present() ? readChange(in) : null,
        in.present() ? readEnd(in) : null);
  }

  public static SetupException unknown(int tag) {
    return new SetupException(
        "The bridge's state has a record of the unknown kind "
            + tag
            + ". Use the release that wrote it, or a later one.");
  }

  static byte[] encode(int tag, Consumer<AvroOutput> fields) {
    AvroOutput out = new AvroOutput();
    out.number(tag);
    fields.accept(out);
    return out.toArray();
  }

  static int tag(byte[] bytes) {
    return new AvroInput(bytes, 0).readInt();
  }

  static AvroInput open(byte[] bytes, int tag) {
    AvroInput in = new AvroInput(bytes, 0);
    if (in.readInt() != tag) {
      throw unknown(tag(bytes));
    }
    return in;
  }

  static byte[] names(Collection<String> names) {
    return encode(NAMES, out -> out.list(names, out::text));
  }

  static List<String> readNames(byte @Nullable [] bytes) {
    return bytes == null ? List.of() : open(bytes, NAMES).longList(AvroInput::readString);
  }

  static void write(FeedRow row, AvroOutput out) {
    out.text(row.key());
    optional(row.image(), out, StateFormat::write);
    out.optionalText(row.fault());
    out.optionalText(row.inherited());
    write(row.origin(), out);
    out.number(row.arrival());
  }

  static FeedRow readRow(AvroInput in) {
    return new FeedRow(
        in.readString(),
        optionalImage(in),
        in.optionalText(),
        in.optionalText(),
        readOrigin(in),
        in.readLong());
  }

  static void write(RowChange change, AvroOutput out) {
    out.text(change.kind().name());
    optional(change.key(), out, StateFormat::write);
    optional(change.before(), out, StateFormat::write);
    optional(change.after(), out, StateFormat::write);
    out.optionalText(change.fault());
    write(change.origin(), out);
  }

  static RowChange readChange(AvroInput in) {
    return new RowChange(
        RowChange.Kind.valueOf(in.readString()),
        in.present() ? readKey(in) : null,
        optionalImage(in),
        optionalImage(in),
        in.optionalText(),
        readOrigin(in));
  }

  static void write(TransactionEnd end, AvroOutput out) {
    out.text(end.id());
    out.number(end.committed());
    out.number(end.written());
    out.number(end.counts().size());
    end.counts()
        .forEach(
            (table, count) -> {
              out.text(table);
              out.number(count);
            });
  }

  static TransactionEnd readEnd(AvroInput in) {
    String id = in.readString();
    long committed = in.readLong();
    long written = in.readLong();
    Map<String, Long> counts = new LinkedHashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      counts.put(in.readString(), in.readLong());
    }
    return new TransactionEnd(id, committed, written, counts);
  }

  static void write(RowKey key, AvroOutput out) {
    out.text(key.text());
    out.text(key.columns());
    out.text(key.types());
  }

  static RowKey readKey(AvroInput in) {
    return new RowKey(in.readString(), in.readString(), in.readString());
  }

  static void write(Origin origin, AvroOutput out) {
    out.text(origin.table());
    out.number(origin.captured());
    out.number(origin.committed());
    out.number(origin.position());
    out.text(origin.transaction());
    out.number(origin.order());
    out.text(origin.snapshot().name());
  }

  static Origin readOrigin(AvroInput in) {
    return new Origin(
        in.readString(),
        in.readLong(),
        in.readLong(),
        in.readLong(),
        in.readString(),
        in.readLong(),
        Origin.Snapshot.valueOf(in.readString()));
  }

  private static void write(RowImage image, AvroOutput out) {
    out.number(image.cells().size());
    image
        .cells()
        .forEach(
            (column, cell) -> {
              out.text(column);
              out.text(cell.kind().name());
              out.text(cell.text());
            });
    out.flag(image.typed());
    out.flag(image.listsNulls());
  }

  private static @Nullable RowImage optionalImage(AvroInput in) {
    if (!in.present()) {
      return null;
    }
    Map<String, Cell> cells = new LinkedHashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      cells.put(in.readString(), new Cell(Cell.Kind.valueOf(in.readString()), in.readString()));
    }
    return new RowImage(cells, in.readBoolean(), in.readBoolean());
  }

  private static <T> void optional(
      @Nullable T value, AvroOutput out, BiConsumer<T, AvroOutput> writer) {
    out.branch(value);
    if (value != null) {
      writer.accept(value, out);
    }
  }
}
