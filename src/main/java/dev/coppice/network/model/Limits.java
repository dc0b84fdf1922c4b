package dev.coppice.network.model;

import dev.coppice.network.Internal;

/**
 * Bounds on input. They decide which events are accepted, so changing one takes a new {@link
 * RulesVersion}. Only the node limit is a setting, and its rejection records its value.
 */
@Internal
public final class Limits {
  public static final int ID_BYTES = 256;
  public static final int LABEL_BYTES = 1024;
  public static final int AMOUNT_CHARS = 64;

  /** For one amount, a network's total absolute profit, and its total cost, in millionths. */
  public static final long TOTAL = 9_000_000_000_000_000_000L;

  public static final int DEFAULT_NODES = 2_000_000;

  /** The highest value that the node limit can be set to. */
  public static final int MOST_NODES = 50_000_000;

  /** For the value of one record of the events topic. */
  public static final int RECORD_BYTES = 4 << 20;

  /** For all arrays of one record together. */
  public static final int RECORD_ITEMS = 500_000;

  /** For a misplaced record's value and headers, so that its copy fits a default broker's limit. */
  public static final int PASSED_ON_BYTES = 1_000_000;

  /** For all records of one event together. */
  public static final long EVENT_BYTES = 512L << 20;

  public static final int EVENT_CHANGES = 4_000_000;
  public static final int EVENT_PARTS = 10_000;

  /** For the incomplete events of one partition together. */
  public static final int STAGED_EVENTS = 1_000;

  public static final int STAGED_PARTS = 100_000;
  public static final long STAGED_BYTES = 2L << 30;

  /** How long, in log time, an incomplete event waits for its next part. */
  public static final long STAGED_MILLIS = 3_600_000;

  /**
   * How many finished events in parts a partition remembers, to recognise repeats of their parts.
   */
  public static final int FINISHED_EVENTS = 1_000;

  /** How many producers' sequences one network keeps. */
  public static final int PRODUCERS = 10_000;

  /** How much of a refused record its rejection keeps. */
  public static final int ORIGINAL_BYTES = 4096;

  private Limits() {}
}
