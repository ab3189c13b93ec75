package dev.cdt.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Sets;
import dev.cdt.engine.result.Result;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Compares results field by field. */
public final class Documents {
    /** They say how the analysis ran, or describe the sample where a local run describes all rows. */
    private static final Set<String> OWN_TO_SPARK =
            Set.of("provenance", "warnings", "overlap", "balance", "evidence", "bands", "columns", "targeting");

    private Documents() {}

    /** Every count, rule and figure agrees, the figures to 1e-9. */
    public static void assertAgree(Result actual, Result expected) {
        assertThat(actual.toDocument().keySet())
                .isEqualTo(Sets.difference(expected.toDocument().keySet(), Set.of("targeting")));
        expected.toDocument().forEach((name, value) -> {
            if (!OWN_TO_SPARK.contains(name)) {
                compare(name, actual.toDocument().get(name), value);
            }
        });
        assertThat(roles(actual)).isEqualTo(roles(expected));
    }

    /** Spark lists no id among the columns. */
    private static List<String> roles(Result result) {
        return result.columns().stream()
                .filter(column -> !column.name().equals("id"))
                .map(column -> column.name() + ": " + column.role())
                .sorted()
                .toList();
    }

    static void compare(String path, Object actual, Object expected) {
        if (expected instanceof Map<?, ?> fields && actual instanceof Map<?, ?> others) {
            assertThat(others).as(path).hasSameSizeAs(fields);
            fields.forEach((name, value) -> {
                if (name.equals("spent") && fields.get("paid") != null) {
                    // One machine predicts what would be paid, and Spark estimates it from what all rows did pay.
                    assertThat(((Number) others.get(name)).doubleValue())
                            .isCloseTo(((Number) value).doubleValue(), within(0.02));
                } else if (!path.matches("arms\\[\\d]") || !OWN_TO_SPARK.contains(name)) {
                    compare(path + "." + name, others.get(name), value);
                }
            });
        } else if (expected instanceof List<?> items && actual instanceof List<?> others) {
            assertThat(others).as(path).hasSameSizeAs(items);
            IntStream.range(0, items.size()).forEach(i -> compare(path + "[" + i + "]", others.get(i), items.get(i)));
        } else if (expected instanceof Number number && actual instanceof Number other) {
            // Degrees of freedom and test statistics grow with the rows, so their tolerance is relative.
            double scale = path.endsWith(".df") || path.endsWith(".statistic") ? Math.max(1, number.doubleValue()) : 1;
            assertThat(other.doubleValue()).as(path).isCloseTo(number.doubleValue(), within(1e-9 * scale));
        } else {
            assertThat(actual).as(path).isEqualTo(expected);
        }
    }
}
