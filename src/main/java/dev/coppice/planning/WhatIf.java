package dev.coppice.planning;

import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Admission;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Node;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an event would do to a network. Exactly one of {@code after} and {@code rejection} is null.
 *
 * @param added nodes that would enter the plan
 * @param removed nodes that would leave it
 */
public record WhatIf(
    Figures before,
    @Nullable Figures after,
    List<String> added,
    List<String> removed,
    @Nullable Refused rejection) {
  /** A plan's totals, under the field names of a recommendation. */
  public record Figures(
      Objective objective,
      String profit,
      String cost,
      @Nullable Double ratio,
      int planSize,
      int networkSize) {
    static Figures of(Recommendation r) {
      return new Figures(
          r.objective(), r.profit(), r.cost(), r.ratio(), r.planSize(), r.networkSize());
    }
  }

  /** Why the service would reject the event. */
  public record Refused(String reason, String message) {}

  /** Applies the event to a copy of the network with this head and these nodes. */
  public static WhatIf of(NetworkHead head, List<Node> nodes, NetworkEvent event) {
    return of(head, nodes, event, Admission.DEFAULT);
  }

  /** The same, for a live network. */
  public static WhatIf of(
      NetworkHead head, List<Node> nodes, NetworkEvent event, Admission admission) {
    // An empty event reports the plan as it stands. The copy starts a version early to allow for
    // it.
    Network copy =
        Network.restore(
            new NetworkHead(
                head.networkId(), head.version() - 1, head.objective(), head.historyHash()),
            nodes.iterator(),
            admission.sequences());
    Figures before = Figures.of((Recommendation) copy.apply(NetworkEvent.of(head.networkId())));
    Outcome outcome = copy.apply(event, admission.rules());
    if (outcome instanceof Recommendation after) {
      return new WhatIf(before, Figures.of(after), after.added(), after.removed(), null);
    }
    Rejection rejection = (Rejection) outcome;
    return new WhatIf(
        before, null, List.of(), List.of(), new Refused(rejection.reason(), rejection.message()));
  }
}
