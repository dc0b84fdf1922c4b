package dev.coppice.network.edit;

import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.NodeSink;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The last accepted sequence of each producer of one network. */
public final class ProducerSequences {
  private static final int BYTES_EACH = 200;

  private final SortedMap<String, Long> last = new TreeMap<>(Text.ORDER);

  public ProducerSequences(Map<String, Long> stored) {
    last.putAll(stored);
  }

  /** Refuses an event that its producer has already sent or overtaken. */
  public void check(NetworkEvent event) {
    String producer = event.producer();
    Long sequence = event.sequence();
    if (producer == null || sequence == null) {
      if (producer != null || sequence != null) {
        throw new Refusal(
            Reason.INVALID_SEQUENCE,
            "The event has "
                + (producer == null ? "a sequence but no producer" : "a producer but no sequence")
                + ". Give both, or neither.");
      }
      return;
    }
    Long before = last.get(producer);
    if (before != null && sequence <= before) {
      throw new Refusal(
          Reason.DUPLICATE,
          "The event has the sequence "
              + sequence
              + ", and "
              + before
              + " of the producer "
              + Text.quote(producer)
              + " is already accepted. If it is no retry, give it a higher one.");
    }
    if (before == null && last.size() >= Limits.PRODUCERS) {
      throw new Refusal(
          Reason.TOO_MANY_PRODUCERS,
          "The network already has "
              + Limits.PRODUCERS
              + " producers, and "
              + Text.quote(producer)
              + " is a new one. Keep one name for each sender, across its restarts.");
    }
  }

  /** Call once an event that passed {@link #check} is accepted. */
  public void accepted(NetworkEvent event, NodeSink sink) {
    if (event.producer() != null && event.sequence() != null) {
      last.put(event.producer(), event.sequence());
      sink.sequenced(event.networkId(), event.producer(), event.sequence());
    }
  }

  public SortedMap<String, Long> asMap() {
    return Collections.unmodifiableSortedMap(last);
  }

  public long heapBytes() {
    return (long) BYTES_EACH * last.size();
  }
}
