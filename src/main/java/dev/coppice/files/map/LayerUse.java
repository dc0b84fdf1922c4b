package dev.coppice.files.map;

/** What a layer is read as. */
enum LayerUse {
  STREETS("street", "lines", "--sheet"),
  BUILDINGS("building", "points or polygons", "--nodes-sheet"),
  PLANTS("plant", "points or polygons", "--root-sheet");

  final String noun;
  final String shapes;
  final String sheetFlag;

  LayerUse(String noun, String shapes, String sheetFlag) {
    this.noun = noun;
    this.shapes = shapes;
    this.sheetFlag = sheetFlag;
  }

  /** Points have the dimension 0, lines 1 and polygons 2. */
  boolean takes(int dimension) {
    return (dimension == 1) == (this == STREETS);
  }
}
