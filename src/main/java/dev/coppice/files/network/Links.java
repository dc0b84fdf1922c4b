package dev.coppice.files.network;

import dev.coppice.files.columns.RowName;
import dev.coppice.files.compact.DecimalArray;
import dev.coppice.files.compact.LongArray;
import dev.coppice.files.compact.ObjectArray;
import dev.coppice.files.compact.OptionalDecimalArray;
import dev.coppice.files.compact.PlaceArray;
import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Undirected links, as columns. A link's profit and pin go to whichever end is further from the
 * root.
 */
public final class Links {
  private final List<ParsedNode> nodes;
  private int size;

  /** Link i joins the nodes {@code ends[2i]} and {@code ends[2i + 1]}. */
  private int[] ends = new int[32];

  private final LongArray costs = new LongArray();
  private final DecimalArray profits = new DecimalArray();
  private final PlaceArray places = new PlaceArray();
  private final ObjectArray<Pin> pins = new ObjectArray<>();
  private final ObjectArray<BigDecimal> costRemainders = new ObjectArray<>();
  private final OptionalDecimalArray lengths = new OptionalDecimalArray();

  private final BitSet oneWay = new BitSet();

  Links(List<ParsedNode> nodes) {
    this.nodes = nodes;
  }

  /** Adds a link with no amounts and no pin, and returns its number. */
  int add(int a, int b, Place place, @Nullable BigDecimal metres) {
    if (2 * size == ends.length) {
      ends = Arrays.copyOf(ends, 2 * ends.length);
    }
    ends[2 * size] = a;
    ends[2 * size + 1] = b;
    places.set(size, place);
    lengths.set(size, metres);
    return size++;
  }

  void setCost(int link, long cost, @Nullable BigDecimal remainder) {
    costs.set(link, cost);
    costRemainders.set(link, remainder);
  }

  void setProfit(int link, BigDecimal profit) {
    profits.set(link, profit);
  }

  void setPin(int link, Pin pin) {
    pins.set(link, pin == Pin.NONE ? null : pin);
  }

  void setOneWay(int link) {
    oneWay.set(link);
  }

  /** Whether a route may follow it only from {@link #a} to {@link #b}, as into a building. */
  public boolean isOneWay(int link) {
    return oneWay.get(link);
  }

  /** Leaves an idle loop on one end in the link's place, so that no other link's number changes. */
  void remove(int link) {
    ends[2 * link + 1] = ends[2 * link];
    setCost(link, 0, null);
    setProfit(link, BigDecimal.ZERO);
    setPin(link, Pin.NONE);
  }

  public int size() {
    return size;
  }

  /** The index of the node at an end: 2i is the first end of link i, and 2i + 1 its second. */
  int nodeAt(int end) {
    return ends[end];
  }

  public ParsedNode a(int link) {
    return nodes.get(ends[2 * link]);
  }

  public ParsedNode b(int link) {
    return nodes.get(ends[2 * link + 1]);
  }

  public ParsedNode opposite(int link, ParsedNode end) {
    return ends[2 * link] == end.index ? b(link) : a(link);
  }

  /** In millionths. */
  public long cost(int link) {
    return costs.get(link);
  }

  public BigDecimal profit(int link) {
    return profits.get(link);
  }

  public Pin pin(int link) {
    return Objects.requireNonNullElse(pins.get(link), Pin.NONE);
  }

  public Place place(int link) {
    return places.get(link);
  }

  public RowName name(int link) {
    return new RowName(a(link).id(), b(link).id());
  }

  /** In metres, if it is known. */
  public @Nullable BigDecimal length(int link) {
    return lengths.get(link);
  }

  /** What rounding took off the cost, kept only if a cost of connecting may be added. */
  @Nullable BigDecimal costRemainder(int link) {
    return costRemainders.get(link);
  }
}
