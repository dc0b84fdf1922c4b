package dev.coppice.network.model;

import org.jspecify.annotations.Nullable;

/**
 * The versions of the rules that accept or reject an event, and every difference between them. Each
 * outcome records its version, and a replay judges the event by that one, so a change of the rules
 * never disturbs an old history. Code asks these methods, and never compares versions itself.
 */
public enum RulesVersion {
  V1(1),
  V2(2);

  /** What new events are judged by. */
  public static final RulesVersion CURRENT = V2;

  private static final RulesVersion[] ALL = values();

  private final int number;

  RulesVersion(int number) {
    this.number = number;
  }

  /** The version with this number, or null if it belongs to a later release. */
  public static @Nullable RulesVersion of(int number) {
    return number >= 1 && number <= ALL.length ? ALL[number - 1] : null;
  }

  /** As outcomes record it. */
  public int number() {
    return number;
  }

  /**
   * Whether an event may be plain JSON, or Avro in any schema that has our fields. Otherwise it
   * must resolve to the first {@code NetworkEvent} schema by Avro's own rules, which take bytes for
   * text.
   */
  public boolean readsOtherWriters() {
    return this != V1;
  }

  /** Whether a repeat of a finished event's part is told from a part of a new event. */
  public boolean detectsRepeatedParts() {
    return this != V1;
  }

  /** Whether {@code producer} and {@code sequence} count. Otherwise they are ignored. */
  public boolean checksSequences() {
    return this != V1;
  }

  /** Whether, with {@code replace}, a child may come before its parent. */
  public boolean takesAnyOrder() {
    return this != V1;
  }
}
