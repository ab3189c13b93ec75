package dev.cdt.io.source;

import dev.cdt.api.InputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.zip.ZipException;

/** Words the failures of files and memory. */
public final class Failures {
    private static final Pattern ZIP_FEATURE = Pattern.compile("encrypted entry|bad compression method");

    private Failures() {}

    public static InputStream open(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new InputException(file + " is a folder. Name a file in it.");
        }
        return Files.newInputStream(file);
    }

    public static InputException unreadable(String file, IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return new InputException("There is no file " + file + ". Check its name and folder.", cause);
        } else if (cause instanceof ZipException
                && ZIP_FEATURE.matcher(reason(cause)).find()) {
            return new InputException(
                    file + " is a zip archive with a password, or with a compression that Java cannot read. Unpack it,"
                            + " or save the table as CSV.",
                    cause);
        } else if (cause instanceof EOFException || cause instanceof ZipException) {
            return new InputException(file + " is damaged or cut short. Copy or save it again.", cause);
        }
        return new InputException("Cannot read " + file + ": " + reason(cause) + ".", cause);
    }

    public static String reason(IOException cause) {
        if (cause instanceof AccessDeniedException) {
            return "permission is denied";
        }
        String reason = cause instanceof FileSystemException system ? system.getReason() : cause.getMessage();
        return reason == null ? cause.getClass().getSimpleName() : reason;
    }

    public static InputException tooBig(String file, OutOfMemoryError cause) {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        return new InputException(
                file + " does not fit in Java's " + megabytes + " MB of memory. Allow more, as with CDT_OPTS=-Xmx"
                        + Math.max(1, (megabytes * 4) >> 10)
                        + "g, or read fewer columns with --covariates or --exclude.",
                cause);
    }
}
