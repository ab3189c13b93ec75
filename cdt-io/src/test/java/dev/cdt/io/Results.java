package dev.cdt.io;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Student;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Result;
import dev.cdt.testsupport.ChosenRules;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Results with chosen rules, in which subgroup k has the effect k + 0.5 and hangs from the root. */
final class Results {
    private Results() {}

    static Result version1() {
        return ResultFile.read(new ByteArrayInputStream(Fixtures.bytes("result-v1.json")), "result-v1.json");
    }

    static Result of(Table table, boolean partition, List<Rule> rules) {
        return Result.fromDocument(ChosenRules.in(version1().toDocument(), table, partition, rules));
    }

    /** The two sides of one condition. */
    static Result split(Table table, Condition condition) {
        return of(table, true, List.of(Rule.of(condition), Rule.of(condition.negate())));
    }

    /** A real analysis of a simulated outcome, whose student gives these rules. */
    static Result fitted(Table covariates, RuleSet rules) {
        SplittableRandom random = new SplittableRandom(1);
        List<Column> columns = new ArrayList<>(covariates.columns());
        columns.add(Column.numeric(
                "treatment",
                random.ints(covariates.rowCount(), 0, 2).asDoubleStream().toArray()));
        columns.add(
                Column.numeric("outcome", random.doubles(covariates.rowCount()).toArray()));
        return Cdt.builder()
                .plugins(Plugins.installed().with(new Arbitrary()).with(new Given(rules)))
                .teacher("arbitrary")
                .student("given")
                .recipe("paper")
                .bootstraps(0)
                .build()
                .fit(Table.of(columns));
    }

    private record Arbitrary() implements Teacher {
        @Override
        public String id() {
            return "arbitrary";
        }

        @Override
        public Model fit(Study study, Context context) {
            return table ->
                    IntStream.range(0, table.rowCount()).asDoubleStream().toArray();
        }
    }

    private record Given(RuleSet rules) implements Student {
        @Override
        public String id() {
            return "given";
        }

        @Override
        public Set<Capability> capabilities() {
            return Set.of(Capability.values());
        }

        @Override
        public RuleSet fit(Sample sample, Context context) {
            return rules;
        }
    }

    static Result withSource(Result result, Map<String, String> source) {
        return Result.fromDocument(ChosenRules.withSource(result.toDocument(), source));
    }
}
