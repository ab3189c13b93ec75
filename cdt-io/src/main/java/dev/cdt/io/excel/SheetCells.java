package dev.cdt.io.excel;

import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Limits;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.CellType;
import org.jspecify.annotations.Nullable;

/** Turns a workbook's cells into ours. Excel stores a date as a number, which only its format gives away. */
final class SheetCells {
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].");
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    /** 1970-01-01 in each of Excel's two calendars. */
    private static final int EPOCH_1900 = 25_569;

    private static final int EPOCH_1904 = 24_107;

    /** Excel counts a 29 February 1900, which never was. */
    private static final int PHANTOM_LEAP_DAY = 60;

    private final boolean from1904;
    private final String file;
    private final Map<Integer, Boolean> showsDate = new HashMap<>();

    SheetCells(boolean from1904, String file) {
        this.from1904 = from1904;
        this.file = file;
    }

    Cell convert(org.dhatim.fastexcel.reader.Cell cell) {
        Object value = cell.getValue();
        if (value instanceof BigDecimal decimal) {
            double number = Double.parseDouble(decimal.toString());
            return isDate(cell.getDataFormatId(), cell.getDataFormatString()) ? date(number) : Cell.number(number);
        } else if (value instanceof Boolean truth) {
            return Cell.text(truth ? "TRUE" : "FALSE");
        }
        String text = value != null ? value.toString() : cell.getRawValue();
        if (value == null && cell.getType() == CellType.FORMULA && (text == null || text.isEmpty())) {
            // As a word, it is reported if its column is read, and is not taken for a missing value.
            return Cell.text("#UNCALCULATED");
        }
        if (text == null) {
            return Cell.EMPTY;
        }
        Limits.checkCell(text.length(), file);
        return Cell.text(text.contains("_x") ? unescape(text) : text);
    }

    private Cell date(double serial) {
        return Cell.date(from1904 ? serial - EPOCH_1904 : serial - EPOCH_1900 + (serial < PHANTOM_LEAP_DAY ? 1 : 0));
    }

    private boolean isDate(@Nullable Integer format, @Nullable String pattern) {
        return format != null
                && showsDate.computeIfAbsent(format, id -> isBuiltInDate(id) || (pattern != null && hasDate(pattern)));
    }

    /** ECMA-376's numbered formats, with the East Asian ones. */
    private static boolean isBuiltInDate(int id) {
        return (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58);
    }

    private static boolean hasDate(String pattern) {
        String codes = LITERALS.matcher(pattern).replaceAll("").toLowerCase(Locale.ROOT);
        return codes.contains("y") || codes.contains("mmm") || (codes.contains("d") && codes.contains("m"));
    }

    private static String unescape(String text) {
        return ESCAPE.matcher(text)
                .replaceAll(code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }
}
