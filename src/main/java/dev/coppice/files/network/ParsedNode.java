package dev.coppice.files.network;

import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.compact.CoordinateArray;
import dev.coppice.files.compact.DecimalArray;
import dev.coppice.files.compact.LongArray;
import dev.coppice.files.compact.ObjectArray;
import dev.coppice.files.compact.OptionalDecimalArray;
import dev.coppice.files.compact.PlaceArray;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import dev.coppice.network.model.IdList;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A node of the graph. It is only an index into the columns that all nodes share, and is made
 * whenever it is needed, so compare two with {@link #equals}.
 */
public final class ParsedNode {
  /** The fields of all nodes. */
  static final class Columns {
    /** As they were first spelt. */
    final IdList ids = new IdList();

    private final ObjectArray<String> respeltIds = new ObjectArray<>();
    private final PlaceArray places = new PlaceArray();

    /** Each plus one, like the links, so that an unset entry is none. */
    private final LongArray parents = new LongArray();

    private final LongArray links = new LongArray();
    private final DecimalArray profits = new DecimalArray();
    private final PlaceArray profitPlaces = new PlaceArray();
    private final BitSet summed = new BitSet();
    private final LongArray costs = new LongArray();
    private final ObjectArray<BigDecimal> costRemainders = new ObjectArray<>();
    private final DecimalArray ownCosts = new DecimalArray();
    private final OptionalDecimalArray lengths = new OptionalDecimalArray();
    private final BitSet buildings = new BitSet();
    private final BitSet dropped = new BitSet();
    private final ObjectArray<Pin> pins = new ObjectArray<>();
    private final ObjectArray<Place> pinPlaces = new ObjectArray<>();
    private final ObjectArray<String> labels = new ObjectArray<>();
    private final CoordinateArray xs = new CoordinateArray();
    private final CoordinateArray ys = new CoordinateArray();

    ParsedNode add(String id, Place place) {
      int index = ids.add(id);
      places.set(index, place);
      profitPlaces.set(index, place);
      return new ParsedNode(this, index);
    }

    /** The index of a node's parent, or -1. */
    int parent(int index) {
      return (int) parents.get(index) - 1;
    }
  }

  /** Its position in the order of first mention, for arrays that hold more about it. */
  public final int index;

  private final Columns all;

  ParsedNode(Columns all, int index) {
    this.all = all;
    this.index = index;
  }

  public String id() {
    String respelt = all.respeltIds.get(index);
    return respelt != null ? respelt : all.ids.get(index);
  }

  /** It is still found under its first spelling. */
  void setId(String id) {
    all.respeltIds.set(index, id);
  }

  /** The row that gives it its parent and cost, or else first names it. */
  public Place place() {
    return all.places.get(index);
  }

  public @Nullable ParsedNode parent() {
    int parent = all.parent(index);
    return parent < 0 ? null : new ParsedNode(all, parent);
  }

  void setParent(@Nullable ParsedNode parent) {
    all.parents.set(index, parent == null ? 0 : parent.index + 1L);
  }

  /** The link from its parent on its shortest path, or -1. */
  public int link() {
    return (int) all.links.get(index) - 1;
  }

  void setLink(int link) {
    all.links.set(index, link + 1L);
  }

  /** Exact, because several loads are summed before the one rounding. */
  public BigDecimal profit() {
    return all.profits.get(index);
  }

  void setProfit(BigDecimal profit) {
    all.profits.set(index, profit);
  }

  /** The row that gave most of the profit, to point at if it is too large. */
  public Place profitPlace() {
    return all.profitPlaces.get(index);
  }

  /** Whether several rows gave it a profit. */
  boolean isSummed() {
    return all.summed.get(index);
  }

  /** Of the link from its parent, in millionths. */
  public long cost() {
    return all.costs.get(index);
  }

  /** What rounding took off that cost, kept only if a cost of connecting may be added. */
  @Nullable BigDecimal costRemainder() {
    return all.costRemainders.get(index);
  }

  void setCost(long cost, @Nullable BigDecimal remainder) {
    all.costs.set(index, cost);
    all.costRemainders.set(index, remainder);
  }

  /** The exact cost of connecting it, from node tables. */
  public BigDecimal ownCost() {
    return all.ownCosts.get(index);
  }

  void addOwnCost(BigDecimal cost) {
    BigDecimal before = ownCost();
    all.ownCosts.set(index, before.signum() == 0 ? cost : before.add(cost));
  }

  void setOwnCost(BigDecimal cost) {
    all.ownCosts.set(index, cost);
  }

  /** In a parent table, the metres from its parent if they are known. */
  public @Nullable BigDecimal length() {
    return all.lengths.get(index);
  }

  void setLength(@Nullable BigDecimal metres) {
    all.lengths.set(index, metres);
  }

  boolean isBuilding() {
    return all.buildings.get(index);
  }

  void markAsBuilding() {
    all.buildings.set(index);
  }

  /** Whether the root cannot reach it, so that no tree holds it. */
  public boolean isDropped() {
    return all.dropped.get(index);
  }

  void drop() {
    all.dropped.set(index);
  }

  public Pin pin() {
    Pin pin = all.pins.get(index);
    return pin == null ? Pin.NONE : pin;
  }

  void setPin(Pin pin, Place from) {
    all.pins.set(index, pin);
    all.pinPlaces.set(index, from);
  }

  /** The row that gave it its pin, if it has one. */
  public Place pinPlace() {
    return Objects.requireNonNullElse(all.pinPlaces.get(index), place());
  }

  public @Nullable String label() {
    return all.labels.get(index);
  }

  void setLabel(@Nullable String label) {
    all.labels.set(index, label);
  }

  public @Nullable Double x() {
    return all.xs.get(index);
  }

  public @Nullable Double y() {
    return all.ys.get(index);
  }

  void setPosition(@Nullable Double x, @Nullable Double y) {
    all.xs.set(index, x);
    all.ys.set(index, y);
  }

  /** Takes in a row's profit and pin, and its label and position if there are none yet. */
  void absorb(ParsedRow entry, Diagnostics report) {
    absorb(entry.profit(), entry.pin(), entry.place(), report);
    if (entry.label() != null && label() == null) {
      setLabel(entry.label());
    }
    if ((entry.x() != null || entry.y() != null) && x() == null && y() == null) {
      setPosition(entry.x(), entry.y());
    }
  }

  private void absorb(BigDecimal moreProfit, Pin newPin, Place from, Diagnostics report) {
    BigDecimal profit = profit();
    boolean isFirst = profit.signum() == 0;
    if (isFirst ? moreProfit.signum() != 0 : moreProfit.abs().compareTo(profit.abs()) > 0) {
      all.profitPlaces.set(index, from);
    }
    if (!isFirst && moreProfit.signum() != 0) {
      all.summed.set(index);
    }
    setProfit(isFirst ? moreProfit : profit.add(moreProfit));
    if (newPin != Pin.NONE) {
      absorb(newPin, from, report);
    }
  }

  private void absorb(Pin newPin, Place from, Diagnostics report) {
    if (pin() == Pin.NONE) {
      setPin(newPin, from);
    } else if (newPin != pin()) {
      refuse(newPin, from, report);
    }
  }

  /** Reports that it is the root, and forbidden. */
  public void refuseAsForbiddenRoot(Diagnostics report) {
    report.problem(
        pinPlace(), "the root " + this + " is FORBIDDEN, which leaves no plan. Remove the pin.");
  }

  /** Reports a pin that contradicts its own. */
  void refuse(Pin other, Place from, Diagnostics report) {
    report.problem(
        "pin",
        from,
        () ->
            this + " is " + other + " here but " + pin() + " at " + pinPlace() + ". Keep one pin.");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ParsedNode node && node.index == index;
  }

  @Override
  public int hashCode() {
    return index;
  }

  /** The id, quoted for a message. */
  @Override
  public String toString() {
    return Text.quote(id());
  }
}
