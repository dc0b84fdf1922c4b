package dev.coppice.routing;

import static dev.coppice.routing.steiner.Arcs.NONE;

import dev.coppice.routing.steiner.Arcs;
import dev.coppice.solver.Pins;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A choice that a branch of a search has made, and those before it: a node is in the plan or out,
 * or it is entered by a certain arc or not.
 *
 * @param arc {@link Arcs#NONE} for a choice about the node itself
 */
record Restriction(int node, int arc, boolean isIn, @Nullable Restriction before) {
  /**
   * Two choices that between them allow every plan, and each shut out one of two plans with
   * different profits. They are about the largest profit or loss that only one of the plans has.
   */
  static List<Restriction> between(
      Mesh mesh, MeshPlan a, MeshPlan b, @Nullable Restriction before) {
    int[] first = a.arcInto(mesh);
    int[] second = b.arcInto(mesh);
    int node = NONE;
    int arc = NONE;
    long largest = 0;
    for (int v = 1; v < first.length; v++) {
      if ((first[v] == NONE) != (second[v] == NONE) && Math.abs(mesh.nodeProfit[v]) > largest) {
        largest = Math.abs(mesh.nodeProfit[v]);
        node = v;
        arc = NONE;
      }
      for (int in : new int[] {first[v], second[v]}) {
        if (first[v] != second[v] && in != NONE && Math.abs(mesh.arcProfit(in)) > largest) {
          largest = Math.abs(mesh.arcProfit(in));
          node = v;
          arc = in;
        }
      }
    }
    return List.of(
        new Restriction(node, arc, true, before), new Restriction(node, arc, false, before));
  }

  /** Writes this choice and all before it as pins and barred arcs. */
  void applyTo(Arcs arcs, byte[] pins, BitSet barred) {
    for (Restriction choice = this; choice != null; choice = choice.before) {
      if (choice.isIn) {
        pins[choice.node] = Pins.REQUIRED;
        for (int i = 0; choice.arc != NONE && i < arcs.degree(choice.node); i++) {
          int in = arcs.leaving(choice.node, i) ^ 1;
          if (in != choice.arc) {
            barred.set(in);
          }
        }
      } else if (choice.arc == NONE) {
        pins[choice.node] = Pins.FORBIDDEN;
      } else {
        barred.set(choice.arc);
      }
    }
  }
}
