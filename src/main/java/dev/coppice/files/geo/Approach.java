package dev.coppice.files.geo;

import org.locationtech.jts.geom.Coordinate;

/**
 * A straight way from a street to a building or a plant.
 *
 * @param arrival where it ends: at a point, or on an outline
 * @param distance in metres of the plane
 */
public record Approach(Spot spot, Coordinate arrival, double distance) {}
