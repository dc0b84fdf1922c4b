package dev.coppice.files.network;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.files.table.InputFiles;
import dev.coppice.files.table.Place;
import dev.coppice.network.model.IdList;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Text;
import java.text.Normalizer;
import java.util.AbstractList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The nodes so far, by id and in the order of first mention. */
final class ParsedNodes {
  private final ParsedNode.Columns columns = new ParsedNode.Columns();
  private final List<ParsedNode> inOrder = new InOrder();

  private final class InOrder extends AbstractList<ParsedNode> implements RandomAccess {
    @Override
    public ParsedNode get(int index) {
      return new ParsedNode(columns, Objects.checkIndex(index, size()));
    }

    @Override
    public int size() {
      return columns.ids.size();
    }
  }

  /** By {@link LooseIds#key}, if ids are matched loosely. */
  private final @Nullable Map<String, ParsedNode> byKey;

  private boolean joinedProfits;

  ParsedNodes(boolean looseIds) {
    byKey = looseIds ? new HashMap<>() : null;
  }

  boolean matchesLoosely() {
    return byKey != null;
  }

  /** Whether a node table gave profits, in which case a node without one is worth a note. */
  boolean haveJoinedProfits() {
    return joinedProfits;
  }

  void markJoinedProfits() {
    joinedProfits = true;
  }

  @Nullable ParsedNode find(String id) {
    int index = columns.ids.indexOf(id);
    return index < 0 ? null : new ParsedNode(columns, index);
  }

  /** See {@link IdList#prefetch}. */
  void prefetch(List<String> ids) {
    columns.ids.prefetch(ids);
  }

  /** Failing the exact id, the same with its accents stored the other way, as a Mac may do. */
  @Nullable ParsedNode findAlike(String id) {
    ParsedNode node = find(id);
    if (node == null && byKey != null) {
      return byKey.get(LooseIds.key(id));
    }
    if (node != null || Text.utf8Length(id) == id.length()) {
      return node;
    }
    node = find(Normalizer.normalize(id, Normalizer.Form.NFC));
    return node != null ? node : find(Normalizer.normalize(id, Normalizer.Form.NFD));
  }

  ParsedNode add(String id, Place place) {
    ParsedNode node = columns.add(id, place);
    if (byKey != null) {
      byKey.putIfAbsent(LooseIds.key(id), node);
    }

    return node;
  }

  /** Adds a node that the files do not name, under an id that is free and short enough. */
  ParsedNode addUnique(String wanted, Place place) {
    return add(unique(wanted, id -> findAlike(id) != null), place);
  }

  static String unique(String wanted, Predicate<String> isTaken) {
    String stem = wanted;
    if (Text.utf8Length(wanted) > Limits.ID_BYTES - 16) {
      byte[] hash = InputFiles.sha256().digest(wanted.getBytes(UTF_8));
      stem =
          wanted.substring(0, wanted.offsetByCodePoints(0, 40))
              + "~"
              + HexFormat.of().formatHex(hash, 0, 8);
    }
    String id = stem;
    for (int n = 2; isTaken.test(id); n++) {
      id = stem + "#" + n;
    }
    return id;
  }

  /** The length of all ids together. */
  int idChars() {
    return columns.ids.chars();
  }

  /** The index of a node's parent, or -1. */
  int parentOf(int index) {
    return columns.parent(index);
  }

  /** A view, which grows with the nodes. */
  List<ParsedNode> all() {
    return inOrder;
  }
}
