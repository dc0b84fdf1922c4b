package dev.coppice.bridge.streets;

import dev.coppice.bridge.table.FeedOptions;
import dev.coppice.json.Json;
import dev.coppice.network.Network;
import dev.coppice.study.Question;
import dev.coppice.study.StudyBuilder;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How a table of streets or links, and a table of customers, become routed networks.
 *
 * @param networkId the network of every row, or null if {@code networkColumn} names each row's own
 * @param study gives a new builder for a network, with all options but the two tables; thread-safe
 * @param question how to route; its objective gives way to the live network's
 * @param live reads a network as the service has it now, or gives null; thread-safe
 */
public record StreetOptions(
    @Nullable String networkId,
    @Nullable String networkColumn,
    @Nullable String nodesTopic,
    Function<String, StudyBuilder> study,
    Question question,
    Function<String, @Nullable Network> live)
    implements FeedOptions {

  /** Without a way to read live networks. */
  public StreetOptions(
      @Nullable String networkId,
      @Nullable String networkColumn,
      @Nullable String nodesTopic,
      Function<String, StudyBuilder> study,
      Question question) {
    this(networkId, networkColumn, nodesTopic, study, question, id -> null);
  }

  /**
   * Reading a network replays a partition's history. So the networks of a column, which may be
   * thousands, are not read.
   */
  public StreetOptions withLive(Function<String, @Nullable Network> reader) {
    return networkId == null
        ? this
        : new StreetOptions(networkId, networkColumn, nodesTopic, study, question, reader);
  }

  /**
   * Rows are stored as cells and routed again at each start, so other flags can share the state.
   */
  @Override
  public String fingerprint() {
    return Json.line(Arrays.asList("streets", networkId, networkColumn, nodesTopic));
  }
}
