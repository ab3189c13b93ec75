package dev.cdt.io.text;

import com.google.common.io.CharSource;
import dev.cdt.api.InputException;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.DecimalMark;
import dev.cdt.io.source.Header;
import dev.cdt.io.value.ChoiceLists;
import dev.cdt.io.value.Numeral;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Learns the delimiter and the decimal mark from the opening of a text. */
final class Dialect {
    /** In order of preference: a decimal comma makes commas look regular in files that use another delimiter. */
    private static final char[] DELIMITERS = {'\t', ';', ',', '|'};

    private static final int ROWS_FOR_DECIMAL_MARK = 5_000;

    private Dialect() {}

    /** The first lines with content from a given line on. They stop short of any that cannot be split. */
    static List<Header.Line> sample(CharSource opening, char delimiter, long firstLine) throws IOException {
        List<Header.Line> lines = new ArrayList<>();
        Records records = new Records(opening.openStream(), delimiter, "", null);
        try {
            records.skipTo(firstLine);
            while (lines.size() < Header.SAMPLE && records.next()) {
                if (!records.isBlankFrom(0)) {
                    lines.add(records.asLine());
                }
            }
        } catch (InputException unsplittable) {
            // Either the delimiter is the wrong one, or the real read will report it.
        }
        return lines;
    }

    /** The delimiter that gives most lines the same number of cells. */
    static char delimiter(CharSource opening, long firstLine) throws IOException {
        char best = ',';
        int bestScore = 0;
        for (char candidate : DELIMITERS) {
            int score = regularLines(sample(opening, candidate, firstLine));
            if (score > bestScore) {
                best = candidate;
                bestScore = score;
            }
        }
        if (bestScore == Header.SAMPLE) {
            return best;
        }
        List<Header.Line> spaced = sample(opening, ' ', firstLine);
        if (regularLines(spaced) <= Math.max(bestScore, spaced.size() / 2)) {
            return best;
        }
        if (spaced.get(0).cells().size() == 1 && spaced.get(spaced.size() - 1).numbers() == 0) {
            // One column of phrases.
            return best;
        }
        List<String> names = spaced.get(Header.guess(spaced)).cells();
        return names.size() > 1 && (bestScore == 0 || String.join("", names).indexOf(best) < 0) ? ' ' : best;
    }

    /** How many lines have the usual number of cells; 0 if that is one. */
    private static int regularLines(List<Header.Line> lines) {
        int width = usualWidth(lines);
        return width < 2 ? 0 : linesOfWidth(lines, width);
    }

    static int usualWidth(List<Header.Line> lines) {
        int usual = 0;
        int most = 0;
        for (Header.Line line : lines) {
            int count = linesOfWidth(lines, line.cells().size());
            if (count > most || (count == most && line.cells().size() > usual)) {
                usual = line.cells().size();
                most = count;
            }
        }
        return usual;
    }

    private static int linesOfWidth(List<Header.Line> lines, int width) {
        int count = 0;
        for (Header.Line line : lines) {
            count += line.cells().size() == width ? 1 : 0;
        }
        return count;
    }

    /** The mark shown by more columns, in numbers that can be read only one way. */
    static DecimalMark decimalMark(CharSource opening, char delimiter, long headerLine) throws IOException {
        BitSet points = new BitSet();
        BitSet commas = new BitSet();
        DecimalMark unshown = delimiter == ';' ? DecimalMark.UNKNOWN : DecimalMark.PROBABLY_POINT;
        Records records = new Records(opening.openStream(), delimiter, "", null);
        try {
            records.skipTo(headerLine);
            records.next();
            for (int row = 0; row < ROWS_FOR_DECIMAL_MARK && records.next(); row++) {
                for (int j = 0; j < records.size(); j++) {
                    String cell = Cell.trim(records.field(j));
                    DecimalMark shown = Numeral.markShownBy(cell);
                    // Only semicolons make it likely that 1,3 is a number and not a list.
                    if (shown == DecimalMark.POINT
                            || (shown == DecimalMark.COMMA && (delimiter == ';' || !ChoiceLists.couldBe(cell)))) {
                        (shown == DecimalMark.POINT ? points : commas).set(j);
                    }
                }
                if (row >= Header.SAMPLE && !(points.isEmpty() && commas.isEmpty())) {
                    break;
                }
            }
        } catch (InputException unsplittable) {
            // The real read reports it, if it is more than the end of the sample.
        }
        int lead = points.cardinality() - commas.cardinality();
        return lead > 0 ? DecimalMark.POINT : lead < 0 ? DecimalMark.COMMA : unshown;
    }
}
