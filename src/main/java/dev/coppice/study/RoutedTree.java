package dev.coppice.study;

import dev.coppice.files.network.GraphTree;
import dev.coppice.files.network.PricedGraph;
import dev.coppice.network.Internal;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.Admission;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.NodeList;
import dev.coppice.network.model.Text;
import dev.coppice.planning.BudgetPlan;
import dev.coppice.planning.Costing;
import dev.coppice.planning.CostingText;
import dev.coppice.planning.CoverPlan;
import dev.coppice.planning.Discounting;
import dev.coppice.planning.Explainer;
import dev.coppice.planning.Explanation;
import dev.coppice.planning.Goal;
import dev.coppice.planning.LimitedPlan;
import dev.coppice.planning.Measures;
import dev.coppice.planning.Phase;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.Solution;
import dev.coppice.planning.SolvedTree;
import dev.coppice.planning.Stage;
import dev.coppice.planning.Stages;
import dev.coppice.planning.Tally;
import dev.coppice.planning.WhatIf;
import dev.coppice.results.export.Column;
import dev.coppice.results.export.PlanColumns;
import dev.coppice.results.report.ReportSource;
import dev.coppice.results.report.ReportTerms;
import dev.coppice.routing.LimitBound;
import dev.coppice.routing.RouteQuality;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tree that a {@link Study} was routed into, and the answers about it. Each answer is exact for
 * this tree. Other routes might serve a budget, a target or a changed network better, which {@link
 * #fill}, {@link #cover}, {@link #whatIfRerouted} and {@link #alternative} look for.
 *
 * <p>With {@linkplain StudyBuilder#sizes sizes} or a {@linkplain StudyBuilder#capacity capacity},
 * the tree is priced at the sizes of its plan, and its phases and stages end at that plan. A
 * budget, a target, an explanation, a what-if and {@link #toEvent} then throw a {@link
 * StudyException}.
 *
 * <p>It never changes, and threads may share it. The plan and the phases are worked out once, when
 * they are first needed.
 */
public final class RoutedTree {
  /** A tree from files counts as version 1 of a network with this name. */
  private static final String FILE_NETWORK = "file";

  private record Purpose(Goal goal, LimitBound bound) {}

  /** A plan for a budget or a target, and the tree that it is a plan of. */
  @Internal
  public record Limited(RoutedTree tree, LimitedPlan plan) {
    /** Every node with whether the plan holds it, or a report on the plan. */
    public Export export() {
      return new Export(tree, () -> PlanColumns.ofPlan(plan::contains), plan, null);
    }

    /** How good the routes are for what they were chosen for: a profit, or a negated cost. */
    public @Nullable RoutingBound routing() {
      if (!plan.isRouted()) {
        return tree.bound();
      }
      long bound = plan.limit().isBudget() ? plan.bound() : -plan.bound();
      return new RoutingBound(
          plan.isOptimal(),
          Double.parseDouble(Amounts.format(bound)),
          Double.parseDouble(Amounts.format(plan.limit().score(plan.totals()))),
          plan.gap());
    }
  }

  final Question question;
  private final NodeList nodes;
  private final NetworkHead head;
  private final Admission admission;

  // These three are null for a live network.
  private final @Nullable Study study;
  private final @Nullable GraphTree tree;
  private final @Nullable RouteQuality quality;

  /** Null unless the routes were chosen for a budget or a target. */
  private final @Nullable Purpose purpose;

  /** Null unless sizes or a capacity decided the plan. */
  private final SizeChoice.@Nullable Sized sized;

  private @Nullable Measures measures;
  private @Nullable Limited lastLimited;
  private @Nullable SolvedTree solved;
  private @Nullable Rollout rollout;
  private @Nullable Explainer explainer;

  RoutedTree(Study study, Question question, GraphTree tree, @Nullable RouteQuality quality) {
    this(study, question, tree, quality, null, null);
  }

  RoutedTree(Study study, Question question, SizeChoice.Sized sized) {
    this(study, question, sized.tree(), sized.isRouted() ? sized.quality() : null, null, sized);
  }

  private RoutedTree(
      Study study,
      Question question,
      GraphTree tree,
      @Nullable RouteQuality quality,
      @Nullable Purpose purpose,
      SizeChoice.@Nullable Sized sized) {
    this.sized = sized;
    this.purpose = purpose;
    this.question = question;
    this.nodes = tree.nodes();
    this.head =
        new NetworkHead(
            FILE_NETWORK, 1, question.objective(), NetworkHead.start(FILE_NETWORK).historyHash());
    this.admission = Admission.DEFAULT;
    this.study = study;
    this.tree = tree;
    this.quality = quality;
  }

  /**
   * A version of a live network, whose routes are given. The question's objective replaces the
   * head's.
   */
  @Internal
  public RoutedTree(NetworkHead head, List<Node> nodes, Admission admission, Question question) {
    this.question = question;
    this.nodes = NodeList.of(nodes);
    this.head =
        new NetworkHead(head.networkId(), head.version(), question.objective(), head.historyHash());
    this.admission = admission;
    this.study = null;
    this.tree = null;
    this.quality = null;
    this.purpose = null;
    this.sized = null;
  }

  /** Every node, parents before children. */
  public Stream<TreeNode> nodes() {
    return IntStream.range(0, nodes.size()).mapToObj(row -> new TreeNode(this, row));
  }

  /**
   * What making the tree left out, summed or rounded, in printable lines. See also {@link
   * Study#notes}.
   */
  public List<String> notes() {
    return tree == null ? List.of() : tree.notes();
  }

  /**
   * How good the plan is among all plans on the graph. Null for a parent table, for shortest paths,
   * and for routes that were chosen for a budget or a target.
   */
  public @Nullable RoutingBound bound() {
    return quality == null
        ? null
        : new RoutingBound(quality.optimal(), quality.upperBound(), quality.value(), quality.gap());
  }

  /** The best plan for the question's objective. Of equally good plans, it is the largest. */
  public Solution plan() {
    return solved().solution();
  }

  /** How good the plan is, if sizes or a capacity decided it; otherwise null. */
  public @Nullable SizingBound sizing() {
    if (sized == null) {
      return null;
    }
    RouteQuality found = sized.quality();
    Discounting maximised = question.maximised();
    return new SizingBound(
        found.optimal(),
        found.upperBound(),
        found.value(),
        found.gap(),
        maximised == null ? null : Double.valueOf(maximised.presentValue(found.upperBound())));
  }

  /** The quantities, the value, the materials and the plants of the {@link #plan}. */
  public Costing costing() {
    return tally().addAll(solved()::inPlan).costing();
  }

  /**
   * The same for any nodes of this tree, such as a stage's. For the plan of {@link #fill} or {@link
   * #cover}, ask the tree of {@link #routedToFill} or {@link #routedToCover}, which has its routes.
   *
   * @throws StudyException if the tree has no such node, or its sized plan does not hold it
   */
  public Costing costing(Collection<String> nodeIds) {
    Tally tally = tally();
    for (String id : new LinkedHashSet<>(nodeIds)) {
      int row = StudyException.guard(() -> solved().numberOf(id));
      if (sized != null && !solved().inPlan(row)) {
        throw new StudyException(
            Text.quote(id)
                + " is not in the sized plan, and would need other sizes. Pin it, and route again.");
      }
      tally.add(row);
    }
    return tally.costing();
  }

  /**
   * The order in which to build. Phase 1 is the best-ratio plan, and each later one is what the
   * next lower hurdle adds.
   */
  public Stream<Phase> phases() {
    return rollout().all();
  }

  /**
   * The phases, grouped into stages that each cost at most a budget, such as a year's money.
   *
   * @throws IllegalArgumentException unless the budget is an amount above zero
   */
  public Stream<Stage> stages(String stageBudget) {
    return staged(stageBudget, false).all();
  }

  /**
   * The same, where each stage spends its money as well as it can. Summed over the years, they
   * never earn less than {@link #stages}. The routes stay as they are.
   *
   * @throws IllegalArgumentException unless the budget is an amount above zero
   */
  public Stream<Stage> filledStages(String stageBudget) {
    return staged(stageBudget, true).all();
  }

  /**
   * The plan with the most profit within a budget, and the cheapest of those. If this tree's routes
   * were chosen by a search, they are chosen again for the budget, so the bound is about the whole
   * graph and the plan is one of {@link #routedToFill}. Work is counted: if it runs out, the answer
   * is the best plan found, with a bound that holds.
   *
   * @throws IllegalArgumentException if the budget is no amount
   * @throws StudyException if the root and the required nodes cost more
   */
  public BudgetPlan fill(String budget) {
    return limited(filling(budget)).plan.asBudgetPlan();
  }

  /**
   * The cheapest plan that earns at least a target. It chooses routes as {@link #fill} does.
   *
   * @param target an amount, or a share of the most that any plan earns, such as {@code "90%"}
   * @throws IllegalArgumentException if the target is neither
   * @throws StudyException if no plan earns so much; the message gives the most that can be had
   */
  public CoverPlan cover(String target) {
    return limited(Arguments.target(target)).plan.asCoverPlan();
  }

  /**
   * The tree that holds the plan of {@link #fill}, with the same exceptions. It may be this one.
   */
  public RoutedTree routedToFill(String budget) {
    return limited(filling(budget)).tree;
  }

  /**
   * The tree that holds the plan of {@link #cover}, with the same exceptions. It may be this one.
   */
  public RoutedTree routedToCover(String target) {
    return limited(Arguments.target(target)).tree;
  }

  /**
   * The last plan on the frontier that costs at most a budget, with a bound on any other on these
   * routes. {@link #fill} often earns much more.
   *
   * @throws IllegalArgumentException if the budget is no amount
   * @throws StudyException if the root and the required nodes cost more
   */
  public BudgetPlan within(String budget) {
    return onFrontier(Arguments.millionths("--budget", budget)).plan.asBudgetPlan();
  }

  /**
   * Why a node is in or out of the plan, and what would flip it on these routes.
   *
   * @throws StudyException if the tree has no such node
   */
  public Explanation explain(String nodeId) {
    refuseIfSized(NeedsFixedCosts.CHANGE);
    return StudyException.guard(() -> explainer().explain(nodeId));
  }

  /**
   * What an event would do on these routes. The event may name any network. If the service would
   * reject it, the answer says why.
   */
  public WhatIf whatIf(NetworkEvent event) {
    refuseIfSized(NeedsFixedCosts.CHANGE);
    String networkId = study == null ? head.networkId() : event.networkId();
    return WhatIf.of(
        new NetworkHead(networkId, head.version(), head.objective(), head.historyHash()),
        nodes,
        event,
        admission,
        question.maximised() == null || nodes.isEmpty() ? null : solved());
  }

  /**
   * What an event would do if the routes were chosen again, so that a plan goes round what the
   * event forbids or removes. Routes stay where they are as good. Besides a node, a change's {@code
   * nodeId} may name:
   *
   * <ul>
   *   <li>the links between two nodes, as {@code a~b};
   *   <li>all pieces of a street on a map, as {@code street:ID}, to pin or remove them.
   * </ul>
   *
   * <p>A node's new cost goes to the link that now leads to it. A new parent adds a link from
   * there, and the old link stays as a choice.
   *
   * @throws StudyException if the routes were not chosen for the question, so that there is no
   *     {@link #bound}, or the event replaces the network
   */
  public Rerouted whatIfRerouted(NetworkEvent event) {
    return StudyException.guard(() -> new Rerouting(this).whatIf(event));
  }

  /**
   * The best plan, on any routes, that takes in a node which is out or does without one which is
   * in. It routes up to twice more.
   *
   * @throws StudyException if the routes were not chosen, or the tree has no such node
   */
  public Alternative alternative(String nodeId) {
    return StudyException.guard(() -> new Rerouting(this).alternative(nodeId));
  }

  /** The event that makes this tree and its objective the whole of a live network. */
  public NetworkEvent toEvent(String networkId) {
    refuseIfSized(NeedsFixedCosts.IMPORT);
    return NetworkEvent.of(networkId, Node.toChanges(nodes))
        .replacing()
        .withObjective(question.objective());
  }

  /** Every node with whether the {@link #plan} holds it, or a report on that plan. */
  public Export exportPlan() {
    return new Export(this, () -> PlanColumns.ofPlan(solved()::inPlan), null, null);
  }

  /** The same for the plan {@link #within} a budget, and with the same exceptions. */
  public Export exportWithin(String budget) {
    return onFrontier(Arguments.millionths("--budget", budget)).export();
  }

  /** The same for the plan of {@link #fill}, on its routes. */
  public Export exportFill(String budget) {
    return limited(filling(budget)).export();
  }

  /** The same for the plan of {@link #cover}, on its routes. */
  public Export exportCover(String target) {
    return limited(Arguments.target(target)).export();
  }

  /** Every node with its phase and entry rate, or a report on the plan and the phases. */
  public Export exportPhases() {
    return new Export(this, () -> rolloutColumns(null), null, null);
  }

  /** The same for {@link #stages}, and with the same exception. */
  public Export exportStages(String stageBudget) {
    return exportStages(staged(stageBudget, false));
  }

  /** The same for {@link #filledStages}. */
  public Export exportFilledStages(String stageBudget) {
    return exportStages(staged(stageBudget, true));
  }

  /** The same for stages that are already cut. */
  @Internal
  public Export exportStages(Stages stages) {
    return new Export(this, () -> rolloutColumns(stages), null, stages);
  }

  /** At another hurdle a sized plan would have other sizes, so it has no entry rates. */
  private List<Column> rolloutColumns(@Nullable Stages stages) {
    return PlanColumns.ofRollout(rollout(), stages).stream()
        .filter(column -> sized == null || !column.name().equals(PlanColumns.ENTRY_RATE))
        .toList();
  }

  /** The stages by number, for printing some without making all. */
  @Internal
  public Stages staged(String stageBudget, boolean fill) {
    long most = Arguments.millionths("--stage-budget", stageBudget);
    if (most <= 0) {
      throw Arguments.refused(
          "--stage-budget", "it is what one stage may cost. Give an amount above zero.");
    }
    return fill ? Stages.filled(rollout(), most) : Stages.within(rollout(), most);
  }

  /** The plan {@link #within} a budget in millionths, by node number. */
  @Internal
  public Limited onFrontier(long budget) {
    refuseIfSized(NeedsFixedCosts.LIMIT);
    return new Limited(this, StudyException.guard(() -> LimitedPlan.onFrontier(rollout(), budget)));
  }

  /**
   * The best plan for a goal, by node number. The last one is kept, since its export often follows.
   */
  @Internal
  public Limited limited(Goal goal) {
    refuseIfSized(NeedsFixedCosts.LIMIT);
    synchronized (this) {
      if (lastLimited != null && goal.equals(lastLimited.plan.goal())) {
        return lastLimited;
      }
    }
    Limited found = StudyException.guard(() -> search(goal));
    synchronized (this) {
      lastLimited = found;
    }
    return found;
  }

  private Limited search(Goal goal) {
    if (purpose != null && purpose.goal.equals(goal)) {
      return new Limited(this, LimitedPlan.best(solved(), goal, purpose.bound));
    }
    if (study == null || !isSearched()) {
      return new Limited(this, LimitedPlan.best(solved(), goal, null));
    }
    RouteChoice choice = new RouteChoice(study.graph);
    Purpose chosen = new Purpose(goal, choice.choose(question, goal, graphTree()));
    return new RoutedTree(study, question, choice.tree(), null, chosen, null).limited(goal);
  }

  private boolean isSearched() {
    return quality != null || purpose != null;
  }

  private static Goal filling(String budget) {
    return Goal.fill(Arguments.millionths("--budget", budget));
  }

  /** The plan by node number, for printing part of it without sorting all ids. */
  @Internal
  public synchronized SolvedTree solved() {
    if (nodes.isEmpty()) {
      throw new StudyException(
          "The network "
              + Text.quote(head.networkId())
              + " is empty. Import a tree, or look at an earlier version with --to-version.");
    }
    if (solved == null) {
      solved =
          new SolvedTree(
              nodes,
              question.objective(),
              question.exactHurdle(),
              question.algorithm,
              sized == null ? null : sized.plan()::get);
    }
    return solved;
  }

  /** The phases by number. */
  @Internal
  public synchronized Rollout rollout() {
    if (rollout == null) {
      rollout = new Rollout(solved());
    }
    return rollout;
  }

  /** What is known of the nodes beyond profit and cost. */
  @Internal
  public synchronized Measures measures() {
    if (measures == null) {
      measures =
          sized != null
              ? sized.measures()
              : tree != null ? new GraphMeasures(tree, null) : () -> nodes;
    }
    return measures;
  }

  /** The rate that plans are valued at, if there is one. */
  @Internal
  public @Nullable Discounting discounting() {
    return question.discounting();
  }

  /** An empty sum of this tree's nodes. */
  @Internal
  public Tally tally() {
    return new Tally(measures(), question.discounting());
  }

  /** The {@link #sizing} as a sentence. */
  @Internal
  public @Nullable String sizingVerdict() {
    return sized == null
        ? null
        : CostingText.sizing(
            sized.quality(),
            sized.isRouted(),
            sized.tree().dropped().unusedLinks() > 0,
            question.maximised());
  }

  void refuseIfSized(NeedsFixedCosts asked) {
    if (sized != null) {
      throw new StudyException(
          asked.refusal(measures().sizes().isEmpty() ? "--capacity" : "--sizes"));
    }
  }

  ReportTerms reportTerms(@Nullable String title, @Nullable String currency) {
    return new ReportTerms(
        title,
        currency,
        measures(),
        question.discounting(),
        question.maximised() != null,
        sized == null ? null : sized.quality());
  }

  /** The nodes as the engine takes them. */
  @Internal
  public NodeList nodeList() {
    return nodes;
  }

  /** The {@link #bound}, with the exact rate that was routed for. */
  @Internal
  public @Nullable RouteQuality quality() {
    return quality;
  }

  /** Where the nodes are in the graph. */
  @Internal
  public GraphTree graphTree() {
    if (tree == null) {
      throw new StudyException(
          "A live network is a tree, and has no other routes. Ask about its files.");
    }
    return tree;
  }

  /** Whether it came from a map, which a GeoPackage needs. */
  public boolean isMap() {
    return study != null && study.isMap();
  }

  /** The same options over a changed graph. A report must not pass for one on the files alone. */
  Study studyOf(PricedGraph changed) {
    Stream<String> flags =
        Stream.concat(
            Objects.requireNonNull(study).flags.stream(), Stream.of("(changed by a what-if)"));
    return new Study(changed, flags.toList());
  }

  ReportSource reportSource() {
    if (study == null) {
      return ReportSource.of(head);
    }
    List<String> flags = new ArrayList<>(study.flags);
    if (isSearched()) {
      flags.add("--route");
      if (question.effort != Question.DEFAULT_EFFORT) {
        flags.add("--route-effort " + question.effort);
      }
    } else if (graphTree().dropped().unusedLinks() > 0) {
      flags.add("--break-loops");
    }
    return ReportSource.of(graphTree(), flags, quality);
  }

  private synchronized Explainer explainer() {
    if (explainer == null) {
      explainer = new Explainer(solved(), rollout());
    }
    return explainer;
  }
}
