package dev.coppice.planning;

import dev.coppice.network.Objective;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An optimal plan, under the field names of a recommendation. */
public record Solution(
    Objective objective,
    String profit,
    String cost,
    @Nullable Double ratio,
    int planSize,
    int networkSize,
    List<String> nodes) {}
