package dev.coppice.files.columns;

import dev.coppice.files.table.Diagnostics;

/** What a formula is given for. */
public enum FormulaUse {
  COST("--cost-formula"),
  PROFIT("--profit-formula"),
  NODE_COST("--node-cost-formula"),
  CONNECTION("--connection-formula"),
  LOAD("--load-formula"),
  RUNNING_COST("--running-cost-formula"),
  PLANT_COST("--plant-cost-formula"),
  GAP("--gap-formula"),
  TAP_WHERE("--tap-where"),
  WHERE("--where"),
  NODES_WHERE("--nodes-where");

  public final String flag;

  FormulaUse(String flag) {
    this.flag = flag;
  }

  /** The flag with a formula, ready to paste. */
  public String with(String formula) {
    return Diagnostics.flag(flag, formula);
  }
}
