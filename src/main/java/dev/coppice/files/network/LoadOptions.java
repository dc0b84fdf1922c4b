package dev.coppice.files.network;

import dev.coppice.files.formula.Formula;
import dev.coppice.files.source.Input;
import org.jspecify.annotations.Nullable;

/**
 * What limits the loads. Null is for what was not given.
 *
 * @param sizes the catalogue
 * @param capacity the most that a plant can supply, in millionths
 * @param diversity the share of the summed load that must be held, from {@code n}
 */
public record LoadOptions(
    @Nullable Input sizes, @Nullable Long capacity, @Nullable Formula diversity) {
  /** Whether the loads decide the plan. */
  public boolean limitsLoads() {
    return sizes != null || capacity != null;
  }
}
