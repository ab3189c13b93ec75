package dev.cdt.io.source;

import dev.cdt.api.InputException;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the column names among the first lines of a text file or sheet, below any title. */
public final class Header {
    /** The lines with content that are looked at. */
    public static final int SAMPLE = 60;

    public static final String INDEX = "is pandas' index";

    /** What pandas calls an index without a name: in Parquet, and once it has read it back from CSV. */
    private static final Pattern INDEX_NAME = Pattern.compile("__index_level_\\d+__|Unnamed: 0(\\.\\d+)*");

    /** The trimmed cells of a line that is not blank, and its number from 1. */
    public record Line(long number, List<String> cells) {
        int filled() {
            int filled = 0;
            for (String cell : cells) {
                filled += cell.isEmpty() ? 0 : 1;
            }
            return filled;
        }

        /** How many cells look like numbers. */
        public int numbers() {
            int numbers = 0;
            for (String cell : cells) {
                numbers += looksNumeric(cell) ? 1 : 0;
            }
            return numbers;
        }
    }

    private Header() {}

    /** The index of the likeliest header among some lines, of which there is at least one. */
    public static int guess(List<Line> lines) {
        int columns = columnsInUse(lines);
        for (int i = 0; i + 1 < lines.size(); i++) {
            if (!isTitle(lines.get(i), lines.get(i + 1), columns)) {
                return i > 0 && isHeaderWithGaps(lines.get(i - 1), lines.get(i)) ? i - 1 : i;
            }
        }
        return 0;
    }

    /**
     * The index of the header: the line that the user chose, or else a guess, with a warning if it passes over any.
     *
     * @param unit "line" or "row"
     */
    public static int find(List<Line> lines, int chosen, String file, String unit, List<String> warnings) {
        if (chosen > 0) {
            if (lines.isEmpty() || lines.get(0).number() != chosen) {
                throw new InputException(file + " has nothing in " + unit + " " + chosen
                        + ". Give --header-line the number of the " + unit + " with the column names.");
            }
            return 0;
        }
        if (lines.isEmpty()) {
            throw new InputException(file + " is empty. It needs a " + unit + " of column names, then the data.");
        }
        int index = guess(lines);
        Line header = lines.get(index);
        if (header.numbers() == header.filled() || repeatsANumber(header)) {
            throw new InputException(file + " has numbers in " + unit + " " + header.number()
                    + ", where the column names should be. Add a " + unit
                    + " of names, or say which has them with --header-line.");
        }
        if (index > 0) {
            warnings.add("The column names of " + file + " were taken from " + unit + " " + header.number()
                    + ", and the text above was skipped. If that is wrong, use --header-line.");
        }
        return index;
    }

    /** A name as a user would type it: trimmed, on one line, with accents composed. */
    public static String name(String cell) {
        String name = Cell.trim(cell).replace("\r\n", " ").replace('\n', ' ').replace('\r', ' ');
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) >= 0xA0) {
                return Normalizer.normalize(name.replace('\u00A0', ' '), Normalizer.Form.NFC);
            }
        }
        return name;
    }

    /** What flags call a column without a name. Its index counts from 0. */
    public static String unnamed(int column) {
        return "unnamed_" + (column + 1);
    }

    /** Ends the refusal of a column that has no name of its own, but cannot be set aside. */
    public static String holdsData(String name) {
        return ", but holds data that could bear on the answer. To use it, give it a name in the file. To leave it out, add --exclude "
                + Cell.quote(name) + ".";
    }

    /** Why a column of this name is no data, if it is not. */
    public static Optional<String> whySetAside(String name) {
        return INDEX_NAME.matcher(name).matches() ? Optional.of(INDEX) : Optional.empty();
    }

    private static boolean isTitle(Line line, Line next, int columns) {
        int filled = line.filled();
        boolean namesFollow = next.numbers() == 0 && next.filled() >= columns - 1;
        if (line.cells().get(0).startsWith("#")
                && (namesFollow || next.cells().get(0).startsWith("#"))) {
            return true;
        }
        if (filled == columns) {
            return next.number() > line.number() + 1 && namesFollow && line.numbers() > 0;
        }
        if (filled == columns - 1 && line.cells().get(0).isEmpty()) {
            return false;
        }
        if (filled > columns) {
            return namesFollow && line.cells().size() != next.cells().size();
        }
        return filled * 2 <= columns || (namesFollow && next.filled() > filled) || next.filled() * 2 <= columns;
    }

    /** Several words above a line with numbers are names, though some columns lack one. */
    private static boolean isHeaderWithGaps(Line line, Line next) {
        return line.filled() > 1 && line.numbers() == 0 && next.numbers() > 0 && next.number() == line.number() + 1;
    }

    /** How many columns hold something in more than one line, which leaves out a long title's overflow. */
    private static int columnsInUse(List<Line> lines) {
        int[] filled = new int[0];
        for (Line line : lines) {
            filled = Arrays.copyOf(filled, Math.max(filled.length, line.cells().size()));
            for (int j = 0; j < line.cells().size(); j++) {
                filled[j] += line.cells().get(j).isEmpty() ? 0 : 1;
            }
        }
        int columns = 0;
        for (int count : filled) {
            columns += count > 1 ? 1 : 0;
        }
        return columns;
    }

    private static boolean repeatsANumber(Line line) {
        Set<String> seen = new HashSet<>();
        for (String cell : line.cells()) {
            if (looksNumeric(cell) && !seen.add(cell)) {
                return true;
            }
        }
        return false;
    }

    private static boolean looksNumeric(String cell) {
        boolean digit = false;
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (Character.isLetter(c) && !(digit && (c == 'e' || c == 'E'))) {
                return false;
            }
            digit |= c >= '0' && c <= '9';
        }
        return digit;
    }
}
