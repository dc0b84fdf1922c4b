package dev.coppice.cli.options;

import dev.coppice.bridge.parents.TableOptions;
import dev.coppice.bridge.table.FeedOptions;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Heading;
import dev.coppice.network.model.Ids;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that say how the rows of a database table become networks. */
public final class FeedFlags {
  @Spec private CommandSpec command;

  @Option(names = "--network", paramLabel = "ID", description = "The network of every row.")
  private @Nullable String networkId;

  @Option(names = "--network-column", paramLabel = "HEADER", description = "Each row's network.")
  private @Nullable String networkColumn;

  @Option(
      names = "--decimals-as-text",
      description = "In JSON without a schema, text such as \"1200\" is a number and never base64.")
  private boolean decimalsAsText;

  @Heading(Heading.Group.SOURCES)
  @Option(
      names = "--no-parent",
      paramLabel = "VALUE",
      description = "The parent that marks a root, such as 0, beside null.")
  private @Nullable String noParent;

  @Mixin private RowFlags rows = new RowFlags();
  @Mixin private RowFormulaFlags formulas = new RowFormulaFlags();

  @Mixin private StreetFlags streets = new StreetFlags();

  /** The options for streets if routes are asked for, and else for a parent table. */
  public FeedOptions feedOptions() {
    if (!streets.routes()) {
      streets.refuseAny(command);
      return options();
    }
    checkNetworks();
    if (noParent != null) {
      throw CommandFailure.usage(
          "--no-parent is for a parent table, which has no routes to choose. Leave it or --route out.");
    }
    return streets.options(
        command,
        networkId,
        networkColumn,
        study -> {
          rows.fill(study);
          formulas.fill(study);
        });
  }

  private void checkNetworks() {
    if ((networkId == null) == (networkColumn == null)) {
      throw CommandFailure.usage(
          "Give either --network ID, if the table is one network, or --network-column NAME, if each row names its own.");
    }
    if (networkId != null) {
      Ids.checkNetwork(networkId);
    }
  }

  /** The options for a parent table. */
  public TableOptions options() {
    checkNetworks();
    boolean lastWins = command.commandLine().isOverwrittenOptionsAllowed();
    return FlagValues.checked(
        command,
        () ->
            rows.forFeed(
                networkId,
                networkColumn,
                decimalsAsText,
                noParent == null ? null : noParent.strip(),
                formulas.forFeed(lastWins),
                lastWins));
  }
}
