/**
 * What becomes of each record of one events partition. The service and audits both run this, so it
 * decides from the log alone, never from a clock. Internal.
 */
@NullMarked
package dev.coppice.ledger;

import org.jspecify.annotations.NullMarked;
