package dev.coppice.bridge.parents;

import dev.coppice.bridge.feed.RowImage;
import dev.coppice.bridge.table.Drift;
import dev.coppice.bridge.table.FeedRow;
import dev.coppice.bridge.table.FeedTable;
import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.bridge.tree.Row;
import dev.coppice.files.ambiguity.Questions;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Table;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Node;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the rows of a {@link FeedTable} as those of a parent table. It chooses the columns' roles,
 * and keeps putting to the rows the questions that a file gets. Not thread-safe.
 */
public final class ParentRows {
  /** The questions about one header, which see each row that is kept. */
  private final class Inquiry {
    final Diagnostics report = new Diagnostics(notes);
    final FeedHeader header;
    final Questions questions;
    final Consumer<RowImage> watcher;

    /**
     * Puts the questions to all rows. With no roles so far, that may change which column is taken.
     */
    Inquiry(FeedTable table, List<String> columns, @Nullable Roles given) {
      RowMapper filter =
          new RowMapper(
              options, given != null ? given : choice.header(columns).roles(), note -> {});
      Table.Rows rows =
          visitor -> {
            AtomicBoolean goesOn = new AtomicBoolean(true);
            forEachKept(
                table,
                filter,
                image -> goesOn.set(goesOn.get() && visitor.test(FeedHeader.row(columns, image))));
          };
      header = new FeedHeader(columns, rows, options, report);
      if (given != null) {
        header.follow(given);
      } else {
        header.check();
      }
      report.takeProblems();
      questions = new Questions(List.of(header.table), id -> true, report);
      var cells = questions.watcher(header.table);
      watcher = image -> cells.accept(FeedHeader.row(columns, image));
      if (questions.hasAny(header.table)) {
        forEachKept(table, filter, watcher);
      }
    }

    @Nullable Drift ask() {
      questions.ask(header.table);
      List<String> open = report.takeProblems();
      return open.isEmpty() ? null : new Drift(Drift.Reason.QUESTION, String.join(" ", open));
    }
  }

  private final TableOptions options;
  private final Consumer<String> notes;
  private final Consumer<Roles> saver;
  private final Supplier<List<String>> earliestColumns;
  private final RoleChoice choice;
  private @Nullable Roles roles;
  private @Nullable RowMapper mapper;
  private @Nullable Inquiry inquiry;
  private @Nullable Drift drift;

  /** The roles by which rows without keys are told apart before the choice. */
  private @Nullable Roles interim;

  /**
   * Goes on with the roles that were saved, if any.
   *
   * @param earliestColumns of the first record in the table's topic
   */
  public ParentRows(
      TableOptions options,
      @Nullable Roles saved,
      Consumer<Roles> saver,
      Supplier<List<String>> earliestColumns,
      Consumer<String> notes) {
    this.options = options;
    this.saver = saver;
    this.earliestColumns = earliestColumns;
    this.notes = notes;
    choice = new RoleChoice(options, notes);
    if (saved != null) {
      use(saved);
    }
  }

  /** Whether the row cannot be mapped until the roles have been chosen. */
  public boolean awaitsRoles(FeedRow row) {
    return mapper == null && row.image() != null && row.fault() == null;
  }

  /**
   * What a row is to its network. Null if {@code --where} leaves it out.
   *
   * @param inherited what 0.2.0 made of it, if the row still needs that
   */
  public @Nullable Row map(FeedRow row, @Nullable Row inherited) {
    RowImage image = row.image();
    Row mapped = null;
    if (image != null && roles != null) {
      adopt(choice.extend(roles, image, row.origin().captured()));
      mapped =
          Objects.requireNonNull(mapper)
              .map(row, image, inherited == null ? null : inherited.node());
      if (mapped != null && inquiry != null) {
        inquiry.watcher.accept(image);
      }
    } else if (inherited != null) {
      mapped = underPresentRules(inherited);
    }
    String fault = row.fault();
    return fault == null
        ? mapped
        : new Row(
            row.key(),
            mapped != null
                ? mapped.networkId()
                : Objects.requireNonNullElse(options.networkId(), Row.NO_NETWORK),
            null,
            new Row.Fault(Exclusion.UNREADABLE, fault),
            row.arrival(),
            row.origin().captured());
  }

  /** A row's network and id. Null if it lacks either. */
  public @Nullable String identity(RowImage image) {
    if (roles != null) {
      return RowMapper.identity(image, roles, options);
    }
    if (interim == null || !interim.columns().equals(image.columns())) {
      interim = choice.header(image.columns()).roles();
    }
    return RowMapper.identity(image, interim, options);
  }

  /**
   * Looks at the table after it has changed. That reads all its rows at first, and while something
   * is wrong.
   *
   * @return whether the roles have just been chosen, so that all rows can be mapped
   */
  public boolean review(FeedTable table) {
    if (roles == null) {
      return choose(table);
    }
    // What is asked may come from values that are no longer there.
    if (inquiry == null || inquiry.ask() != null) {
      inquiry = new Inquiry(table, roles.columns(), roles);
    }
    drift = inquiry.ask();
    return false;
  }

  /** Why no network may change, as of the last review. */
  public @Nullable Drift drift() {
    return drift;
  }

  private boolean choose(FeedTable table) {
    List<List<String>> candidates = choice.candidates(table, earliestColumns);
    List<String> columns =
        candidates.stream()
            .filter(each -> choice.problems(each).isEmpty())
            .findFirst()
            .orElse(null);
    if (columns == null) {
      drift =
          candidates.isEmpty()
              ? null
              : new Drift(
                  Drift.Reason.MISSING_COLUMN,
                  String.join(" ", choice.problems(candidates.get(candidates.size() - 1))));
      return false;
    }
    Inquiry first = new Inquiry(table, columns, null);
    drift = first.ask();
    if (drift != null) {
      return false;
    }
    adopt(first.header.roles());
    return true;
  }

  private void adopt(Roles next) {
    if (!next.equals(roles)) {
      saver.accept(next);
      use(next);
    }
  }

  private void use(Roles next) {
    roles = next;
    mapper = new RowMapper(options, next, notes);
    inquiry = null;
    choice.describe(next);
  }

  private static void forEachKept(FeedTable table, RowMapper filter, Consumer<RowImage> visitor) {
    table.forEach(
        row -> {
          try {
            if (row.image() != null && filter.keeps(row.image())) {
              visitor.accept(row.image());
            }
          } catch (BadRow reportedElsewhere) {
            // It is in no network, whatever the answer.
          }
        });
  }

  /** 0.2.0 kept the padding of ids, and took a row that is its own parent for a cycle. */
  private Row underPresentRules(Row row) {
    Node node = row.node();
    if (node == null || Cells.trim(node.id()).isEmpty()) {
      return row;
    }
    String id = Cells.trim(node.id());
    String parentId = node.parentId() == null ? null : Cells.trim(node.parentId());
    long rootCost = Objects.requireNonNullElse(options.rootCost(), node.cost());
    boolean isRoot =
        parentId != null
            && (parentId.isEmpty() || parentId.equals(id) || id.equals(options.root()))
            && (options.root() == null || id.equals(options.root()))
            && rootCost > 0
            && node.pin() != Pin.FORBIDDEN;
    return new Row(
        row.key(),
        options.networkId() != null ? row.networkId() : Cells.trim(row.networkId()),
        new Node(
            id,
            isRoot ? null : parentId,
            node.profit(),
            isRoot ? rootCost : node.cost(),
            node.pin(),
            node.label(),
            node.x(),
            node.y()),
        null,
        row.arrival(),
        row.captured());
  }
}
