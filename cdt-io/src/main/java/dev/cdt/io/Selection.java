package dev.cdt.io;

import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Header;
import dev.cdt.io.source.RowSource;
import dev.cdt.io.value.Cleaning;
import dev.cdt.io.value.ColumnBuilder;
import dev.cdt.io.value.ColumnBuilder.Wanted;
import dev.cdt.io.value.Durations;
import dev.cdt.io.value.MissingStyle;
import dev.cdt.io.value.OutcomeOrder;
import dev.cdt.io.value.Remarks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which columns to read, and as what.
 *
 * @param only null for all
 * @param orders the columns to score by the order of their values
 */
record Selection(
        @Nullable List<String> only,
        List<String> excluded,
        List<String> categorical,
        List<String> codes,
        List<String> durations,
        Map<String, OutcomeOrder> orders) {
    private static final int MOST_DOUBTS = 5;

    /** The columns that must be in the file, since they are to be read. */
    List<String> named() {
        return Stream.of(only == null ? List.<String>of() : only, categorical, codes, durations, orders.keySet())
                .flatMap(Collection::stream)
                .toList();
    }

    private static List<String> names(RowSource source) {
        List<String> names = source.names();
        return IntStream.range(0, names.size())
                .mapToObj(j -> names.get(j).isEmpty() ? Header.unnamed(j) : names.get(j))
                .toList();
    }

    /** This selection in the file's own spelling, once each of its names is found there. */
    Selection in(RowSource source, List<String> warnings) {
        Set<String> present = new LinkedHashSet<>(names(source));
        Set<String> notes = new LinkedHashSet<>();
        UnaryOperator<String> find = wanted -> {
            String name = ColumnNames.match(wanted, present, notes::add);
            if (!present.contains(name)) {
                throw InputException.unknown("column", name, present);
            }
            return name;
        };
        UnaryOperator<List<String>> findAll =
                wanted -> wanted.stream().map(find).toList();
        Map<String, OutcomeOrder> scored = new LinkedHashMap<>();
        orders.forEach((name, order) -> scored.put(find.apply(name), order));
        Selection found = new Selection(
                only == null ? null : findAll.apply(only),
                findAll.apply(excluded),
                findAll.apply(categorical),
                findAll.apply(codes),
                findAll.apply(durations),
                scored);
        warnings.addAll(notes);
        return found;
    }

    /** Reads the chosen columns of all the rows. The names must be the file's: see {@link #in}. */
    Table load(RowSource source, Cleaning cleaning, UnusedColumns unused, String file, Remarks remarks, Workers workers)
            throws IOException {
        List<String> own = source.names();
        List<String> names = names(source);
        Set<String> chosen = new HashSet<>(only == null ? names : only);
        excluded.forEach(chosen::remove);
        Set<String> named = Set.copyOf(named());
        Set<String> asCategories = Set.copyOf(categorical);
        Set<String> asCodes = Set.copyOf(codes);
        ColumnBuilder[] builders = new ColumnBuilder[names.size()];
        Map<Integer, Nameless> nameless = new LinkedHashMap<>();
        BitSet timed = new BitSet();
        Set<String> taken = new HashSet<>();
        boolean leading = true;
        for (int j = 0; j < builders.length; j++) {
            String name = names.get(j);
            leading &= own.get(j).isEmpty();
            Optional<String> why = own.get(j).isEmpty() ? Optional.of("has no name") : source.whySetAside(j);
            boolean mayLabelRows = leading || source.whySetAside(j).isPresent();
            if (!chosen.contains(name)) {
                if (!mayLabelRows) {
                    unused.gather(j, name);
                }
            } else if (why.isPresent() && !named.contains(name)) {
                nameless.put(j, new Nameless(name, why.get(), mayLabelRows, cleaning));
            } else if (taken.add(name)) {
                Wanted wanted = asCategories.contains(name)
                        ? Wanted.CATEGORIES
                        : asCodes.contains(name) ? Wanted.CODES : Wanted.ANY;
                timed.set(j, durations.contains(name));
                builders[j] = new ColumnBuilder(
                        name, wanted, orders.get(name), source.categories(j).orElse(null), cleaning);
            } else {
                throw namedTwice(name, file);
            }
        }

        int[] wanted = IntStream.range(0, builders.length)
                .filter(j -> builders[j] != null || nameless.containsKey(j))
                .toArray();
        int rows = new ReadAhead(source, wanted, unused, file).forEachRow(workers, (cells, position) -> {
            for (int k = 0; k < wanted.length; k++) {
                int j = wanted[k];
                Cell cell = cells[k];
                if (builders[j] == null) {
                    Objects.requireNonNull(nameless.get(j)).add(cell);
                } else {
                    if (timed.get(j)) {
                        double seconds = Durations.read(cell, cleaning, names.get(j), position);
                        cell = Double.isNaN(seconds) ? Cell.EMPTY : Cell.duration(seconds);
                    }
                    builders[j].add(cell, position);
                }
            }
        });
        if (rows == 0) {
            throw new InputException(file + " has column names but no rows. Check that it was saved in full.");
        }
        nameless.forEach((index, column) -> column.setAside(index, file, remarks.warnings()));
        return build(Arrays.stream(builders).filter(Objects::nonNull).toList(), remarks);
    }

    /** One message gives the doubts on every column, so that they can be settled at once. */
    private static Table build(List<ColumnBuilder> builders, Remarks remarks) {
        MissingStyle style = ColumnBuilder.missingStyle(builders);
        List<Column> columns = new ArrayList<>();
        List<String> doubts = new ArrayList<>();
        for (ColumnBuilder builder : builders) {
            try {
                columns.add(builder.build(style, remarks));
            } catch (InputException doubt) {
                doubts.add(doubt.getMessage());
            }
        }
        if (!doubts.isEmpty()) {
            throw new InputException(String.join("\n", doubts.subList(0, Math.min(doubts.size(), MOST_DOUBTS))));
        }
        return Table.of(columns);
    }

    /** Refuses a file of new rows that lacks a column, or has it twice. */
    static void requireOnce(String name, List<String> names, String file, String whoNeeds) {
        if (!names.contains(name)) {
            throw new InputException(file + " lacks a column that " + whoNeeds + ". "
                    + InputException.unknown("column", name, names).getMessage());
        } else if (names.indexOf(name) != names.lastIndexOf(name)) {
            throw namedTwice(name, file);
        }
    }

    private static InputException namedTwice(String name, String file) {
        return new InputException(file + " has two columns named " + Cell.quote(name) + ". Rename one of them.");
    }
}
