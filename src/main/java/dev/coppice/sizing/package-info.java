/**
 * Plans whose links cost more the more they carry: the customers, the sizes and, on a graph, the
 * routes. Internal: not part of the library's API.
 */
@NullMarked
package dev.coppice.sizing;

import org.jspecify.annotations.NullMarked;
