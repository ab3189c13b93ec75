package dev.cdt.engine.pipeline;

import dev.cdt.api.data.Column;
import java.util.BitSet;

/**
 * A new column, with its values as the rules see them.
 *
 * @param unknown the rows of which the study says nothing: an unseen category, or a blank where it had none
 */
public record Observed(Column column, BitSet unknown) {}
