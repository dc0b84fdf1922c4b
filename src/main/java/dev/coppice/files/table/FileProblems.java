package dev.coppice.files.table;

import dev.coppice.network.Internal;
import java.util.List;

/** Refused files. The message is the whole report, safe to print; there is no stack trace. */
@Internal
public final class FileProblems extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient List<RowProblem> problems;

  public FileProblems(String report) {
    this(report, List.of());
  }

  FileProblems(String report, List<RowProblem> problems) {
    super(report, null, false, false);
    this.problems = problems;
  }

  /** The problems one by one, as far as they have places. */
  public List<RowProblem> problems() {
    return problems;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
