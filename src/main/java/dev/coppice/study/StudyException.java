package dev.coppice.study;

import dev.coppice.files.table.FileProblems;
import dev.coppice.files.table.RowProblem;
import dev.coppice.network.Internal;
import dev.coppice.planning.Unanswerable;
import java.util.List;
import java.util.function.Supplier;

/**
 * The data was refused, a question has no answer, or a file could not be written. The message is
 * safe to print, and gives every cause with its place and remedy. A remedy names a command-line
 * flag, such as {@code --root-cost}, whose method in {@link StudyBuilder} has the same name.
 */
public final class StudyException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient List<RowProblem> problems;

  StudyException(String message) {
    this(message, List.of());
  }

  private StudyException(String message, List<RowProblem> problems) {
    super(message);
    this.problems = problems;
  }

  /** The faults one by one, as far as they have places. */
  @Internal
  public List<RowProblem> problems() {
    return problems;
  }

  /** Runs a step, and turns the refusals of the packages beneath into the API's one exception. */
  static <T> T guard(Supplier<T> step) {
    try {
      return step.get();
    } catch (FileProblems refusal) {
      throw new StudyException(refusal.getMessage(), refusal.problems());
    } catch (Unanswerable refusal) {
      throw new StudyException(String.valueOf(refusal.getMessage()));
    }
  }
}
