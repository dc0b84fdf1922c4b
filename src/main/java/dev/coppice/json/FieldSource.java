package dev.coppice.json;

import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Pin;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One object's fields under our names, from JSON or from another writer's Avro. A getter returns
 * null for a field that is absent or null, and throws if its value is of another kind. The builders
 * here are the one place that says which field is of which kind.
 */
public interface FieldSource {
  /** A whole number counts as its digits, as ids often arrive that way. */
  @Nullable String text(String name);

  @Nullable String amount(String name);

  @Nullable Double coordinate(String name);

  @Nullable Long wholeLong(String name);

  @Nullable Integer wholeInt(String name);

  boolean flag(String name);

  <E extends Enum<E>> @Nullable E symbol(String name, Class<E> type);

  /** Returns the value, or throws for a null, naming the field. */
  <T> T required(String name, @Nullable T value);

  /** {@code otherwise} is the network for an event that names none. */
  default NetworkEvent toEvent(
      @Nullable String otherwise, @Nullable FieldSource objective, List<Change> changes) {
    String networkId = text("networkId");
    return new NetworkEvent(
        required("networkId", networkId != null ? networkId : otherwise),
        text("eventId"),
        wholeLong("expectedVersion"),
        objective == null ? null : objective.toObjective(),
        flag("replace"),
        wholeInt("part"),
        wholeInt("parts"),
        changes,
        text("producer"),
        wholeLong("sequence"));
  }

  default Change toChange() {
    return new Change(
        required("op", symbol("op", Change.Op.class)),
        required("nodeId", text("nodeId")),
        text("parentId"),
        amount("profit"),
        amount("cost"),
        symbol("pin", Pin.class),
        text("label"),
        coordinate("x"),
        coordinate("y"));
  }

  private Objective toObjective() {
    return new Objective(required("kind", symbol("kind", Objective.Kind.class)), amount("rate"));
  }
}
