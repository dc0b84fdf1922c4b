package dev.coppice.study;

/**
 * A point. On a map it is in degrees of WGS 84; from a table it is whatever the table holds.
 *
 * @param x the longitude or easting
 * @param y the latitude or northing
 */
public record Position(double x, double y) {}
