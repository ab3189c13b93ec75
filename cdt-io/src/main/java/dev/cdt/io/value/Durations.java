package dev.cdt.io.value;

import dev.cdt.api.InputException;
import dev.cdt.io.source.Cell;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the cells that must be durations. A bare number is refused, since nothing gives its unit. */
public final class Durations {
    private static final String SECONDS = "\\d{1,18}(?:\\.\\d{1,18})?";

    /** As rules state them, as pandas writes them, and in ISO 8601. The groups are a sign, then days to seconds. */
    private static final List<Pattern> FORMS = List.of(
            Pattern.compile(
                    "(-)?(?=\\d)(?:(\\d{1,18}) days? ?)?(?:(\\d{1,18}) hours? ?)?(?:(\\d{1,18}) minutes? ?)?(?:("
                            + SECONDS + ") seconds?)?"),
            Pattern.compile("()(?:(-?\\d{1,18}) days?,? \\+?)?(\\d{1,18}):(\\d\\d):(" + SECONDS + ")"),
            Pattern.compile(
                    "(-)?p(?=.*\\d)(?:(\\d{1,18})d)?(?:t(?:(\\d{1,18})h)?(?:(\\d{1,18})m)?(?:(" + SECONDS + ")s)?)?"));

    private static final int[] LENGTHS = {86_400, 3600, 60, 1};

    private Durations() {}

    /**
     * The cell's seconds; NaN if it is missing.
     *
     * @throws InputException if it is anything else
     */
    public static double read(Cell cell, Cleaning cleaning, String column, long position) {
        if (cell.kind() == Cell.Kind.DURATION) {
            return cell.value();
        }
        String text = Cell.trim(cell.written());
        if (cleaning.isMissing(text) || text.equals("NaT")) {
            return Double.NaN;
        }
        double seconds = parse(text);
        if (!Double.isNaN(seconds)) {
            return seconds;
        }
        throw new InputException(cleaning.found(column, text, position) + ", but a duration is needed there."
                + " Give it with its unit, such as \"2 days 12 hours\", \"2 days 12:00:00\" or \"P2DT12H\".");
    }

    /** Text as seconds, or NaN. */
    public static double parse(String text) {
        String folded = Cleaning.fold(text);
        for (Pattern form : FORMS) {
            Matcher parts = form.matcher(folded);
            if (parts.matches()) {
                return seconds(parts);
            }
        }
        return Double.NaN;
    }

    private static double seconds(Matcher parts) {
        BigDecimal total = BigDecimal.ZERO;
        for (int i = 0; i < LENGTHS.length; i++) {
            String count = parts.group(i + 2);
            if (count != null) {
                total = total.add(new BigDecimal(count).multiply(BigDecimal.valueOf(LENGTHS[i])));
            }
        }
        return ("-".equals(parts.group(1)) ? total.negate() : total).doubleValue();
    }
}
