package dev.coppice.results.export;

import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A named value for each index into the list of nodes. Null is an empty cell. */
public record Column(String name, Kind kind, IntFunction<@Nullable String> values) {
  /** Numbers and flags are spelt as in JSON. */
  public enum Kind {
    TEXT,
    NUMBER,
    INTEGER,
    FLAG
  }

  public static Column text(String name, IntFunction<@Nullable String> values) {
    return new Column(name, Kind.TEXT, values);
  }

  /** The values are decimals as JSON spells them, and are written digit for digit. */
  public static Column number(String name, IntFunction<@Nullable String> values) {
    return new Column(name, Kind.NUMBER, values);
  }

  public static Column integer(String name, IntFunction<@Nullable String> values) {
    return new Column(name, Kind.INTEGER, values);
  }

  public static Column flag(String name, IntPredicate values) {
    return new Column(name, Kind.FLAG, row -> Boolean.toString(values.test(row)));
  }

  public @Nullable String value(int row) {
    return values.apply(row);
  }

  public boolean isText() {
    return kind == Kind.TEXT;
  }

  /** The fields that every node has, in a list that may be added to. */
  public static List<Column> ofNodes(List<Node> nodes) {
    return new ArrayList<>(
        List.of(
            Column.text("id", row -> nodes.get(row).id()),
            Column.text("parent", row -> nodes.get(row).parentId()),
            Column.number("profit", row -> Amounts.format(nodes.get(row).profit())),
            Column.number("cost", row -> Amounts.format(nodes.get(row).cost())),
            Column.text("pin", row -> nameOf(nodes.get(row).pin())),
            Column.text("label", row -> nodes.get(row).label())));
  }

  private static @Nullable String nameOf(Pin pin) {
    return pin == Pin.NONE ? null : pin.name();
  }
}
