package dev.cdt.spark.labels;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Column.Kind;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.pipeline.Conditions;
import dev.cdt.engine.result.Result;
import dev.cdt.io.Export;
import dev.cdt.io.rules.Markers;
import dev.cdt.spark.ResultColumns;
import dev.cdt.testsupport.ChosenRules;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Random rules on random tables get the same labels everywhere: those of the values' stated meanings. For a longer
 * search, give -Dcdt.tables=20.
 */
class SameLabelsTest {
    private static final int ROWS = 150;
    private static final List<String> NAMES = List.of(
            "select",
            "true",
            "the \"site\"; -- it's",
            "x.`1` a",
            "back\\slash\\",
            "[a]]",
            "a?b:c",
            "Größe 体重",
            "1",
            "%s */ /*",
            "${e://Field/x}",
            "$1 {fn x}",
            "#2");
    private static final List<Study> STUDIES = IntStream.range(0, Integer.getInteger("cdt.tables", 1))
            .mapToObj(SameLabelsTest::study)
            .toList();

    private record Study(List<Stored> table, List<Case> cases) {}

    private record Case(Result result, List<String> labels, boolean plain) {
        boolean testsADuration() {
            return Conditions.features(result).stream().anyMatch(feature -> feature.kind() == Kind.DURATION);
        }
    }

    /** Every variable has overlapping rules of its own, and then they meet in trees. */
    private static Study study(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int count = Variable.ALL.size();
        List<String> names = IntStream.range(0, count)
                .mapToObj(j -> NAMES.get(j % NAMES.size()) + (j < NAMES.size() ? "" : j))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(names, new Random(seed));
        List<Variable.Sample> samples = IntStream.range(0, count)
                .mapToObj(j -> Variable.ALL.get(j).sample(names.get(j), ROWS, random))
                .toList();

        List<Case> cases = new ArrayList<>();
        for (int j = 0; j < count; j++) {
            Variable variable = Variable.ALL.get(j);
            String name = names.get(j);
            List<Rule> rules = Stream.generate(() -> variable.split(name, random))
                    .limit(Math.min(6, variable.known().size() + 1))
                    .map(split -> Rule.of(random.nextBoolean() ? split : split.negate()))
                    .toList();
            cases.add(labelled(samples, false, rules, variable.plain(), random));
        }
        Supplier<Condition> splits = () -> {
            int j = random.nextInt(count);
            return Variable.ALL.get(j).split(names.get(j), random);
        };
        for (int tree = 0; tree < 8; tree++) {
            cases.add(labelled(samples, true, ChosenRules.leaves(Rule.of(), tree % 4, splits), false, random));
        }
        return new Study(samples.stream().map(Variable.Sample::stored).toList(), cases);
    }

    /** It is drawn for each feature whether the study had blanks, and whether it had categories that are not listed. */
    private static Case labelled(
            List<Variable.Sample> samples,
            boolean partition,
            List<Rule> rules,
            boolean plain,
            SplittableRandom random) {
        Table meant = Table.of(samples.stream().map(Variable.Sample::meant).toList());
        List<Object> features = new ArrayList<>();
        Map<String, IntPredicate> unknown = new HashMap<>();
        for (Variable.Sample sample : samples) {
            Column column = sample.meant();
            boolean hasMissing = random.nextInt(3) > 0;
            boolean hasUnlisted = column.isCategorical() && random.nextInt(4) == 0;
            features.add(Map.of(
                    "name",
                    column.name(),
                    "kind",
                    column.kind().name().toLowerCase(Locale.ROOT),
                    "hasMissing",
                    hasMissing,
                    "hasUnlisted",
                    hasUnlisted));
            unknown.put(
                    column.name(),
                    row -> sample.unseen().get(row) ? !hasUnlisted : column.isMissing(row) && !hasMissing);
        }
        Map<String, Object> document =
                Labels.current(ChosenRules.in(Labels.released("bool").toDocument(), meant, partition, rules));
        document.put("features", features);
        List<String> labels = IntStream.range(0, ROWS)
                .mapToObj(row -> IntStream.range(0, rules.size())
                        .filter(rule -> rules.get(rule).on(meant).test(row))
                        .filter(rule -> (partition ? rules.subList(rule, rule + 1) : rules)
                                .stream()
                                        .flatMap(each -> each.conditions().stream())
                                        .noneMatch(condition ->
                                                unknown.get(condition.feature()).test(row)))
                        .mapToObj(rule -> "" + (rule + 1))
                        .collect(Collectors.joining(";")))
                .toList();
        Result result = Result.fromDocument(ChosenRules.withSource(document, Markers.asSource(Variable.MARKERS)));
        return new Case(result, labels, plain);
    }

    @FunctionalInterface
    private interface Labelling {
        List<String> of(Result result) throws Exception;
    }

    /** A failure names the rules, and the first row that is wrong. */
    private static void check(Study study, Predicate<Case> supported, Labelling labelling) throws Exception {
        List<String> faults = new ArrayList<>();
        for (Case each : study.cases()) {
            if (!supported.test(each)) {
                continue;
            }
            List<String> labels = labelling.of(each.result());
            assertThat(labels).hasSize(ROWS);
            String rules = each.result().subgroups().stream()
                    .map(subgroup -> subgroup.rule().toString())
                    .collect(Collectors.joining("\n"));
            IntStream.range(0, ROWS)
                    .filter(row -> !labels.get(row).equals(each.labels().get(row)))
                    .limit(1)
                    .forEach(row -> faults.add(rules + "\ngives " + labels.get(row) + ", not "
                            + each.labels().get(row) + ", to "
                            + study.table().stream()
                                    .filter(column -> rules.contains(column.name() + " "))
                                    .map(column ->
                                            column.type() + " " + column.cells().get(row))
                                    .toList()));
        }
        assertThat(faults).isEmpty();
    }

    @Test
    void applyOnTextAndOnParquet(@TempDir Path folder) throws Exception {
        for (Study study : STUDIES) {
            Path csv = Files.writeString(folder.resolve("t.csv"), Stored.csv(study.table()));
            check(study, each -> true, result -> Labels.applied(result, csv));
            Path parquet = folder.resolve("t.parquet");
            Engine.DUCKDB.store(study.table());
            Engine.DUCKDB.execute("COPY t TO '" + parquet + "'");
            check(study, each -> true, result -> Labels.applied(result, parquet));
        }
    }

    @Test
    void sparksColumns() throws Exception {
        for (Study study : STUDIES) {
            Engine.SPARK.store(study.table());
            Dataset<Row> rows = Engine.spark().table("t");
            check(
                    study,
                    each -> true,
                    result -> Engine.texts(
                            rows.select(ResultColumns.of(result, rows.schema())
                                    .subgroup()
                                    .as("subgroup")),
                            "subgroup"));
        }
    }

    @ParameterizedTest
    @EnumSource
    void sqlInItsDialect(Engine engine) throws Exception {
        for (Study study : STUDIES) {
            engine.store(study.table());
            check(
                    study,
                    each -> (engine != Engine.SQLITE && engine != Engine.MYSQL) || !each.testsADuration(),
                    result -> engine.evaluate(Export.sql(result, engine.dialect())));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "DUCKDB"})
    void sqlWithoutADialect(Engine engine) throws Exception {
        for (Study study : STUDIES) {
            engine.store(study.table());
            check(study, Case::plain, result -> engine.evaluate(Export.sql(result)));
        }
    }
}
