package dev.coppice.files.formula;

import com.ezylang.evalex.parser.ASTNode;
import com.ezylang.evalex.parser.Token.TokenType;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/** Questions about the nodes of a formula's syntax tree. */
final class Syntax {
  private Syntax() {}

  /** The column that a node stands for, or -1. */
  static int column(ASTNode node) {
    return is(node, TokenType.VARIABLE_OR_CONSTANT) && name(node).startsWith("c")
        ? Integer.parseInt(name(node).substring(1))
        : -1;
  }

  /** The columns that it and all below it read. */
  static int[] columnsOf(ASTNode top) {
    BitSet columns = new BitSet();
    Deque<ASTNode> open = new ArrayDeque<>(List.of(top));
    while (!open.isEmpty()) {
      ASTNode node = open.pop();
      if (column(node) >= 0) {
        columns.set(column(node));
      }
      open.addAll(node.getParameters());
    }
    return columns.stream().toArray();
  }

  static boolean isConstant(ASTNode node) {
    return columnsOf(node).length == 0;
  }

  static boolean isText(ASTNode node) {
    return is(node, TokenType.STRING_LITERAL);
  }

  static ASTNode argument(ASTNode node, int index) {
    return node.getParameters().get(index);
  }

  /** Its sign, its function's name or its literal value. */
  static String name(ASTNode node) {
    return node.getToken().getValue();
  }

  static boolean is(ASTNode node, TokenType type) {
    return node.getToken().getType() == type;
  }
}
