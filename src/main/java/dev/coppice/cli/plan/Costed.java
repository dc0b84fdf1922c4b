package dev.coppice.cli.plan;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.coppice.planning.Costing;
import dev.coppice.planning.Investment;
import dev.coppice.planning.Material;
import dev.coppice.planning.PlantUse;
import dev.coppice.planning.Quantities;
import dev.coppice.planning.Tally;
import dev.coppice.study.RoutedTree;
import dev.coppice.study.SizingBound;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The JSON of a plan, a phase or a stage, with as much of its costing as is known. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record Costed(
    @JsonUnwrapped Object answer,
    @Nullable Known quantities,
    @Nullable Known marginalQuantities,
    @Nullable Investment investment,
    @Nullable List<Material> materials,
    @Nullable List<PlantUse> plants,
    @Nullable SizingBound sizing) {

  /** {@link Quantities} without those that are not known. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Known(int customers, @Nullable Double length, @Nullable Double load) {
    static @Nullable Known of(@Nullable Quantities all) {
      return all == null ? null : new Known(all.customers(), all.length(), all.load());
    }
  }

  static Costed of(Object answer, Costing costing, @Nullable Quantities marginal, RoutedTree tree) {
    return new Costed(
        answer,
        Known.of(costing.quantities()),
        Known.of(marginal),
        costing.investment(),
        costing.materials(),
        costing.plants(),
        tree.sizing());
  }

  /** Phases or stages in their order, each with the costing of all that is built by its end. */
  static <T> Stream<?> inTurn(Stream<T> steps, Function<T, List<String>> added, RoutedTree tree) {
    Tally built = tree.tally();
    if (!built.knowsMore()) {
      return steps;
    }
    return steps
        .sequential()
        .map(
            step ->
                of(
                    step,
                    built.addAll(added.apply(step)).costing(),
                    tree.tally().addAll(added.apply(step)).quantities(),
                    tree));
  }
}
