package dev.coppice.bridge.table;

import dev.coppice.bridge.feed.Origin;
import dev.coppice.bridge.feed.RowImage;
import dev.coppice.bridge.feed.RowKey;
import dev.coppice.wire.avro.AvroInput;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The form of the table's key, and the columns that best show what the table has. */
final class TableShape {
  static final RowKey NO_KEY = new RowKey("", "none", "");

  private static final String FORM_KEY = "k";
  private static final String COLUMNS_KEY = "h";

  private final TableStore store;
  private @Nullable RowKey form;
  private Origin formSince = Origin.capturedAt(0);
  private List<String> columns = List.of();
  private Origin columnsFrom = Origin.capturedAt(Long.MAX_VALUE);

  TableShape(TableStore store) {
    this.store = store;
    byte[] bytes = store.get(FORM_KEY);
    if (bytes != null) {
      AvroInput in = StateFormat.open(bytes, StateFormat.KEY_FORM);
      form = StateFormat.readKey(in);
      formSince = StateFormat.readOrigin(in);
    }
    bytes = store.get(COLUMNS_KEY);
    if (bytes != null) {
      AvroInput in = StateFormat.open(bytes, StateFormat.COLUMNS);
      columns = in.longList(AvroInput::readString);
      columnsFrom = StateFormat.readOrigin(in);
    }
  }

  boolean hasKeys() {
    return !NO_KEY.equals(form);
  }

  List<String> columns() {
    return columns;
  }

  /** Prefers the newest snapshot, which alone has generated columns, and then the earliest row. */
  void see(RowImage image, Origin origin) {
    boolean hasSnapshot = columnsFrom.snapshot() != Origin.Snapshot.NONE;
    if (origin.snapshot() == Origin.Snapshot.NONE
        ? !hasSnapshot && origin.captured() < columnsFrom.captured()
        : !hasSnapshot
            || (origin.captured() > columnsFrom.captured()
                && !origin.sharesTransactionWith(columnsFrom))) {
      columns = image.columns();
      columnsFrom = origin;
      store.put(
          COLUMNS_KEY,
          StateFormat.encode(
              StateFormat.COLUMNS,
              out -> {
                out.list(columns, out::text);
                StateFormat.write(origin, out);
              }));
    }
  }

  /** Raises a doubt if rows can no longer be found by their keys. */
  void see(RowKey key, Origin origin, Doubts doubts) {
    RowKey known = form;
    if (key.columns().isEmpty()) {
      return;
    }
    boolean differs = known != null && !known.isComparableTo(key);
    boolean isNewer = origin.captured() >= formSince.captured();
    if (known != null && differs) {
      String before = (isNewer ? known : key).columns();
      String after = (isNewer ? key : known).columns();
      doubts.raise(
          new Drift(
              Drift.Reason.KEY_CHANGED,
              "The table's key was "
                  + before
                  + ", and is now "
                  + (before.equals(after) ? "of another type" : after)
                  + ", so edits no longer find the rows from before. "
                  + Drift.RESNAPSHOT),
          isNewer ? origin : formSince);
    }
    if (known == null || (differs ? isNewer : known.types().isEmpty() && !key.types().isEmpty())) {
      form = key.form();
      formSince = origin;
      store.put(
          FORM_KEY,
          StateFormat.encode(
              StateFormat.KEY_FORM,
              out -> {
                StateFormat.write(key.form(), out);
                StateFormat.write(origin, out);
              }));
    }
  }
}
