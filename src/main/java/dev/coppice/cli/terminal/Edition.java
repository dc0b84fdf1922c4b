package dev.coppice.cli.terminal;

/** Tells {@code coppice-planner.jar}, which has no Kafka, from {@code coppice.jar}. */
public final class Edition {
  private Edition() {}

  public static boolean hasService() {
    return Edition.class.getResource("/org/apache/kafka/common/KafkaException.class") != null;
  }

  /** The refusal of a command or a flag, in the jar that cannot run it. */
  public static CommandFailure needsService(String what) {
    return CommandFailure.usage(
        what
            + " needs Kafka, which coppice-planner.jar leaves out. Run it with coppice.jar, which has every command.");
  }
}
