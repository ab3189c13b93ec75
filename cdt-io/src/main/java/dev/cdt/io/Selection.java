package dev.cdt.io;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Limits;
import dev.cdt.io.source.RowSource;
import dev.cdt.io.value.Cleaning;
import dev.cdt.io.value.ColumnBuilder;
import dev.cdt.io.value.ColumnBuilder.Wanted;
import dev.cdt.io.value.Durations;
import dev.cdt.io.value.OutcomeOrder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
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
    /** This selection in the file's own spelling, once each of its names is found there. */
    Selection in(List<String> names, List<String> warnings) {
        Set<String> present = new LinkedHashSet<>(names);
        present.remove("");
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
    Table load(RowSource source, Cleaning cleaning, UnusedColumns unused, String file, List<String> warnings)
            throws IOException {
        List<String> names = source.names();
        Set<String> chosen = new HashSet<>(only == null ? names : only);
        excluded.forEach(chosen::remove);
        Set<String> asCategories = Set.copyOf(categorical);
        Set<String> asCodes = Set.copyOf(codes);

        ColumnBuilder[] builders = new ColumnBuilder[names.size()];
        BitSet unnamed = new BitSet();
        BitSet timed = new BitSet();
        Set<String> taken = new HashSet<>();
        for (int j = 0; j < builders.length; j++) {
            String name = names.get(j);
            if (name.isEmpty()) {
                unnamed.set(j, only == null);
            } else if (chosen.contains(name)) {
                if (!taken.add(name)) {
                    throw namedTwice(name, file);
                }
                Wanted wanted = asCategories.contains(name)
                        ? Wanted.CATEGORIES
                        : asCodes.contains(name) ? Wanted.CODES : Wanted.ANY;
                boolean named = only != null || wanted != Wanted.ANY || orders.containsKey(name);
                Optional<String> why = named ? Optional.empty() : source.whySetAside(j);
                if (why.isPresent()) {
                    warnings.add(
                            "Column " + Cell.quote(name) + " of " + file + " " + why.get() + ", and is set aside.");
                } else {
                    timed.set(j, durations.contains(name));
                    builders[j] = new ColumnBuilder(
                            name, wanted, orders.get(name), source.categories(j).orElse(null), cleaning);
                }
            } else if (source.whySetAside(j).isEmpty()) {
                unused.gather(j, name);
            }
        }

        int rows = 0;
        int first = IntStream.range(0, names.size())
                .filter(j -> !names.get(j).isEmpty())
                .findFirst()
                .orElse(0);
        Cell opening = Cell.EMPTY;
        long position = 0;
        while (source.next()) {
            Limits.checkCancelled();
            if (++rows > Limits.ROWS) {
                throw new InputException(file + " has more than 2,000,000,000 rows, which is the limit. Use a sample.");
            }
            opening = source.cell(first);
            position = source.position();
            unused.addRow(source);
            for (int j = 0; j < builders.length; j++) {
                if (builders[j] != null) {
                    Cell cell = source.cell(j);
                    if (timed.get(j)) {
                        double seconds = Durations.read(cell, cleaning, names.get(j), position);
                        cell = Double.isNaN(seconds) ? Cell.EMPTY : Cell.duration(seconds);
                    }
                    builders[j].add(cell, position);
                } else if (unnamed.get(j)
                        && !Cell.trim(source.cell(j).written()).isEmpty()) {
                    warnings.add("Column " + (j + 1) + " of " + file + " has no name, and is set aside"
                            + (j == 0 ? " as row names." : ". To use it, give it a name."));
                    unnamed.clear(j);
                }
            }
        }
        if (rows == 0) {
            throw new InputException(file + " has column names but no rows. Check that it was saved in full.");
        }
        if (Cleaning.fold(opening.text()).matches("(grand )?totals?:?|sum|mean|average")) {
            warnings.add(cleaning.found(names.get(first), opening.text(), position)
                    + ", which is the last, and is read as data. If it sums up the others, remove it.");
        }
        List<Column> columns = new ArrayList<>();
        for (ColumnBuilder builder : builders) {
            Optional<Column> column = builder == null ? Optional.empty() : builder.build(warnings);
            if (column.isPresent()) {
                columns.add(column.get());
            } else if (builder != null && only != null) {
                // A column that was asked for by name cannot be set aside.
                throw new InputException(warnings.get(warnings.size() - 1));
            }
        }
        return Table.of(columns);
    }

    static InputException namedTwice(String name, String file) {
        return new InputException(file + " has two columns named " + Cell.quote(name) + ". Rename one of them.");
    }
}
