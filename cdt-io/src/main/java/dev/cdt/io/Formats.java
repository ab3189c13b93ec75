package dev.cdt.io;

import dev.cdt.api.InputException;
import dev.cdt.io.excel.SheetSource;
import dev.cdt.io.parquet.ParquetSource;
import dev.cdt.io.sas.SasSource;
import dev.cdt.io.sas.TransportSource;
import dev.cdt.io.source.FileOptions;
import dev.cdt.io.source.Input;
import dev.cdt.io.source.RowSource;
import dev.cdt.io.stata.StataSource;
import dev.cdt.io.text.DelimitedSource;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;

/** Tells a file's format from its first bytes, whatever its name. */
final class Formats {
    private static final String UNPACK = "Unpack it, and name the table inside.";
    private static final String FROM_R = "In R, load it and call write.csv(data, \"data.csv\").";
    private static final String FROM_PANDAS = "Load it with pandas and call to_csv or to_parquet.";
    private static final String AS_CSV = "Export the table in it as CSV.";

    /** The first bytes of formats that are not read, each with its name and how to convert it. */
    private static final String[][] OTHERS = {
        {
            "\u00D0\u00CF\u0011\u00E0",
            "an old Excel file (.xls), or a workbook with a password",
            "Save it as .xlsx without a password, or as CSV."
        },
        {"$FL2", "an SPSS file", "In SPSS, save it as CSV or Stata; in R, use haven::read_sav and write.csv."},
        {"$FL3", "an SPSS file", "In SPSS, save it as CSV or Stata; in R, use haven::read_sav and write.csv."},
        {
            "**COMPRESSED**",
            "a file from SAS's PROC CPORT",
            "In SAS, restore it with PROC CIMPORT, and name the .sas7bdat file."
        },
        {"RDX2\n", "an R data file", FROM_R},
        {"RDX3\n", "an R data file", FROM_R},
        {"X\n\0\0\0", "an R data file", FROM_R},
        {"ARROW1\0", "an Arrow or Feather file", FROM_PANDAS},
        {"\u0089HDF", "an HDF5 file", FROM_PANDAS},
        {"\u0080\u0004\u0095", "a Python pickle", FROM_PANDAS},
        {"\u0080\u0005\u0095", "a Python pickle", FROM_PANDAS},
        {"SQLite format 3", "an SQLite database", AS_CSV},
        {"MATLAB 5.0", "a MATLAB file", "In MATLAB, call writetable."},
        {"%PDF-", "a PDF document", "Use the data file from which it was made."},
        {"BZh91AY", "packed with bzip2", UNPACK},
        {"\u00FD7zXZ", "packed with xz", UNPACK},
        {"(\u00B5/\u00FD", "packed with zstd", UNPACK},
        {"7z\u00BC\u00AF", "a 7-Zip archive", UNPACK},
        {"Rar!\u001A", "a RAR archive", UNPACK},
        {"\u001F\u008B", "gzipped twice", UNPACK}
    };

    private static final int TAR_MAGIC_AT = 257;

    private Formats() {}

    /** The wanted columns are those that the user named, by which a workbook's sheet is found. */
    static RowSource open(Input input, FileOptions options, List<String> wanted, List<String> warnings)
            throws IOException {
        String start = new String(input.peek(512), StandardCharsets.ISO_8859_1);
        if (start.startsWith("PK\u0003\u0004")) {
            return SheetSource.open(input, options, wanted, warnings);
        }
        if (options.sheet() != null) {
            warnings.add(input.name() + " is not a workbook, so --sheet has no effect.");
        }
        if (start.startsWith("PAR1\u0015")) {
            return ParquetSource.open(input);
        } else if (start.startsWith("<stata_dta>") || isUntaggedStata(start)) {
            return StataSource.open(input, options.encoding());
        } else if (start.startsWith(TransportSource.HEADER)) {
            return TransportSource.open(input, options.encoding());
        } else if (start.startsWith("\u00C2\u00EA\u0081`", 12)) {
            return SasSource.open(input, options.encoding(), warnings);
        }
        refuseOthers(start, input.name());
        return new DelimitedSource(input, options, warnings);
    }

    /** The format's number, the byte order and the file type. */
    private static boolean isUntaggedStata(String start) {
        return start.length() > 2
                && start.charAt(0) >= 102
                && start.charAt(0) <= 115
                && (start.charAt(1) == 1 || start.charAt(1) == 2)
                && start.charAt(2) == 1;
    }

    private static void refuseOthers(String start, String file) {
        for (String[] other : OTHERS) {
            if (start.startsWith(other[0])) {
                throw unsupported(file, other[1], other[2]);
            }
        }
        if (start.startsWith("ustar\0", TAR_MAGIC_AT) || start.startsWith("ustar  \0", TAR_MAGIC_AT)) {
            throw unsupported(file, "a tar archive", UNPACK);
        }
        // The magic word is followed by a page's header or a length, where a column's name would go on in letters.
        if (start.startsWith("PARE") && start.length() > 8 && (start.charAt(4) == 0x15 || start.charAt(7) == 0)) {
            throw unsupported(file, "an encrypted Parquet file", "Save it without encryption.");
        }
        String text = start.replace("\u00EF\u00BB\u00BF", "")
                .replace(" ", "")
                .replace("\t", "")
                .replace("\r", "")
                .replace("\n", "")
                .toLowerCase(Locale.ROOT);
        if (text.startsWith("{\"") || text.startsWith("[{") || text.startsWith("[[")) {
            throw unsupported(file, "JSON", FROM_PANDAS);
        } else if (text.startsWith("<?xml") || text.startsWith("<!doctype") || text.startsWith("<html")) {
            throw unsupported(file, "a web page or XML", "Open it in a spreadsheet, and save it as .xlsx or CSV.");
        }
    }

    private static InputException unsupported(String file, String what, String remedy) {
        return new InputException(file + " is " + what + ", which cdt does not read. " + remedy);
    }
}
