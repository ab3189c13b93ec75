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
        return switch (scale().equals("hazard") ? "hazard" : kind()) {
            case "rmst" -> "mean " + outcome + " up to " + Column.Kind.NUMERIC.format(horizon());
            case "survival" -> "the share with " + outcome + " beyond " + Column.Kind.NUMERIC.format(horizon());
            default -> outcome;
        };
    }

    /** A heading: what is compared with what, on which scale, and in whom. The wording may change between releases. */
    public String title(StudySummary study, String treated) {
        return "Effect on " + describe(study.outcome()) + " of " + compared(study, treated);
    }

    /** The {@link #title} from its treatment on. */
    public String compared(StudySummary study, String treated) {
        String arms = " = " + treated + " versus " + study.control();
        return study.treatment()
                + instrument()
                        .map(column -> ", in those who comply with " + column + arms)
                        .orElse(arms)
                + switch (scale()) {
                    case "ratio" -> ", as a ratio";
                    case "odds" -> ", as an odds ratio";
                    case "hazard" -> ", as a hazard ratio";
                    default -> "";
                }
                + switch (target()) {
                    case "treated" -> instrument().isEmpty() ? ", among the treated" : ", among those assigned";
                    case "overlap" -> ", among those who could have had either";
                    default -> "";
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
