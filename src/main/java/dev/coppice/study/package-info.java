/**
 * Plans a network from maps or tables, with no Kafka: read once, then route and ask as often as you
 * like.
 *
 * <pre>{@code
 * Study study =
 *     Study.builder()
 *         .links(Path.of("streets.geojson"))
 *         .nodes(Path.of("buildings.geojson"))
 *         .rootAt(9.4997, 50.1)
 *         .rootCost("500")
 *         .read();
 * RoutedTree tree = study.route(Question.bestRatio());
 * tree.exportPlan().write(Path.of("plan.gpkg"));
 * }</pre>
 *
 * <ol>
 *   <li>A {@link dev.coppice.study.StudyBuilder} takes sources and options, and reads them into a
 *       {@link dev.coppice.study.Study}: a graph of priced nodes and links.
 *   <li>The study is routed for a {@link dev.coppice.study.Question}, and gives a {@link
 *       dev.coppice.study.RoutedTree}.
 *   <li>The tree answers: the plan, phases, stages, budgets, explanations, what-ifs and exports.
 * </ol>
 *
 * <p>All but the builder are immutable, may be shared by threads, and hold no file open. The same
 * input and question always give the same answer. Amounts are decimal text such as {@code
 * "1250.5"}, as in events, and count to six places.
 *
 * <p>A bad argument raises an {@link java.lang.IllegalArgumentException} at once. Bad data, or a
 * question that has no answer, raises a {@link dev.coppice.study.StudyException}.
 */
@NullMarked
package dev.coppice.study;

import org.jspecify.annotations.NullMarked;
