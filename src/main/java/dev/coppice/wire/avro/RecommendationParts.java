package dev.coppice.wire.avro;

import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.List;

/** Splits a long recommendation into records, and joins them again. */
public final class RecommendationParts {
  private static final int PART_BYTES = 400_000;
  private static final int LENGTH_BYTES = 2;

  private RecommendationParts() {}

  /** Lays added, removed and nodes end to end, and cuts that run wherever a record is full. */
  public static List<Recommendation> split(Recommendation whole) {
    List<String> added = whole.added();
    List<String> removed = whole.removed();
    List<String> nodes = whole.nodes() == null ? List.of() : whole.nodes();
    if (added.size() + removed.size() + nodes.size()
        <= PART_BYTES / (Limits.ID_BYTES + LENGTH_BYTES)) {
      return List.of(whole);
    }
    List<Integer> cuts = new ArrayList<>(List.of(0));
    int index = 0;
    int bytes = 0;
    for (List<String> list : List.of(added, removed, nodes)) {
      for (String id : list) {
        if (bytes >= PART_BYTES) {
          cuts.add(index);
          bytes = 0;
        }
        bytes += Text.utf8Length(id) + LENGTH_BYTES;
        index++;
      }
    }
    cuts.add(index);
    List<Recommendation> parts = new ArrayList<>();
    for (int part = 1; part < cuts.size(); part++) {
      int from = cuts.get(part - 1);
      int to = cuts.get(part);
      parts.add(
          whole.withLists(
              slice(added, 0, from, to),
              slice(removed, added.size(), from, to),
              whole.nodes() == null ? null : slice(nodes, added.size() + removed.size(), from, to),
              part,
              cuts.size() - 1));
    }
    return parts;
  }

  /** Whether one record is the part that comes after another. */
  public static boolean follows(Recommendation before, Recommendation next) {
    return next.part() == before.part() + 1 && bare(before).equals(bare(next));
  }

  /** Takes all parts of one recommendation, in order. */
  public static Recommendation join(List<Recommendation> parts) {
    Recommendation record = parts.get(0);
    if (parts.size() == 1) {
      return record;
    }
    List<String> added = new ArrayList<>();
    List<String> removed = new ArrayList<>();
    List<String> nodes = new ArrayList<>();
    for (Recommendation part : parts) {
      added.addAll(part.added());
      removed.addAll(part.removed());
      nodes.addAll(part.nodes() == null ? List.of() : part.nodes());
    }
    return record.withLists(added, removed, record.nodes() == null ? null : nodes, 1, 1);
  }

  /** What all parts of one recommendation have in common. */
  private static Recommendation bare(Recommendation part) {
    return part.withLists(
        List.of(), List.of(), part.nodes() == null ? null : List.of(), 0, part.parts());
  }

  private static List<String> slice(List<String> list, int offset, int from, int to) {
    return list.subList(
        Math.min(Math.max(from - offset, 0), list.size()),
        Math.min(Math.max(to - offset, 0), list.size()));
  }
}
