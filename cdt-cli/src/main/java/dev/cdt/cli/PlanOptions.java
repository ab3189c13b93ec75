package dev.cdt.cli;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.io.TableReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The flags that name subgroups beforehand. */
final class PlanOptions {
    @Option(
            names = "--by",
            paramLabel = "COL[:CUT,...]",
            description =
                    "Planned subgroups: a column's categories, or its bands. age:45 gives < 45 and >= 45; \"age:<=45\" closes the other side.")
    List<String> by = new ArrayList<>();

    @Option(
            names = "--rule",
            paramLabel = "RULE",
            description = "A planned subgroup, against the rest: \"age >= 65 and sex = F\".")
    List<String> rules = new ArrayList<>();

    @Option(
            names = "--plan",
            paramLabel = "FILE",
            description = "A table of planned subgroups: factor, label, rule, prespecified.")
    @Nullable
    Path plan;

    boolean isEmpty() {
        return by.isEmpty() && rules.isEmpty() && plan == null;
    }

    /** Takes the flags as they were given, since the factors keep that order. */
    void addTo(Cdt.Builder builder, List<OptionSpec> given) {
        Iterator<String> columns = by.iterator();
        Iterator<String> texts = rules.iterator();
        for (OptionSpec flag : given) {
            switch (flag.longestName()) {
                case "--by" -> builder.by(columns.next());
                case "--rule" -> builder.rule(texts.next());
                case "--plan" -> builder.plan(read(Objects.requireNonNull(plan)));
                default -> {}
            }
        }
    }

    /** A label such as 1-2 or 007 must stay as it was written, so every column is read as text. */
    private static Table read(Path file) {
        TableReader reader = TableReader.create();
        List<String> names = Stream.concat(
                        Stream.of("rule"),
                        reader.only(List.of("rule")).categorical(List.of("rule")).read(file).unusedColumns().stream()
                                .map(Column::name))
                .toList();
        return reader.categorical(names).read(file).table();
    }
}
