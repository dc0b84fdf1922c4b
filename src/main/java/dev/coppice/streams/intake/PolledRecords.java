package dev.coppice.streams.intake;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Lets a task look ahead in what its thread last polled. Each thread sees its own records. */
public final class PolledRecords {
  @SuppressWarnings("ThreadLocalUsage") // One process may run several services.
  private final ThreadLocal<Map<Integer, List<ConsumerRecord<byte[], byte[]>>>> polled =
      ThreadLocal.withInitial(HashMap::new);

  /** Up to {@code most} records of a partition, from an offset on. */
  public List<ConsumerRecord<byte[], byte[]>> from(int partition, long offset, int most) {
    List<ConsumerRecord<byte[], byte[]>> records = polled.get().getOrDefault(partition, List.of());
    int first = 0;
    for (int end = records.size(); first < end; ) {
      int middle = (first + end) >>> 1;
      if (records.get(middle).offset() < offset) {
        first = middle + 1;
      } else {
        end = middle;
      }
    }
    return records.subList(first, Math.min(records.size(), first + most));
  }

  void clear() {
    polled.get().clear();
  }

  void put(int partition, List<ConsumerRecord<byte[], byte[]>> records) {
    polled.get().put(partition, records);
  }
}
