package dev.cdt.engine.result;

import dev.cdt.api.data.Column;
import dev.cdt.engine.document.Format;
import java.util.Optional;

/** What the effects are effects on, and in whom. */
public final class Estimand {
    private final Format.Estimand fields;

    Estimand(Format.Estimand fields) {
        this.fields = fields;
    }

    /** "difference" in mean outcome; or, for a time to an event, "rmst" or "survival". */
    public String kind() {
        return fields.kind();
    }

    /** The time up to which a time to an event is followed; else NaN. */
    public double horizon() {
        return fields.horizon();
    }

    /** What the effects are on, in a few words for a caption. The wording may change between releases. */
    public String describe(String outcome) {
        return switch (kind()) {
            case "rmst" -> "mean " + outcome + " up to " + Column.Kind.NUMERIC.format(horizon());
            case "survival" -> "the share with " + outcome + " beyond " + Column.Kind.NUMERIC.format(horizon());
            default -> outcome;
        };
    }

    /** "difference", or one of the ratios of treated over control: "ratio" of means, "odds" and "hazard". */
    public String scale() {
        return fields.scale();
    }

    /** The column of what was assigned, if the effects are on those who comply with it. The study's arms are then its values. */
    public Optional<String> instrument() {
        return fields.instrument();
    }

    /** "all", "treated" or "overlap": the people over whom every effect is averaged. */
    public String target() {
        return fields.target();
    }
}
