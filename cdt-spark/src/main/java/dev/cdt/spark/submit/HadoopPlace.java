package dev.cdt.spark.submit;

import dev.cdt.api.InputException;
import dev.cdt.io.output.Place;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileSystem;

/** A place at a URI that Hadoop can write to. */
record HadoopPlace(org.apache.hadoop.fs.Path path, Configuration hadoop) implements Place {
    private FileSystem files() throws IOException {
        return path.getFileSystem(hadoop);
    }

    @Override
    public Place child(String name) {
        return new HadoopPlace(new org.apache.hadoop.fs.Path(path, name), hadoop);
    }

    @Override
    public Place sibling(String name) {
        return new HadoopPlace(new org.apache.hadoop.fs.Path(path.getParent(), name), hadoop);
    }

    @Override
    public Place writable() throws IOException {
        if (exists() && !files().getFileStatus(path).isFile()) {
            throw new InputException(path + " exists and is not a plain file. Move it, or choose another --out.");
        }
        return this;
    }

    @Override
    public boolean is(String input) throws IOException {
        org.apache.hadoop.fs.Path read = new org.apache.hadoop.fs.Path(input);
        return files().makeQualified(path).equals(read.getFileSystem(hadoop).makeQualified(read));
    }

    @Override
    public boolean exists() throws IOException {
        return files().exists(path);
    }

    @Override
    public InputStream open() throws IOException {
        // A file that the user has edited no longer fits the checksum that Hadoop keeps beside a local one.
        return (files() instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : files()).open(path);
    }

    @Override
    public OutputStream create(Place replaced) throws IOException {
        try {
            return files().create(path, false);
        } catch (IOException e) {
            // Each store has an exception of its own for this.
            if (e instanceof org.apache.hadoop.fs.FileAlreadyExistsException || exists()) {
                throw new FileAlreadyExistsException(toString());
            }
            throw e;
        }
    }

    @Override
    public void moveTo(Place target) throws IOException {
        target.delete();
        if (!files().rename(path, ((HadoopPlace) target).path)) {
            throw new IOException(path + " could not be renamed");
        }
    }

    @Override
    public void delete() throws IOException {
        files().delete(path, false);
    }

    void makeFolder() throws IOException {
        if (!files().mkdirs(path)) {
            throw new IOException("the folder cannot be made");
        }
    }

    @Override
    public String toString() {
        return path.toString();
    }
}
