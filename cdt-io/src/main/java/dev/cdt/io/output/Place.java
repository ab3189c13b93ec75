package dev.cdt.io.output;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;

/** A file or folder, which need not exist, on this machine or in another store. Its text is what messages call it. */
public interface Place {
    /** What has this name, or this path, in this folder. */
    Place child(String name);

    /** What has this name in the same folder. */
    Place sibling(String name);

    /**
     * Where this file will really be written, once links are followed.
     *
     * @throws dev.cdt.api.InputException if it is not a plain file, or its folder cannot be written to
     */
    Place writable() throws IOException;

    /** Whether this file is the input at that path, under any name. */
    boolean is(String input) throws IOException;

    boolean exists() throws IOException;

    InputStream open() throws IOException;

    /**
     * Makes this file, and any folders above it. Its bytes are safely stored once the stream is closed.
     *
     * @param replaced the file that it is to replace, which need not exist, and whose permissions it takes
     * @throws FileAlreadyExistsException if it exists
     */
    OutputStream create(Place replaced) throws IOException;

    /** Renames this file over any that is there, in one step if the store can. */
    void moveTo(Place target) throws IOException;

    /** Does nothing if the file is absent. */
    void delete() throws IOException;
}
