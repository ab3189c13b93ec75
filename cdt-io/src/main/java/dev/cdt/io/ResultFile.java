package dev.cdt.io;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import dev.cdt.api.InputException;
import dev.cdt.engine.result.Result;
import dev.cdt.io.output.Json;
import dev.cdt.io.output.OutputFolder;
import dev.cdt.io.source.Failures;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;

/** Writes and reads result.json. Numbers keep every bit, and fields that this release does not know are kept. */
public final class ResultFile {
    /** The file's name in an output folder. */
    public static final String NAME = "result.json";

    private ResultFile() {}

    /** The file's text, which ends in a newline. */
    public static String toJson(Result result) {
        return Json.write(result.toDocument());
    }

    /**
     * Writes the file whole or not at all, in place of any of its name.
     *
     * @throws CancellationException if the thread is interrupted
     */
    public static void write(Result result, Path file) {
        OutputFolder.ofFile(file, out -> out.write(toJson(result))).write();
    }

    /**
     * Reads the file, or the result.json in a folder.
     *
     * @throws InputException if it is absent, damaged, or from a newer release
     */
    public static Result read(Path path) {
        Path file = Files.isDirectory(path) ? path.resolve(NAME) : path;
        try (InputStream in = Failures.open(file)) {
            return read(in, file.toString());
        } catch (IOException e) {
            throw Failures.unreadable(file.toString(), e);
        }
    }

    /**
     * Reads a stream to its end, and leaves it open. It fails as {@link #read(Path)} does.
     *
     * @param name what messages call it
     */
    public static Result read(InputStream in, String name) {
        try {
            return Result.fromDocument(Json.read(in));
        } catch (JsonProcessingException e) {
            JsonLocation location = e.getLocation();
            throw notJson(
                    name, location == null || location.getLineNr() < 1 ? "" : " at line " + location.getLineNr(), e);
        } catch (CharConversionException e) {
            throw notJson(name, "", e);
        } catch (IOException e) {
            throw Failures.unreadable(name, e);
        } catch (InputException e) {
            throw new InputException("Cannot use " + name + ". " + e.getMessage(), e);
        }
    }

    private static InputException notJson(String name, String where, IOException cause) {
        return new InputException(
                name + " is damaged" + where + ", or is not a result file. Name the result.json that cdt fit wrote,"
                        + " restore it from a copy, or run the analysis again.",
                cause);
    }
}
