package dev.coppice.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Transactions that are too large for one step, or that never become whole. */
class TransactionsTest {
  private final SimulatedBridge bridge = new SimulatedBridge("--network", "n");
  private long position;

  private void insert(int transaction, int order, int id) {
    change("c", transaction, order, id, ++position, transaction);
  }

  /** The row's profit is the number of its transaction if that is over 9. */
  private void change(String op, int transaction, int order, int id, long lsn, long millis) {
    bridge.send(
        "{'id': " + id + "}",
        "{'op': '%s', 'after': {'id': %d, 'parent': 0, 'profit': %d, 'cost': 1}, 'source': {'schema': 'public', 'table': 'nodes', 'lsn': %d, 'ts_ms': %d}, 'transaction': {'id': '%d:1', 'total_order': %d}}"
            .formatted(op, id, transaction > 9 ? transaction : 1, lsn, millis, transaction, order));
  }

  private void end(int transaction, int count) {
    String end =
        "{'status': 'END', 'id': '%d:2', 'ts_ms': %d, 'data_collections': [{'data_collection': 'public.nodes', 'event_count': %d}, {'data_collection': 'public.other', 'event_count': 5}]}";
    bridge.write(
        SimulatedBridge.TRANSACTIONS,
        0,
        null,
        end.formatted(transaction, transaction, count).replace('\'', '"'));
  }

  @Test
  void aLargeOneStaysWholeThroughARestart() {
    insert(1, 1, 0);
    end(1, 1);
    bridge.settle();
    int rows = 21_000;
    IntStream.rangeClosed(1, rows).forEach(id -> insert(2, id, id));
    end(2, rows);
    bridge.readAll();
    bridge.pass(50);
    assertThat(bridge.store.subMap("r", "s").size()).isStrictlyBetween(1, rows);
    assertThat(bridge.restart().settle().drift()).isEmpty();
    assertThat(bridge.versions.get("n")).hasSize(2);
    assertThat(bridge.nodes("n")).hasSize(rows + 1);
  }

  @Test
  void oneThatLacksAChangeIsReportedUntilTheConnectorGoesOn() {
    insert(1, 1, 0);
    end(1, 2);
    assertThat(bridge.settle().drift()).contains("UNFINISHED_TRANSACTION");
    assertThat(bridge.versions).isEmpty();
    insert(2, 1, 1);
    end(2, 1);
    assertThat(bridge.settle().drift()).isEmpty();
    assertThat(bridge.describe("n")).isEqualTo("0=1/1 1=1/1");
  }

  @Test
  void aSnapshotTakesThePlaceOfOneThatWasCutOff() {
    insert(1, 1, 0);
    end(1, 1);
    bridge.settle();
    insert(2, 1, 1);
    bridge.send(
        "{'id': 0}",
        "{'op': 'r', 'after': {'id': 0, 'parent': 0, 'profit': 7, 'cost': 1}, 'source': {'schema': 'public', 'table': 'nodes', 'lsn': 9, 'ts_ms': 3, 'snapshot': 'last'}}");
    assertThat(bridge.settle().drift()).isEmpty();
    assertThat(bridge.versions.get("n")).containsExactly("0=1/1", "0=7/1");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSnapshotOfOneRowEndsWhenTheConnectorGoesOn(boolean byEdit) {
    insert(1, 1, 0);
    insert(1, 2, 1);
    end(1, 2);
    bridge.settle();
    String read =
        "{'op': 'r', 'after': {'id': %d, 'parent': 0, 'profit': 7, 'cost': 1}, 'source': {'schema': 'public', 'table': '%s', 'lsn': 9, 'ts_ms': 3, 'snapshot': '%s'}}";
    assertThat(bridge.send("{'id': 0}", read.formatted(0, "nodes", "first")).settle().drift())
        .contains("UNFINISHED_SNAPSHOT", "only one row");
    if (byEdit) {
      change("c", 7, 1, 2, 20, 7);
      end(7, 1);
    } else {
      bridge.send("{'id': 2}", read.formatted(2, "more", "last"));
    }
    assertThat(bridge.settle().drift()).isEmpty();
    assertThat(bridge.versions.get("n"))
        .containsExactly("0=1/1 1=1/1", byEdit ? "0=7/1 2=1/1" : "0=7/1 2=7/1");
  }

  @ParameterizedTest
  @ValueSource(longs = {10, 11})
  void anInsertThatWaitedForItsKeyFollowsTheDelete(long committed) {
    insert(1, 1, 0);
    insert(1, 2, 1);
    end(1, 2);
    bridge.settle();
    change("u", 10, 1, 1, 100, 10);
    change("d", 10, 2, 1, 120, 10);
    end(10, 2);
    change("c", 11, 1, 1, 110, committed);
    end(11, 1);
    assertThat(bridge.settle().drift()).isEmpty();
    assertThat(bridge.versions.get("n")).containsExactly("0=1/1 1=1/1", "0=1/1 1=11/1");
  }

  @Test
  void aDeleteThatFindsNoRowIsReportedUnlessItIsARepeat() {
    insert(1, 1, 0);
    insert(1, 2, 1);
    end(1, 2);
    bridge.settle();
    for (int times = 0; times < 2; times++) {
      change("d", 2, 1, 1, 100, 2);
      end(2, 1);
      assertThat(bridge.settle().skipped()).isZero();
    }
    change("d", 3, 1, 7, 110, 3);
    end(3, 1);
    assertThat(bridge.settle().skipped()).isOne();
  }

  @Test
  void nothingWaitsForATopicThatDoesNotExist() {
    insert(1, 1, 0);
    assertThat(bridge.settle().drift()).isEmpty();
    insert(2, 1, 1);
    bridge.readAll();
    bridge.pass(300);
    assertThat(bridge.describe("n")).isEqualTo("0=1/1 1=1/1");
  }
}
