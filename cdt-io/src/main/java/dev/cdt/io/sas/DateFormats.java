package dev.cdt.io.sas;

import dev.cdt.io.source.Cell;
import java.util.Locale;
import java.util.regex.Pattern;

/** The SAS formats that mark a number as days, or as seconds, since the start of 1960. */
final class DateFormats {
    private static final int DAYS_FROM_1960_TO_1970 = 3653;
    private static final String ISO = "(B|E|IS|ND)8601";

    /** The prefixes of the international formats, such as EURDFDD. */
    private static final String LANGUAGE =
            "(AFR|CAT|CRO|CSY|DAN|DES|DEU|ENG|ESP|EUR|FIN|FRA|FRS|HUN|ITA|MAC|NLD|NOR|POL|PTG|RUS|SLO|SVE)DF";

    /** Some writers leave the width in the name, as in DATE9 or DATETIME22.3. */
    private static final String WIDTH = "\\d*\\.?\\d*";

    private static final Pattern DAYS = any(
            "DATE|DAY|DOWNAME|JULDATE|JULDAY|JULIAN|MONNAME|MONTH|MONYY|QTRR?|YEAR|YYMON|YYQZ",
            "(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?",
            "(WEEK|WORD)DAT[EX]|WEEKDAY|(YY)?WEEK[UVW]",
            "NLDATE(MD|YM|YQ)?[LMS]?|NLDATE(MN|WN?|YR|YW)",
            "MINGUO|NENGO|JNENGOW?|HEBDATE|HDATE|JDATE(MDW?|MNW|MON|QRW|QTR|SEM|SMW|WK|YDW|YM[DW]?)",
            ISO + "DA",
            LANGUAGE + "(DD|DE|DN|DWN|MN|MY|WDX|WKX)");

    private static final Pattern SECONDS = any(
            "DATETIME|DATEAMPM|MDYAMPM|TOD|DT(DATE|MONYY|WKDATX|WEEKV|YEAR|YYQC)",
            "NLDATM(MD|YM|YQ)?[LMS]?|NLDATM(AP|DT|MN|TM|TZ|W[NZ]?|YR|YW|Z)",
            "JDATEYTW?|JNENGOTW?",
            ISO + "(D[NTXZ]|LX)",
            LANGUAGE + "DT");

    private DateFormats() {}

    /** How many of a format's units make a day; 0 if it shows no date. */
    static int unitsADay(String format) {
        String name = format.strip().toUpperCase(Locale.ROOT);
        return DAYS.matcher(name).matches() ? 1 : SECONDS.matcher(name).matches() ? 86_400 : 0;
    }

    static Cell date(double count, int unitsADay) {
        return Cell.date(count / unitsADay - DAYS_FROM_1960_TO_1970);
    }

    private static Pattern any(String... families) {
        return Pattern.compile("(" + String.join("|", families) + ")" + WIDTH);
    }
}
