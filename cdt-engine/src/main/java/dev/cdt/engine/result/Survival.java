package dev.cdt.engine.result;

import dev.cdt.engine.document.SurvivalFormat;
import java.util.List;
import java.util.Optional;

/**
 * What times to an event show by themselves, beside the effects. These figures allow for censoring only where it has
 * nothing to do with the event; the effects also allow for censoring that depends on the covariates.
 */
public final class Survival {
    private final SurvivalFormat.Survival fields;

    Survival(SurvivalFormat.Survival fields) {
        this.fields = fields;
    }

    /** The event column's name. */
    public String event() {
        return fields.event();
    }

    /** Its value in the rows that had the event. */
    public String eventValue() {
        return fields.eventValue();
    }

    /** How many rows had so small a chance of being followed to the horizon that it was raised to a bound. */
    public long bounded() {
        return fields.bounded();
    }

    /** Whether curves are weighted by the inverse of each row's chance of its arm. So are hazard ratios, unless strata alone set that chance. */
    public boolean isBalanced() {
        return fields.balanced();
    }

    /** The column of strata, if hazard ratios compare the arms within each. */
    public Optional<String> stratifiedBy() {
        return fields.stratifiedBy();
    }

    /** The times at which {@link Curve#atRisk()} counts, evenly spaced from 0. */
    public List<Double> riskTimes() {
        return fields.riskTimes();
    }

    /** In all used rows. */
    public Arms overall() {
        return new Arms(fields.overall());
    }

    /** In the rows that the subgroup's effect comes from. */
    public Arms of(Subgroup subgroup) {
        return new Arms(fields.subgroups().get(subgroup.id() - 1));
    }

    /** The two arms of some rows. */
    public static final class Arms {
        private final SurvivalFormat.Arms fields;

        private Arms(SurvivalFormat.Arms fields) {
            this.fields = fields;
        }

        public Curve treated() {
            return new Curve(fields.treated());
        }

        public Curve control() {
            return new Curve(fields.control());
        }

        /**
         * Cox's, of treated over control, in the whole follow-up. It is NaN if an arm has no events, and its bounds are
         * NaN if these same rows chose the subgroup.
         */
        public Interval hazardRatio() {
            return new Interval(fields.hazardRatio());
        }
    }

    /** One arm's Kaplan-Meier curve. Counts are of rows, whatever their weights. */
    public static final class Curve {
        private final SurvivalFormat.Curve fields;

        private Curve(SurvivalFormat.Curve fields) {
            this.fields = fields;
        }

        public long rows() {
            return fields.rows();
        }

        /** In the whole follow-up. */
        public long events() {
            return fields.events();
        }

        public long eventsByHorizon() {
            return fields.eventsByHorizon();
        }

        /** The area under the curve up to the horizon; NaN if its last row is censored before that. */
        public double restrictedMean() {
            return fields.restrictedMean();
        }

        /** Its height at the horizon; NaN as for {@link #restrictedMean()}. */
        public double survival() {
            return fields.survival();
        }

        /** When it steps down, and then when it ends. A curve of more than 100 steps is thinned to about so many. */
        public List<Double> times() {
            return fields.times();
        }

        /** Its height from each of those times on. It starts at 1. */
        public List<Double> heights() {
            return fields.heights();
        }

        /** The rows still at risk at each of {@link Survival#riskTimes()}. */
        public List<Long> atRisk() {
            return fields.atRisk();
        }
    }
}
