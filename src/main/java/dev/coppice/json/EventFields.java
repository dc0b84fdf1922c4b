package dev.coppice.json;

import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;

/** The names of an event's fields, as the records that hold them spell them. */
public final class EventFields {
  public static final List<String> EVENT = of(NetworkEvent.class);
  public static final List<String> OBJECTIVE = of(Objective.class);
  public static final List<String> CHANGE = of(Change.class);

  private EventFields() {}

  private static List<String> of(Class<? extends Record> type) {
    return Arrays.stream(type.getRecordComponents()).map(RecordComponent::getName).toList();
  }
}
