package dev.cdt.spark.submit;

import dev.cdt.api.InputException;
import dev.cdt.cli.ReportFiles;
import dev.cdt.io.output.LocalPlace;
import dev.cdt.io.output.OutputFolder;
import dev.cdt.io.output.Place;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** Where a command's files go: a folder on the driver, or one at a URI, which outlives a driver that is on the cluster. */
record Destination(String folder, Configuration hadoop) {
    private static final Pattern URI = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/.*");

    Destination(String folder, SparkSession spark) {
        this(folder, spark.sparkContext().hadoopConfiguration());
    }

    /** Fails now, before long work, if these files could not be written, or one is an input or not cdt's own. */
    void check(List<String> names, List<String> inputs) {
        if (place() instanceof HadoopPlace remote) {
            // Only an attempt shows whether a store may be written to.
            try {
                remote.makeFolder();
            } catch (IOException e) {
                throw new InputException(
                        "Cannot write to " + folder + ": " + e.getMessage() + ". Mend that, or choose another --out.",
                        e);
            }
        }
        OutputFolder output = OutputFolder.at(place());
        for (String input : inputs) {
            output = output.protect(input);
        }
        output.check(names);
    }

    /** Replaces all that cdt wrote there before, with the rows and charts of an analysis that did not run on Spark. */
    void write(Map<String, OutputFolder.Content> contents) {
        OutputFolder output = OutputFolder.at(place());
        for (Map.Entry<String, OutputFolder.Content> file : contents.entrySet()) {
            output = output.add(file.getKey(), file.getValue());
        }
        for (String name : ReportFiles.names()) {
            output = output.remove(name);
        }
        output.write();
    }

    private Place place() {
        return URI.matcher(folder).matches()
                ? new HadoopPlace(new org.apache.hadoop.fs.Path(folder), hadoop)
                : new LocalPlace(Path.of(folder));
    }
}
