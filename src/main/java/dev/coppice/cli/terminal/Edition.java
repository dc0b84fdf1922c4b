package dev.coppice.cli.terminal;

/** Tells {@code coppice-planner.jar}, which has no Kafka, from {@code coppice.jar}. */
public final class Edition {
  private Edition() {}

  public static boolean hasService() {
    return Edition.class.getResource("/org/apache/kafka/common/KafkaException.class") != null;
  }

  /** Refuses a command or a flag in the jar that cannot run it. */
  public static void checkService(String what) {
    if (!hasService()) {
      throw CommandFailure.usage(
          what
              + " needs Kafka, which coppice-planner.jar leaves out. Run it with coppice.jar, which has every command.");
    }
  }
}
