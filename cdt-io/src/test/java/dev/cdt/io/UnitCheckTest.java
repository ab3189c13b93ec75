package dev.cdt.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A column in another unit stops the labelling, and another population does not. All data are simulated. */
class UnitCheckTest {
    /** A measure, and the same in another unit. */
    enum Measure {
        YEARS_AS_MONTHS(random -> random.nextInt(20, 81), value -> value * 12),
        KILOGRAMS_AS_POUNDS(random -> 78 * Math.exp(0.18 * random.nextGaussian()), value -> value * 2.2046),
        CENTIMETRES_AS_INCHES(random -> 170 + 10 * random.nextGaussian(), value -> value / 2.54),
        CELSIUS_AS_FAHRENHEIT(random -> 37.2 + 0.6 * random.nextGaussian(), value -> 32 + 1.8 * value),
        GLUCOSE_AS_MILLIMOLES(random -> 110 * Math.exp(0.3 * random.nextGaussian()), value -> value / 18),
        PERCENT_AS_FRACTION(random -> random.nextDouble(100), value -> value / 100),
        SPEND_WITH_ZEROS_AS_CENTS(
                random -> random.nextInt(10) < 3 ? 0 : 40 * Math.exp(random.nextGaussian()), value -> value * 100),
        PROFIT_AS_THOUSANDS(random -> 5000 * random.nextGaussian(), value -> value / 1000);

        final ToDoubleFunction<SplittableRandom> draw;
        final DoubleUnaryOperator convert;

        Measure(ToDoubleFunction<SplittableRandom> draw, DoubleUnaryOperator convert) {
            this.draw = draw;
            this.convert = convert;
        }

        double[] sample(int rows, SplittableRandom random) {
            return DoubleStream.generate(() -> draw.applyAsDouble(random))
                    .limit(rows)
                    .toArray();
        }
    }

    private static final Result BY_AGE =
            cutAtTheMedian(new SplittableRandom(1).doubles(600, 20, 80).toArray());

    private static final Map<String, String> IN_PERCENT =
            Fixtures.read("k,x\n1,5%\n").source();

    private final StringWriter out = new StringWriter();

    private static Result cutAtTheMedian(double[] values) {
        Condition low = Condition.lessThan("x", DoubleStream.of(values).sorted().toArray()[values.length / 2]);
        return Results.fitted(
                Table.of(Column.numeric("x", values)), RuleSet.partition(List.of(Rule.of(low), Rule.of(low.negate()))));
    }

    private static boolean stops(Result result, DoubleStream values) {
        try {
            Labeller.of(result).label(Table.of(Column.numeric("x", values.toArray())));
            return false;
        } catch (InputException stop) {
            assertThat(stop).hasMessageContainingAll("\"x\"", "--accept units");
            return true;
        }
    }

    private Labelling label(Labeller labeller, String cells) throws IOException {
        return labeller.label(Fixtures.stream("k,x\n" + cells), "new.csv", out);
    }

    @ParameterizedTest
    @EnumSource
    void anotherUnitStopsAndAnotherPopulationDoesNot(Measure measure) {
        SplittableRandom random = new SplittableRandom(measure.name().hashCode());
        Result result = cutAtTheMedian(measure.sample(600, random));
        int caught = 0;
        int needless = 0;
        for (int file = 0; file < 200; file++) {
            caught += stops(result, DoubleStream.of(measure.sample(30, random)).map(measure.convert)) ? 1 : 0;
            double[] sorted =
                    DoubleStream.of(measure.sample(300, random)).sorted().toArray();
            needless += Stream.of(
                            Arrays.stream(sorted, 0, 30),
                            Arrays.stream(sorted, 270, 300),
                            DoubleStream.of(measure.sample(30, random)))
                    .filter(tenth -> stops(result, tenth))
                    .count();
        }

        assertThat(caught).as("of 200 files in the other unit").isGreaterThanOrEqualTo(190);
        assertThat(needless)
                .as("of 600 files of everyone, the lowest tenth or the highest")
                .isLessThanOrEqualTo(3);
    }

    @Test
    void patientsWhoAreOlderThanManyOfTheStudysAreLabelled() {
        assertThat(stops(BY_AGE, new SplittableRandom(2).doubles(500, 70, 95))).isFalse();
    }

    @Test
    void theRangeIsRoundedAndIgnoresTheMostExtremeRows() {
        double[] values = new SplittableRandom(3).doubles(600, 20.5, 79.5).toArray();
        System.arraycopy(new double[] {1234, 2345, 3456, 4567}, 0, values, 0, 4);
        Feature.Range range = cutAtTheMedian(values).features().get(0).range().orElseThrow();

        assertThat(range.low()).isIn(20.0, 21.0);
        assertThat(range.high()).isIn(79.0, 80.0);
    }

    @Test
    void fewerThanThirtyRowsGetAWarning() throws IOException {
        assertThat(label(Labeller.of(BY_AGE), "1,600\n".repeat(29)).warnings())
                .singleElement()
                .asString()
                .contains("another unit", "29 of 29");
        assertThatThrownBy(() -> label(Labeller.of(BY_AGE), "1,600\n".repeat(28) + "1,\n".repeat(2)))
                .hasMessageContaining("28 of 28");
    }

    @Test
    void aLongFileIsJudgedWholeBeforeAnyOfItIsWritten() throws IOException {
        assertThatThrownBy(() -> label(Labeller.of(BY_AGE), "1,30\n".repeat(60_000) + "1,600\n".repeat(70_000)))
                .hasMessageContaining("70000 of 130000");
        assertThat(out.toString()).isEmpty();

        label(Labeller.of(BY_AGE), "é,2\n".repeat(60_000) + "é,70\n".repeat(70_000));
        Map<String, Long> written = out.toString()
                .lines()
                .collect(Collectors.groupingBy(
                        line -> line.replaceAll(",[^,]*$", ""), LinkedHashMap::new, Collectors.counting()));
        assertThat(written)
                .containsExactly(
                        Map.entry("k,x,subgroup", 1L), Map.entry("é,2,1", 60_000L), Map.entry("é,70,2", 70_000L));
    }

    @Test
    void aWaiverIsRepeatedAndMustNameTheCheck() throws IOException {
        Labelling done = label(Labeller.of(BY_AGE).accept("units").reader(Fixtures.READER), "1,600\n".repeat(30));

        assertThat(done.rows()).isEqualTo(30);
        assertThat(done.warnings()).singleElement().asString().startsWith("Check \"units\" was waived.");
        assertThatThrownBy(() -> Labeller.of(BY_AGE).accept("unit")).hasMessageContaining("Did you mean \"units\"");
    }

    @Test
    void aLaterDateIsNoOtherUnit() {
        Condition early = Condition.lessThan("x", 19_100);
        Result result = Results.fitted(
                Table.of(Column.dates(
                        "x",
                        new SplittableRandom(4).doubles(200, 19_000, 19_200).toArray())),
                RuleSet.partition(List.of(Rule.of(early), Rule.of(early.negate()))));
        Table later = Table.of(Column.dates(
                "x", new SplittableRandom(5).doubles(40, 30_000, 31_000).toArray()));

        assertThat(Fixtures.texts(Labeller.of(result).label(later).column("subgroup")))
                .containsOnly("2");
    }

    @Test
    void aPercentSignIsJudgedByWhatTheAnalysisHad() throws IOException {
        Result fractions =
                cutAtTheMedian(new SplittableRandom(6).doubles(200, 0.1, 0.9).toArray());
        assertThatThrownBy(() -> label(Labeller.of(fractions), "1,0.3%\n")).hasMessageContaining("written in percent");
        assertThat(label(Labeller.of(Results.withSource(fractions, IN_PERCENT)), "1,0.3%\n")
                        .rows())
                .isOne();

        assertThat(label(Labeller.of(BY_AGE), "1,30%\n").rows()).isOne();
        assertThatThrownBy(() -> label(Labeller.of(Results.withSource(BY_AGE, IN_PERCENT)), "1,0.3\n"))
                .hasMessageContaining("another unit");
    }

    @Test
    void aStoredResultShowsByItsWarningThatItHadPercentages() throws IOException {
        Result plain = Results.split(Table.of(Column.numeric("x", 1)), Condition.lessThan("x", 0.2));
        Map<String, Object> document = new HashMap<>(plain.toDocument());
        document.put("warnings", List.of("Column \"x\" is read in percent: 12% is 12, not 0.12."));

        assertThatThrownBy(() -> label(Labeller.of(plain), "1,5%\n")).hasMessageContaining("written in percent");
        assertThat(label(Labeller.of(Result.fromDocument(document)), "1,5%\n").rows())
                .isOne();
    }
}
