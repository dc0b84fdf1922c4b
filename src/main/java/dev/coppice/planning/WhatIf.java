package dev.coppice.planning;

import dev.coppice.network.Internal;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Outcome;
import dev.coppice.network.Reason;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Admission;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Node;
import dev.coppice.solver.Algorithm;
import dev.coppice.solver.Rate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an event would do to a network. Exactly one of {@code after} and {@code rejection} is null.
 *
 * @param before the plan as it stands
 * @param after the plan that the event would give
 * @param added nodes that would enter the plan
 * @param removed nodes that would leave it
 * @param rejection why the event would be refused
 */
public record WhatIf(
    Figures before,
    @Nullable Figures after,
    List<String> added,
    List<String> removed,
    @Nullable Refused rejection) {
  /** Later releases may add fields. */
  @Internal
  public WhatIf {}

  /**
   * A plan's totals, under the field names of a recommendation.
   *
   * @param objective what it maximises
   * @param profit the plan's total
   * @param cost the plan's total, with the set-up cost
   * @param ratio profit over cost; null for an empty network
   * @param planSize the number of nodes in the plan
   * @param networkSize the number of nodes in the tree
   */
  public record Figures(
      Objective objective,
      String profit,
      String cost,
      @Nullable Double ratio,
      int planSize,
      int networkSize) {
    /** Later releases may add fields. */
    @Internal
    public Figures {}

    /** Those of a tree's plan. */
    @Internal
    public static Figures of(SolvedTree solved) {
      Rate totals = solved.totals();
      return new Figures(
          solved.objective(),
          Amounts.format(totals.profit()),
          Amounts.format(totals.cost()),
          Amounts.ratio(totals),
          solved.planSize(),
          solved.nodes().size());
    }

    static Figures of(Recommendation r) {
      return new Figures(
          r.objective(), r.profit(), r.cost(), r.ratio(), r.planSize(), r.networkSize());
    }
  }

  /**
   * Why an event would be rejected.
   *
   * @param reason the name of a {@link Reason}
   * @param message the cause and the remedy
   */
  public record Refused(String reason, String message) {
    /** Later releases may add fields. */
    @Internal
    public Refused {}
  }

  /** Applies the event to a copy of the network with this head and these nodes. */
  @Internal
  public static WhatIf of(NetworkHead head, List<Node> nodes, NetworkEvent event) {
    return of(head, nodes, event, Admission.DEFAULT);
  }

  /** The same, for a live network. */
  @Internal
  public static WhatIf of(
      NetworkHead head, List<Node> nodes, NetworkEvent event, Admission admission) {
    return of(head, nodes, event, admission, null);
  }

  /**
   * The same, where {@code exact} is the plan at a hurdle that is finer than the head's six places.
   */
  @Internal
  public static WhatIf of(
      NetworkHead head,
      List<Node> nodes,
      NetworkEvent event,
      Admission admission,
      @Nullable SolvedTree exact) {
    // An empty event reports the plan as it stands. The copy starts a version early to allow for
    // it.
    Network copy =
        Network.restore(
            new NetworkHead(
                head.networkId(), head.version() - 1, head.objective(), head.historyHash()),
            nodes.iterator(),
            admission.sequences());
    Recommendation standing = (Recommendation) copy.apply(NetworkEvent.of(head.networkId()));
    Figures before = exact == null ? Figures.of(standing) : Figures.of(exact);
    Outcome outcome = copy.apply(event, admission.rules());
    if (outcome instanceof Recommendation after) {
      if (exact == null || after.networkSize() == 0) {
        return new WhatIf(
            before,
            Figures.of(after),
            after.added(),
            exact == null ? after.removed() : exact.ids(exact::inPlan),
            null);
      }
      Rate hurdle = event.objective() == null ? exact.hurdle : after.objective().hurdleRate();
      SolvedTree then =
          new SolvedTree(copy.nodes(), after.objective(), hurdle, Algorithm.AUTO, null);
      return new WhatIf(
          before, Figures.of(then), then.plannedBeyond(exact), exact.plannedBeyond(then), null);
    }
    Rejection rejection = (Rejection) outcome;
    return new WhatIf(
        before, null, List.of(), List.of(), new Refused(rejection.reason(), rejection.message()));
  }
}
