package dev.cdt.engine.stability;

import java.util.List;
import java.util.Map;

/**
 * What the bootstrap says of one teacher, at depths 1, 2, ...
 *
 * @param ssi the mean SSI; NaN if the teacher's predictions are constant
 * @param frequencies for each feature that was used, the share of trees that split on it at that depth
 */
public record TeacherStability(List<Double> ssi, List<Map<String, Double>> frequencies) {}
