package dev.coppice.network;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.edit.HistoryHash;
import dev.coppice.network.edit.NodeLimitCheck;
import dev.coppice.network.edit.NodeSlots;
import dev.coppice.network.edit.ProducerSequences;
import dev.coppice.network.edit.TreeEditor;
import dev.coppice.network.edit.TreeLoader;
import dev.coppice.network.edit.UndoLog;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Ids;
import dev.coppice.network.model.LogPosition;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.NodeList;
import dev.coppice.network.model.NodeSink;
import dev.coppice.network.model.NumberedNode;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.network.model.Text;
import dev.coppice.network.model.TreeDiff;
import dev.coppice.solver.Rate;
import dev.coppice.solver.incremental.MutableTree;
import dev.coppice.solver.incremental.OptimalityCheck;
import dev.coppice.solver.incremental.PlanDelta;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One tree network and its optimal plan, in memory. The service, replays and audits all run events
 * through this class, and it can be used on its own to solve trees without Kafka. Not thread-safe.
 */
public final class Network {
  /** So many unused slots are never worth a rebuild. */
  private static final int SPARE_SLOTS = 1024;

  private final HistoryHash hash = new HistoryHash();
  private final ProducerSequences producers;
  private NodeSlots nodes = new NodeSlots();
  private UndoLog undo = new UndoLog(nodes);
  private TreeEditor editor = new TreeEditor(nodes, undo, hash);
  private NetworkHead head;
  private byte[] lastHash;
  private @Nullable Rate hurdle;
  private Rate totals = new Rate(0, 0);

  /** The sorted plan, kept only while recommendations list it whole. */
  private @Nullable List<String> smallPlan;

  /** An empty network at version 0. */
  public Network(String networkId) {
    this(NetworkHead.start(networkId), Map.of());
  }

  private Network(NetworkHead head, Map<String, Long> sequences) {
    this.producers = new ProducerSequences(sequences);
    this.head = head;
    this.lastHash = HexFormat.of().parseHex(head.historyHash());
    this.hurdle = head.objective().hurdleRate();
  }

  /** Rebuilds a network from its stored state, with the nodes in any order, and solves it. */
  @Internal
  public static Network restore(
      NetworkHead head, Iterator<Node> stored, Map<String, Long> sequences) {
    return restore(head, sequences, loader -> stored.forEachRemaining(loader::take));
  }

  /**
   * As {@link #restore(NetworkHead, Iterator, Map)}, from whatever {@code stored} gives the loader.
   */
  @Internal
  public static Network restore(
      NetworkHead head, Map<String, Long> sequences, Consumer<TreeLoader> stored) {
    Network network = new Network(head, sequences);
    network.load(stored);
    return network;
  }

  /** As {@link #restore(NetworkHead, Iterator, Map)}, for a network with no producers. */
  @Internal
  public static Network restore(NetworkHead head, Iterator<Node> stored) {
    return restore(head, stored, Map.of());
  }

  /**
   * Applies a whole event, or rejects it and changes nothing. The outcome's source partition and
   * offset are -1, and its timestamp is 0.
   */
  public Outcome apply(NetworkEvent event) {
    return apply(event, Rules.DEFAULT);
  }

  /** As {@link #apply(NetworkEvent)}, with a service's own settings. */
  @Internal
  public Outcome apply(NetworkEvent event, Rules rules) {
    try {
      if (event.parts() != null && event.parts() != 1) {
        throw new Refusal(
            Reason.INVALID_PARTS,
            "This is one part of an event. Join the parts' changes into one event.");
      }
      return apply(event, event.changes(), LogPosition.NONE, rules, NodeSink.NONE);
    } catch (Refusal refusal) {
      return refusal.toRejection(
          event.networkId(), event.eventId(), LogPosition.NONE, null, rules.version());
    }
  }

  /**
   * Applies an event whose changes come from elsewhere, so that a large one need not be in memory
   * at once. After any exception but a {@link Refusal}, discard this network.
   *
   * @throws Refusal having changed nothing, and told the sink nothing
   */
  @Internal
  public Recommendation apply(
      NetworkEvent event,
      Iterable<Change> changes,
      LogPosition source,
      Rules rules,
      NodeSink sink) {
    checkAddress(event);
    boolean sequenced = rules.version().checksSequences();
    if (sequenced) {
      producers.check(event);
    }
    checkVersion(event);
    Objective given = event.objective();
    Rate nextHurdle = given == null ? hurdle : given.hurdleRate();
    long version = head.version() + 1;
    hash.begin(lastHash, version, event, nextHurdle);
    if (changes instanceof Collection<Change> all
        && all.size() > rules.mostNodes() - (event.replace() ? 0 : size())) {
      NodeLimitCheck.run(nodes, changes, event.replace(), rules.mostNodes());
    }
    int slotsBefore = nodes.ids.slots();
    try {
      editor.applyAll(changes, event.replace(), rules);
    } catch (Refusal refusal) {
      undo.rollBack();
      if (nodes.ids.slots() > slotsBefore + size() / 16 + SPARE_SLOTS) {
        compact();
      }
      throw refusal;
    }
    hurdle = nextHurdle;
    totals = nodes.solver.solve(hurdle);
    PlanDelta plan = nodes.solver.plan();
    List<String> added = nodes.ids.sorted(plan.added());
    List<String> removed = nodes.ids.sorted(plan.removed());
    plan.forget();
    smallPlan = plan.size() > rules.wholePlanNodes() ? null : planAfter(added, removed);
    undo.commit(head.networkId(), sink);
    if (sequenced) {
      producers.accepted(event, sink);
    }
    lastHash = hash.end(hurdle, totals, plan.size(), size(), added, removed);
    head =
        new NetworkHead(
            head.networkId(),
            version,
            given == null ? head.objective() : Objective.of(hurdle),
            HistoryHash.hex(lastHash));
    if (nodes.ids.slots() > 4L * size() + SPARE_SLOTS) {
      compact();
    }
    return recommendation(event.eventId(), source, added, removed, smallPlan, rules.version());
  }

  /** This version as far as the state tells of it, for when its recommendation has been deleted. */
  @Internal
  public Recommendation restated(LogPosition source) {
    return recommendation(null, source, List.of(), List.of(), null, RulesVersion.CURRENT);
  }

  private Recommendation recommendation(
      @Nullable String eventId,
      LogPosition source,
      List<String> added,
      List<String> removed,
      @Nullable List<String> wholePlan,
      RulesVersion rules) {
    return new Recommendation(
        head.networkId(),
        head.version(),
        eventId,
        source.partition(),
        source.offset(),
        source.timestamp(),
        head.objective(),
        Amounts.format(totals.profit()),
        Amounts.format(totals.cost()),
        Amounts.ratio(totals),
        nodes.solver.plan().size(),
        size(),
        added,
        removed,
        wholePlan,
        1,
        1,
        head.historyHash(),
        rules.number());
  }

  /** How many events have been accepted. */
  public long version() {
    return head.version();
  }

  /** How many nodes the network has. */
  public int size() {
    return nodes.tree.size();
  }

  /** The ids in the plan, sorted by their UTF-8 bytes. */
  public List<String> plan() {
    return nodes.ids.sorted(nodes.solver.plan().members());
  }

  /** Whether the network has this node. */
  public boolean contains(String nodeId) {
    return nodes.slotOf(nodeId.getBytes(UTF_8)) != MutableTree.NONE;
  }

  @Internal
  public NetworkHead head() {
    return head;
  }

  /** Every node, parents first, in an order that depends on the tree alone. */
  @Internal
  public List<Node> nodes() {
    return nodes.list();
  }

  /** Checks the plan with the paper's decision procedure. Returns its flaw, or null for none. */
  @Internal
  public @Nullable String flaw() {
    return OptimalityCheck.flaw(nodes.tree, nodes.solver.plan(), totals, hurdle);
  }

  /** An estimate of the heap that this network holds. */
  @Internal
  public long heapBytes() {
    return nodes.heapBytes()
        + producers.heapBytes()
        + (smallPlan == null ? 0 : 64L * smallPlan.size());
  }

  /** As {@link #nodes} in another such order, without holding them all at once. */
  @Internal
  public Iterator<Node> nodeIterator() {
    return nodes.iterator();
  }

  /** A view of every node, in the order that is quickest to read. */
  @Internal
  public Collection<NumberedNode> numberedNodes() {
    return nodes.bySlot();
  }

  /** The changes that make this network that tree, or null as {@link TreeDiff#between} says. */
  @Internal
  public @Nullable List<Change> changesTo(NodeList wanted, int mostNodes) {
    BitSet same = new BitSet();
    return size() == 0
        ? null
        : TreeDiff.between(nodes.unlike(wanted, same), same, wanted, mostNodes);
  }

  /** Whether this is the state that a recommendation reports, as far as its figures tell. */
  @Internal
  public boolean agreesWith(Recommendation r) {
    return head.equals(new NetworkHead(r.networkId(), r.version(), r.objective(), r.historyHash()))
        && size() == r.networkSize()
        && nodes.solver.plan().size() == r.planSize()
        && Amounts.format(totals.profit()).equals(r.profit())
        && Amounts.format(totals.cost()).equals(r.cost())
        && Objects.equals(Amounts.ratio(totals), r.ratio());
  }

  /** Each producer's last accepted sequence. */
  @Internal
  public SortedMap<String, Long> sequences() {
    return producers.asMap();
  }

  /** The work that edits and solves have cost so far, in visits of a node. */
  @Internal
  public long work() {
    return nodes.solver.work();
  }

  /** Builds the tree afresh, in arrays that are no larger than it needs. */
  private void compact() {
    Iterator<NumberedNode> all = nodes.bySlot().iterator();
    load(loader -> all.forEachRemaining(loader::takeNumbered));
  }

  private void load(Consumer<TreeLoader> source) {
    nodes = new NodeSlots();
    undo = new UndoLog(nodes);
    editor = new TreeEditor(nodes, undo, hash);
    TreeLoader.load(nodes, source);
    totals = nodes.solver.solve(hurdle);
    nodes.solver.plan().forget();
  }

  private void checkAddress(NetworkEvent event) {
    Ids.check(event);
    if (!event.networkId().equals(head.networkId())) {
      throw new Refusal(
          Reason.KEY_MISMATCH,
          "The event is for the network "
              + Text.quote(event.networkId())
              + ", not "
              + Text.quote(head.networkId())
              + ". Correct its networkId.");
    }
  }

  private void checkVersion(NetworkEvent event) {
    Long expected = event.expectedVersion();
    if (expected != null && expected != head.version()) {
      throw new Refusal(
          Reason.VERSION_CONFLICT,
          "The event expects version "
              + expected
              + ", but the network is at version "
              + head.version()
              + ". Read the latest recommendation, and send the event again if it still applies.");
    }
  }

  private List<String> planAfter(List<String> added, List<String> removed) {
    List<String> before = smallPlan;
    if (before == null) {
      return plan();
    }
    if (added.isEmpty() && removed.isEmpty()) {
      return before;
    }
    List<String> after = new ArrayList<>(before.size() + added.size());
    int a = 0;
    int r = 0;
    for (String id : before) {
      while (a < added.size() && Text.ORDER.compare(added.get(a), id) < 0) {
        after.add(added.get(a++));
      }
      if (r < removed.size() && removed.get(r).equals(id)) {
        r++;
      } else {
        after.add(id);
      }
    }
    after.addAll(added.subList(a, added.size()));
    return Collections.unmodifiableList(after);
  }
}
