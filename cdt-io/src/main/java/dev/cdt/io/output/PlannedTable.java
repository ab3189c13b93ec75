package dev.cdt.io.output;

import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Interaction;
import dev.cdt.engine.result.Interval;
import dev.cdt.engine.result.PlannedFactor;
import dev.cdt.engine.result.PlannedGroup;
import dev.cdt.engine.result.Result;
import java.io.IOException;
import java.io.Writer;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Writes planned.csv, as {@link ResultTables} writes the other tables. */
public final class PlannedTable {
    static final String HEADER =
            "outcome,arm,factor,prespecified,label,rule,treated,control,treated_events,control_events,"
                    + "treated_mean,control_mean,scale,estimate,se,lower,upper,withheld,shrunk,p,df,trend_p,"
                    + "unadjusted,unadjusted_se,unadjusted_lower,unadjusted_upper,nnt,"
                    + "ratio_scale,ratio,ratio_lower,ratio_upper,ratio_p,ratio_df,ratio_trend_p,earlier,earlier_lower,earlier_upper,action";

    private PlannedTable() {}

    /** A line for each level, with its factor's tests. Each outcome and arm starts with a line for all rows, which has no factor. */
    public static void write(Result result, Writer out) throws IOException {
        CsvWriter csv = new CsvWriter(out);
        csv.row(List.of(HEADER.split(",", -1)));
        Set<List<?>> begun = new HashSet<>();
        for (PlannedFactor factor : result.planned()) {
            String arm = factor.arm().orElse(result.study().treated());
            if (begun.add(List.of(factor.outcome(), arm))) {
                line(csv.text(factor.outcome()).text(arm).text("").text(""), factor, factor.overall(), false);
            }
            for (PlannedGroup group : factor.groups()) {
                csv.text(factor.outcome())
                        .text(arm)
                        .text(factor.name())
                        .text(Boolean.toString(factor.isPrespecified()));
                line(csv, factor, group, true);
            }
        }
    }

    private static void line(CsvWriter csv, PlannedFactor factor, PlannedGroup group, boolean tested)
            throws IOException {
        Effect plain = group.unadjusted();
        csv.text(group.label())
                .text(group.rule())
                .text(Long.toString(group.treated()))
                .text(Long.toString(group.control()));
        Stream.of(plain.treatedEvents(), plain.controlEvents())
                .forEach(events -> csv.text(events.isPresent() ? Long.toString(events.getAsLong()) : ""));
        csv.number(plain.treatedMean())
                .number(plain.controlMean())
                .text(factor.interaction().scale());
        effect(csv, group.effect()).text(group.withheld().orElse("")).number(group.shrunk());
        figures(csv, Optional.of(factor.interaction()).filter(test -> tested), PlannedTable::test);
        effect(csv, plain)
                .number(group.numberNeededToTreat())
                .text(factor.ratioTest().map(Interaction::scale).orElse(""));
        figures(csv, group.hazardRatio().or(() -> group.effect().riskRatio()), PlannedTable::interval);
        figures(csv, factor.ratioTest().filter(test -> tested), PlannedTable::test);
        figures(csv, group.earlier(), PlannedTable::interval);
        csv.text(group.action().orElse("")).endRow();
    }

    private static CsvWriter effect(CsvWriter csv, Effect effect) {
        return csv.number(effect.estimate())
                .number(effect.standardError())
                .number(effect.lower())
                .number(effect.upper());
    }

    private static <T> void figures(CsvWriter csv, Optional<T> source, Function<T, List<Double>> three) {
        source.map(three).orElse(Collections.nCopies(3, Double.NaN)).forEach(csv::number);
    }

    private static List<Double> test(Interaction test) {
        return List.of(test.p(), Double.isNaN(test.p()) ? Double.NaN : test.degreesOfFreedom(), test.trendP());
    }

    private static List<Double> interval(Interval interval) {
        return List.of(interval.estimate(), interval.lower(), interval.upper());
    }
}
