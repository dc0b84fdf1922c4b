package dev.coppice.cli.terminal;

/** The statuses that a command ends with. */
public final class ExitStatus {
  public static final int DONE = 0;
  public static final int REFUSED = 1;
  public static final int USAGE = 2;
  public static final int UNREACHABLE = 3;

  private ExitStatus() {}
}
