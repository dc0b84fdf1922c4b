package dev.coppice.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.client.internal.UnicodeCheck;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.wire.avro.EventParts;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class UnicodeCheckTest {
  private static final Change CHANGE = Change.upsert("tree \ud83c\udf33");
  private static final NetworkEvent EVENT = NetworkEvent.of("north", CHANGE);

  /** By reflection, so that a field which is added later cannot be forgotten. */
  @Test
  void everyTextFieldIsChecked() throws ReflectiveOperationException {
    check(EVENT);
    List<NetworkEvent> events = new ArrayList<>(spoiled(NetworkEvent.class, EVENT));
    spoiled(Change.class, CHANGE)
        .forEach(change -> events.add(NetworkEvent.of("north", CHANGE, change)));
    spoiled(Objective.class, Objective.MAX_RATIO)
        .forEach(goal -> events.add(EVENT.withObjective(goal)));
    assertThat(events)
        .hasSizeGreaterThanOrEqualTo(8)
        .allSatisfy(
            event ->
                assertThatThrownBy(() -> check(event))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("'a\\ud83c' is not valid Unicode"));
  }

  /** A copy of the record for each text field, with a lone surrogate in that field. */
  private static <R> List<R> spoiled(Class<R> type, R sound) throws ReflectiveOperationException {
    RecordComponent[] fields = type.getRecordComponents();
    Class<?>[] types = Arrays.stream(fields).map(RecordComponent::getType).toArray(Class<?>[]::new);
    List<R> copies = new ArrayList<>();
    for (int bad = 0; bad < fields.length; bad++) {
      Object[] values = new Object[fields.length];
      for (int i = 0; i < fields.length; i++) {
        values[i] = i == bad ? "a\ud83c" : fields[i].getAccessor().invoke(sound);
      }
      if (types[bad] == String.class) {
        copies.add(type.getConstructor(types).newInstance(values));
      }
    }
    return copies;
  }

  private static void check(NetworkEvent event) {
    UnicodeCheck.checkHeader(event);
    EventParts.split(event, UnicodeCheck::check);
  }
}
