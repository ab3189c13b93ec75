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
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which columns to read, and as what.
 *
 * @param only null for all
 */
record Selection(@Nullable List<String> only, List<String> excluded, List<String> categorical, List<String> codes) {
    /** Reads the chosen columns of all the rows. */
    Table load(RowSource source, Cleaning cleaning, String file, List<String> warnings) throws IOException {
        List<String> names = source.names();
        Set<String> chosen = only == null ? new HashSet<>(names) : known(only, names);
        chosen.removeAll(known(excluded, names));
        Set<String> asCategories = known(categorical, names);
        Set<String> asCodes = known(codes, names);

        ColumnBuilder[] builders = new ColumnBuilder[names.size()];
        BitSet unnamed = new BitSet();
        Set<String> taken = new HashSet<>();
        for (int j = 0; j < builders.length; j++) {
            String name = names.get(j);
            if (name.isEmpty()) {
                unnamed.set(j, only == null);
            } else if (chosen.contains(name)) {
                if (!taken.add(name)) {
                    throw namedTwice(name, file);
                }
                Wanted wanted = asCodes.contains(name) ? Wanted.CODES : Wanted.ANY;
                builders[j] =
                        new ColumnBuilder(name, asCategories.contains(name) ? Wanted.CATEGORIES : wanted, cleaning);
            }
        }

        int rows = 0;
        while (source.next()) {
            Limits.checkCancelled();
            if (++rows > Limits.ROWS) {
                throw new InputException(file + " has more than 2,000,000,000 rows, which is the limit. Use a sample.");
            }
            for (int j = 0; j < builders.length; j++) {
                if (builders[j] != null) {
                    builders[j].add(source.cell(j), source.position());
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

    /** The names, once each is found in the file. */
    static Set<String> known(List<String> wanted, List<String> names) {
        Set<String> present = new LinkedHashSet<>(names);
        present.remove("");
        for (String name : wanted) {
            if (!present.contains(name)) {
                throw InputException.unknown("column", name, present);
            }
        }
        return new HashSet<>(wanted);
    }
}
