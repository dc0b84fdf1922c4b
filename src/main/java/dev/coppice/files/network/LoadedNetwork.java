package dev.coppice.files.network;

import dev.coppice.files.map.NetworkMap;
import dev.coppice.files.table.SourceFile;
import dev.coppice.network.model.Node;
import dev.coppice.routing.RouteQuality;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A tree that the engine accepts, and how it came from the files.
 *
 * @param nodes parents before children, and otherwise in the order of the files
 * @param files empty unless {@link ReadOptions#listsFiles} asked for them
 * @param flags the flags and formulas that the reading was given
 * @param notes what was inferred, rounded, skipped or dropped, in printable lines
 * @param routing how good the routes are, if they were chosen
 * @param map where the links run, if the files were maps; positions are then longitude and latitude
 */
public record LoadedNetwork(
    List<Node> nodes,
    List<SourceFile> files,
    List<Flag> flags,
    Dropped dropped,
    List<String> notes,
    @Nullable RouteQuality routing,
    @Nullable NetworkMap map) {

  /** A flag, and its value unless it is a switch. */
  public record Flag(String name, @Nullable String value) {}
}
