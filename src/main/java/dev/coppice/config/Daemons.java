package dev.coppice.config;

/** Makes background threads, which never keep the process alive. */
public final class Daemons {
  private Daemons() {}

  /** The thread is not started. */
  public static Thread thread(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }
}
