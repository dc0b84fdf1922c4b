package dev.coppice.files.table;

import dev.coppice.network.Internal;

/** Refused files. The message is the whole report, safe to print; there is no stack trace. */
@Internal
public final class FileProblems extends RuntimeException {
  private static final long serialVersionUID = 1;

  public FileProblems(String report) {
    super(report, null, false, false);
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
