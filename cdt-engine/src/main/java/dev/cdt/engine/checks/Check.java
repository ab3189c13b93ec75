package dev.cdt.engine.checks;

import dev.cdt.engine.design.Cohort;
import java.util.List;

/** One general question, asked of the data before any subgroup is sought. */
interface Check {
    /** The short name by which {@code --accept} waives it. */
    String name();

    /** The rows as they should be analysed, where the data settle that. A waived check settles nothing. */
    default Cohort settle(Inspection data) {
        return data.cohort();
    }

    /**
     * Why the analysis would be wrong as it stands; none if it may go on. Each cause names its columns and the flag, or
     * the change to the file, that settles it. A waived cause is stored, so it quotes no single row's text.
     */
    List<String> causes(Inspection data);
}
