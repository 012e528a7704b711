package org.optbias.internal.report;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A figure of the report.
 *
 * @param title what it shows
 * @param caption how to read it
 * @param data what {@code figures.js} draws
 */
public record Figure(String title, String caption, Map<String, @Nullable Object> data) {}
