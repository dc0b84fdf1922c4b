package dev.coppice.files.network;

import dev.coppice.files.source.SourceRows;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.SourceFile;
import java.util.List;

/**
 * How a graph came from its sources.
 *
 * @param name of the first source of links
 * @param files empty unless {@link ReadOptions#listsFiles} asked for them
 * @param rows empty unless {@link ReadOptions#keepsRows} asked for them
 * @param dropped what reading left out, which is no link
 * @param notes what was inferred, skipped or dropped, in printable lines
 * @param cutOffRows the rows of what the root cannot reach
 */
public record Provenance(
    String name,
    List<SourceFile> files,
    SourceRows rows,
    Dropped dropped,
    List<String> notes,
    List<Place> cutOffRows) {}
