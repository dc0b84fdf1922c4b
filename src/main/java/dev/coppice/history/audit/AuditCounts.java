package dev.coppice.history.audit;

import java.util.LinkedHashMap;
import java.util.Map;

/** What an audit has seen. */
public final class AuditCounts {
  long records;
  long recommendations;
  long rejections;
  long unknownSchemas;
  long stagedParts;
  long incompleteEvents;
  long passedOn;
  long pending;
  long planEntries;
  long proved;
  long checkpoints;
  long snapshots;
  long trustedParts;
  long trustedOutcomes;
  long trustedSnapshots;
  long uncheckedRecords;

  /** Whether no event was met at all, in any state. */
  public boolean isBlank() {
    return recommendations
            + rejections
            + stagedParts
            + passedOn
            + pending
            + trustedParts
            + trustedOutcomes
            + uncheckedRecords
        == 0;
  }

  /** The counts by name, in the order in which they are reported. */
  public Map<String, Long> counts() {
    Map<String, Long> counts = new LinkedHashMap<>();
    counts.put("records", records);
    counts.put("recommendations", recommendations);
    counts.put("rejections", rejections);
    counts.put("unknownSchemas", unknownSchemas);
    counts.put("stagedParts", stagedParts);
    counts.put("incompleteEvents", incompleteEvents);
    counts.put("passedOn", passedOn);
    counts.put("pending", pending);
    counts.put("planEntries", planEntries);
    counts.put("proved", proved);
    counts.put("checkpoints", checkpoints);
    counts.put("snapshots", snapshots);
    counts.put("trustedParts", trustedParts);
    counts.put("trustedOutcomes", trustedOutcomes);
    counts.put("trustedSnapshots", trustedSnapshots);
    counts.put("uncheckedRecords", uncheckedRecords);
    return counts;
  }
}
