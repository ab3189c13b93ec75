package dev.cdt.io.excel;

import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;

/**
 * What the sheets of a workbook share (ECMA-376): its strings, its styles and its calendar.
 *
 * <p>fastexcel-reader 0.20.2 would save 230 lines of this package, for 3.4 MB of jars. But it rejects a sheet with an
 * ISO date cell, leaves _x0026_ undecoded, and holds a cell whole before its length can be checked: one of 50 million
 * characters exhausts a 64 MB heap. Nor does it show a table's totals row, or that formulas await calculation.
 */
final class Workbook {
    private static final Pattern ELAPSED = Pattern.compile("\\[(h+|m+|s+)]");
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].");

    /** 1970-01-01 in each of Excel's two calendars. */
    private static final int EPOCH_1900 = 25_569;

    private static final int EPOCH_1904 = 24_107;

    /** Excel counts a 29 February 1900, which never was. */
    private static final int PHANTOM_LEAP_DAY = 60;

    record Sheet(String name, boolean visible, String part) {}

    /** The cells that close an Excel table with its totals: a row, and its first and last columns, all from 1. */
    record Totals(long row, int from, int to) {}

    private record Link(String id, String type, String part) {}

    private final ZipFile zip;
    private final String file;
    private final Map<String, ZipEntry> parts = new HashMap<>();
    private final List<Sheet> sheets = new ArrayList<>();
    private final List<String> strings = new ArrayList<>();
    private final BitSet dateStyles = new BitSet();
    private final BitSet timeStyles = new BitSet();
    private boolean from1904;
    private boolean awaitsCalculation;

    Workbook(ZipFile zip, String file) throws IOException, XMLStreamException {
        this.zip = zip;
        this.file = file;
        zip.stream().forEach(entry -> parts.put(resolve("", entry.getName()), entry));
        String main = links("").stream()
                .filter(link -> link.type().endsWith("/officeDocument"))
                .map(Link::part)
                .findFirst()
                .orElse("xl/workbook.xml");
        Xml xml = open(main);
        if (!xml.nextWithin(0) || !xml.is("workbook")) {
            throw Archive.notAWorkbook(file);
        }
        Map<String, String> worksheets = new HashMap<>();
        for (Link link : links(main)) {
            if (link.type().endsWith("/sharedStrings")) {
                readStrings(open(link.part()));
            } else if (link.type().endsWith("/styles")) {
                readStyles(open(link.part()));
            } else {
                worksheets.put(link.id(), link.part());
            }
        }
        while (xml.nextWithin(0)) {
            if (xml.is("workbookPr")) {
                from1904 |= xml.flag("date1904");
            } else if (xml.is("calcPr")) {
                awaitsCalculation = xml.flag("fullCalcOnLoad");
            } else if (xml.is("sheet")) {
                boolean visible = Set.of("", "visible").contains(xml.attribute("state"));
                sheets.add(new Sheet(xml.attribute("name"), visible, worksheets.getOrDefault(xml.attribute("id"), "")));
            }
        }
    }

    List<Sheet> sheets() {
        return sheets;
    }

    /** Whether its writer asked that all formulas be calculated on opening, as one that cannot calculate does. */
    boolean awaitsCalculation() {
        return awaitsCalculation;
    }

    List<Totals> totals(Sheet sheet) throws IOException, XMLStreamException {
        List<Totals> totals = new ArrayList<>();
        for (Link link : links(sheet.part())) {
            Xml table = link.type().endsWith("/table") ? open(link.part()) : null;
            if (table != null && table.nextWithin(0) && table.flag("totalsRowCount")) {
                String range = table.attribute("ref");
                String last = range.substring(range.indexOf(':') + 1);
                totals.add(new Totals(row(last), column(range), column(last)));
            }
        }
        return totals;
    }

    /** The ranges of merged cells. They are listed after the rows, so those are parsed twice only if there are any. */
    List<Merges.Range> merges(Sheet sheet) throws IOException, XMLStreamException {
        List<Merges.Range> ranges = new ArrayList<>();
        Xml xml = open(sheet.part());
        boolean any = mentions(Objects.requireNonNull(parts.get(sheet.part())), "mergeCell");
        while (any && xml.nextWithin(0)) {
            Limits.checkCancelled();
            if (xml.is("mergeCell")) {
                String range = xml.attribute("ref");
                String first = range.substring(0, range.indexOf(':') + 1);
                String last = range.substring(first.length());
                if (!first.isEmpty()) {
                    ranges.add(new Merges.Range(row(first), row(last), column(first), column(last)));
                }
            }
        }
        return ranges;
    }

    private boolean mentions(ZipEntry part, String word) throws IOException {
        try (InputStream in = zip.getInputStream(part)) {
            String end = "";
            for (byte[] block = in.readNBytes(1 << 16); block.length > 0; block = in.readNBytes(1 << 16)) {
                String text = end + new String(block, StandardCharsets.ISO_8859_1);
                // A zero means UTF-16, in which the word would be missed.
                if (text.contains(word) || text.indexOf(0) >= 0) {
                    return true;
                }
                end = text.substring(Math.max(0, text.length() - word.length()));
            }
        }
        return false;
    }

    private static long row(String reference) {
        return Long.parseLong(reference.replaceAll("\\D", ""));
    }

    /** The column, from 1, of a reference such as AB12. */
    int column(String reference) {
        int column = 0;
        for (int i = 0; i < reference.length() && reference.charAt(i) >= 'A'; i++) {
            column = column * 26 + (Character.toUpperCase(reference.charAt(i)) - 'A' + 1);
            Limits.checkColumns(column, file);
        }
        return column;
    }

    String string(int index) {
        return strings.get(index);
    }

    /** A date or a time is stored as a number of days, which only its style gives away. */
    Cell number(double value, int style) {
        if (!dateStyles.get(style)) {
            Cell plain = Cell.number(value);
            // Excel keeps time to the millisecond.
            return timeStyles.get(style)
                    ? Cell.duration(Math.round(value * 86_400_000) / 1000.0).storedAs(plain)
                    : plain;
        }
        return Cell.date(from1904 ? value - EPOCH_1904 : value - EPOCH_1900 + (value < PHANTOM_LEAP_DAY ? 1 : 0));
    }

    /** A part, whose stream closes with the zip file. */
    Xml open(String part) throws IOException, XMLStreamException {
        ZipEntry entry = parts.get(part);
        if (entry == null) {
            throw new XMLStreamException("There is no part " + part + ".");
        }
        return new Xml(zip.getInputStream(entry), file);
    }

    private List<Link> links(String part) throws IOException, XMLStreamException {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
        List<Link> links = new ArrayList<>();
        String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
        if (!parts.containsKey(list)) {
            return links;
        }
        for (Xml xml = open(list); xml.nextWithin(0); ) {
            if (xml.is("Relationship")) {
                links.add(
                        new Link(xml.attribute("Id"), xml.attribute("Type"), resolve(folder, xml.attribute("Target"))));
            }
        }
        return links;
    }

    /** A part's name from the root. Case does not matter in it, and some writers use backslashes or leave spaces. */
    private static String resolve(String folder, String target) {
        String path = target.replace('\\', '/').replace("%20", " ").toLowerCase(Locale.ROOT);
        Deque<String> steps = new ArrayDeque<>();
        for (String step : (path.startsWith("/") ? path : folder + path).split("/", -1)) {
            if (step.equals("..")) {
                steps.pollLast();
            } else if (!step.isEmpty() && !step.equals(".")) {
                steps.add(step);
            }
        }
        return String.join("/", steps);
    }

    private void readStrings(Xml xml) throws XMLStreamException {
        while (xml.nextWithin(0)) {
            Limits.checkCancelled();
            if (xml.is("si")) {
                strings.add(xml.richText());
            }
        }
    }

    private void readStyles(Xml xml) throws XMLStreamException {
        Map<String, String> patterns = new HashMap<>();
        int style = 0;
        while (xml.nextWithin(0)) {
            if (xml.is("numFmt")) {
                patterns.put(xml.attribute("numFmtId"), xml.attribute("formatCode"));
            } else if (xml.is("cellXfs")) {
                for (int outer = xml.depth(); xml.nextWithin(outer); ) {
                    if (xml.is("xf")) {
                        String id = xml.attribute("numFmtId");
                        String pattern = patterns.get(id);
                        timeStyles.set(
                                style, pattern != null ? showsTime(pattern) : id.matches("1[89]|2[01]|3[23]|4[5-7]"));
                        dateStyles.set(style++, pattern != null ? showsDate(pattern) : isBuiltInDate(id));
                    }
                }
            }
        }
    }

    /** The standard's numbered formats, with the East Asian ones. */
    private static boolean isBuiltInDate(String number) {
        int id = number.isEmpty() ? 0 : Integer.parseInt(number);
        return (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58);
    }

    private static boolean showsTime(String pattern) {
        String lower = pattern.toLowerCase(Locale.ROOT);
        return ELAPSED.matcher(lower).find()
                || LITERALS.matcher(lower).replaceAll("").matches(".*(h:m|m:s).*");
    }

    private static boolean showsDate(String pattern) {
        String codes = LITERALS.matcher(pattern).replaceAll("").toLowerCase(Locale.ROOT);
        return codes.contains("y") || codes.contains("mmm") || (codes.contains("d") && codes.contains("m"));
    }
}
