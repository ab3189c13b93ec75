package dev.cdt.engine.scores;

import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.spi.Model;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Covariate;
import dev.cdt.engine.design.RuleWording;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Rows among which one arm is all but absent.
 *
 * @param exceptions those that are in that arm after all
 * @param gradual whether the trend in the other rows foretells it. If not, some rule keeps these people from the arm
 */
public record Region(Rule rule, boolean lacksTreated, long rows, long exceptions, boolean gradual)
        implements Serializable {
    public Region(Rule rule, boolean lacksTreated, long rows, long exceptions) {
        this(rule, lacksTreated, rows, exceptions, false);
    }

    /** It is gradual if a model of the other rows gives its rows under 5% of the arm, and under a fifth of that arm's share. */
    Region judgedBy(double[] propensities, double treatedShare) {
        double treated = Arrays.stream(propensities).average().orElse(treatedShare);
        boolean foretold = lacksTreated
                ? treated < Math.min(0.05, treatedShare / 5)
                : 1 - treated < Math.min(0.05, (1 - treatedShare) / 5);
        return new Region(rule, lacksTreated, rows, exceptions, foretold);
    }

    /** A propensity model of the other rows, with each region's treated share inside that region. */
    record Around(Model others, List<Region> regions) implements Model, Serializable {
        @Override
        public double[] predict(Table covariates) {
            return fill(Propensities.checked(others, covariates), regions, covariates);
        }
    }

    static double[] fill(double[] propensities, List<Region> regions, Table covariates) {
        for (Region region : regions) {
            double share = (double) region.exceptions / region.rows;
            Arrays.stream(region.rule.rows(covariates))
                    .forEach(row -> propensities[row] = region.lacksTreated ? share : 1 - share);
        }
        return propensities;
    }

    public String describe(Table covariates) {
        RuleWording wording = new RuleWording(rule.conditions().stream()
                .map(each -> Covariate.of(covariates.column(each.feature())))
                .toList());
        return "Of the " + Words.count(rows, "row") + " where " + wording.describe(rule) + ", "
                + (exceptions == 0 ? "none is " : "only " + exceptions + (exceptions == 1 ? " is " : " are "))
                + (lacksTreated ? "treated." : "in the control arm.");
    }
}
